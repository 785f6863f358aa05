"""Array types and index arithmetic."""

import numpy as np
from numpy.typing import ArrayLike, NDArray

Ints = NDArray[np.int64]
Floats = NDArray[np.float64]
Flags = NDArray[np.bool_]

# In an array of numbered things, this stands for no thing.
NONE = -1


def ints(values: ArrayLike) -> Ints:
    """The values as a contiguous array of 64-bit whole numbers, which is what kernels take."""
    return np.ascontiguousarray(values, dtype=np.int64)


def starts_of(counts: ArrayLike) -> Ints:
    """Where groups of these `counts` start, if they lie end to end.

    Group ``k`` is ``starts[k]:starts[k + 1]``, so there is one more start than there are groups.
    """
    return ints(np.concatenate(([0], np.cumsum(ints(counts)))))


def members_of(starts: Ints, groups: Ints) -> tuple[Ints, Ints]:
    """Every member of some `groups`, which lie as `starts_of` says.

    Returns, for each member, its group's position in `groups` and its own index.
    """
    counts = starts[groups + 1] - starts[groups]
    position = np.repeat(np.arange(len(groups)), counts)
    rank_in_group = np.arange(len(position)) - starts_of(counts)[position]
    return position, starts[groups][position] + rank_in_group


def totals(index: Ints, weights: ArrayLike, length: int) -> Ints:
    """An array of that `length`, to which each whole-number weight is added at its `index`."""
    result = np.zeros(length, np.int64)
    np.add.at(result, index, ints(weights))
    return result


def sums(index: Ints, weights: ArrayLike, length: int) -> Floats:
    """The same as `totals`, for real weights."""
    return np.bincount(index, np.asarray(weights, float), length).astype(float)
