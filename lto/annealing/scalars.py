"""Single numbers that a kernel can change."""

import numpy as np

from lto.arrays import Ints

_WORDS_PER_CACHE_LINE = 8


def scalar(value: int = 0) -> Ints:
    """An array of one number, which is read and written at index 0.

    It has a cache line to itself, so that threads don't slow each other through it.
    """
    padded = np.full(2 * _WORDS_PER_CACHE_LINE + 1, value, np.int64)
    return padded[_WORDS_PER_CACHE_LINE : _WORDS_PER_CACHE_LINE + 1]
