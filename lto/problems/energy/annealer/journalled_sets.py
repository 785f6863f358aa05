"""Sets of small numbers whose changes go through a journal, and so can be undone."""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from lto.annealing.compiler.kernels import inlined
from lto.annealing.journal import Journal, add, put
from lto.arrays import Flags, Ints, ints


class JournalledSet(NamedTuple):
    """A set of the numbers below some limit.

    Attributes
    ----------
    items
        All numbers below the limit. The members come first, and are ``items[:size[0]]``.
    position
        By number: its index in `items`.
    size
        The number of members.
    """

    items: Ints
    position: Ints
    size: Ints

    @classmethod
    def from_views(cls, name: str, views: Mapping[str, Ints]) -> "JournalledSet":
        """The set that `set_arrays` described, from the views that `Journal.over` gave back."""
        return cls(
            items=views[f"{name}.items"],
            position=views[f"{name}.position"],
            size=views[f"{name}.size"],
        )


def set_arrays(name: str, is_member: Flags) -> dict[str, Ints]:
    """The first contents of a set's arrays, for `Journal.over`. The keys start with `name`."""
    items = np.argsort(~is_member, kind="stable")
    return {
        f"{name}.items": items,
        f"{name}.position": np.argsort(items),
        f"{name}.size": ints([is_member.sum()]),
    }


@inlined
def insert(journal: Journal, members: JournalledSet, item: int) -> None:
    """Add an item that is not a member."""
    _swap_into(journal, members, item, members.size[0])
    add(journal, members.size, 0, 1)


@inlined
def remove(journal: Journal, members: JournalledSet, item: int) -> None:
    """Take out a member. The last one takes its place, so loops that remove run backwards."""
    add(journal, members.size, 0, -1)
    _swap_into(journal, members, item, members.size[0])


@inlined
def _swap_into(journal: Journal, members: JournalledSet, item: int, new_position: int) -> None:
    displaced = members.items[new_position]
    old_position = members.position[item]
    put(journal, members.items, old_position, displaced)
    put(journal, members.position, displaced, old_position)
    put(journal, members.items, new_position, item)
    put(journal, members.position, item, new_position)
