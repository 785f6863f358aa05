"""Array types and index arithmetic."""

import numpy as np
from numpy.typing import ArrayLike, NDArray

Ints = NDArray[np.int64]
Floats = NDArray[np.float64]
Flags = NDArray[np.bool_]

# In an array of numbered things, this stands for no thing.
NONE = -1


def ints(values: ArrayLike) -> Ints:
    return np.ascontiguousarray(values, dtype=np.int64)


def starts_of(counts: ArrayLike) -> Ints:
    """Offsets of consecutive groups: group ``k`` is ``starts[k]:starts[k + 1]``."""
    return ints(np.concatenate(([0], np.cumsum(ints(counts)))))


def members_of(starts: Ints, groups: Ints) -> tuple[Ints, Ints]:
    """Every member of the given groups, as its group's position in `groups` and its own index."""
    counts = starts[groups + 1] - starts[groups]
    position = np.repeat(np.arange(len(groups)), counts)
    return position, np.arange(len(position)) + (starts[groups] - starts_of(counts)[:-1])[position]


def totals(index: Ints, weights: ArrayLike, length: int) -> Ints:
    """The sum of whole-number weights at each index."""
    result = np.zeros(length, np.int64)
    np.add.at(result, index, ints(weights))
    return result


def sums(index: Ints, weights: ArrayLike, length: int) -> Floats:
    """The sum of real weights at each index."""
    return np.bincount(index, np.asarray(weights, float), length).astype(float)
