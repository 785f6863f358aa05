"""Time as a whole number of *ticks*, so that every method and the check agree on it exactly."""

import numpy as np
from numpy.typing import ArrayLike

from lto.arrays import Ints, ints

# Whole metres at the paper's 0.7 m/s take whole ticks.
TICKS_PER_S = 700

# A product that floating point leaves this far above a whole number is not rounded up.
_ROUNDING_ERROR = 1e-6


def in_ticks(seconds: ArrayLike) -> Ints:
    """Seconds rounded up to ticks, in an array of the same shape."""
    ticks = np.ceil(np.multiply(seconds, TICKS_PER_S) - _ROUNDING_ERROR)
    return ints(ticks).reshape(np.shape(seconds))


def in_seconds(ticks: int) -> float:
    """Ticks as seconds, to the microsecond."""
    return round(int(ticks) / TICKS_PER_S, 6)
