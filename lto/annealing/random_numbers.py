"""Random numbers for kernels. Each chain has a state of its own, so threads repeat exactly."""

import numpy as np
from numpy.typing import NDArray

from lto.annealing.compiler.kernels import inlined, kernel
from lto.annealing.ragged import RaggedArray, row_length
from lto.annealing.scalars import scalar
from lto.annealing.sets import IndexSet

RandomState = NDArray[np.uint64]

# Those of Knuth's 64-bit linear congruential generator.
_MULTIPLIER = np.uint64(6364136223846793005)
_INCREMENT = np.uint64(1442695040888963407)


def new_random_state(rng: np.random.Generator) -> RandomState:
    """A state that is seeded by one draw from `rng`."""
    return scalar(int(rng.integers(2**63))).view(np.uint64)


@inlined
def uniform(state: RandomState) -> float:
    """A number in [0, 1). It comes from the top bits, since the low ones repeat quickly."""
    state[0] = state[0] * _MULTIPLIER + _INCREMENT
    return float(np.int64(state[0] >> np.uint64(32))) * 2.0**-32


@inlined
def random_below(state: RandomState, limit: int) -> int:
    """A whole number from 0 to ``limit - 1``."""
    return int(uniform(state) * limit)


@inlined
def happens(state: RandomState, chance: float) -> bool:
    """True with the given chance."""
    return uniform(state) < chance


@inlined
def random_item(state: RandomState, rows: RaggedArray, row: int) -> int:
    """One of the items of a row, which must not be empty."""
    return int(rows.items[rows.starts[row] + random_below(state, row_length(rows, row))])


@inlined
def draw_member(state: RandomState, members: IndexSet, at: int) -> int:
    """Move a random one of the members from position `at` on to that position, and return it.

    Calling this for each position in turn draws without replacement.
    """
    other = at + random_below(state, members.size[0] - at)
    drawn = members.items[other]
    members.items[other] = members.items[at]
    members.items[at] = drawn
    return int(drawn)


@kernel
def shuffle(state: RandomState, members: IndexSet) -> None:
    """Put the members in a random sequence."""
    for at in range(members.size[0] - 1):
        draw_member(state, members, at)
