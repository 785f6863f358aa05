"""Sets of small numbers, for kernels."""

from typing import NamedTuple

import numpy as np

from lto.annealing.compiler.kernels import inlined, kernel
from lto.annealing.scalars import scalar
from lto.arrays import Ints


class IndexSet(NamedTuple):
    """Its members are ``items[:size[0]]``, and ``holds[k]`` says whether ``k`` is one."""

    items: Ints
    size: Ints
    holds: Ints

    @classmethod
    def empty(cls, limit: int) -> "IndexSet":
        """A set with room for the numbers below `limit`."""
        return cls(items=np.zeros(limit, np.int64), size=scalar(), holds=np.zeros(limit, np.int64))


@inlined
def include(members: IndexSet, item: int) -> None:
    """Add `item` to the set, unless it is there already."""
    if not members.holds[item]:
        members.holds[item] = 1
        members.items[members.size[0]] = item
        members.size[0] += 1


@kernel
def clear(members: IndexSet) -> None:
    """Empty the set, in time that grows with its members and not with its room."""
    for at in range(members.size[0]):
        members.holds[members.items[at]] = 0
    members.size[0] = 0
