"""Seconds and traffic loads as whole *ticks*, which add up exactly and which CP-SAT can take.

Amounts are rounded up and limits down, so that what fits in ticks also passes the check.
"""

import numpy as np
from numpy.typing import ArrayLike

from lto.arrays import Ints, ints
from lto.problems.pods.instance import TOLERANCE

# The ticks in a second, or in one pod's load. Every number up to 16 divides this one, so the
# shares of paths on small grids are exact.
TICKS = 720_720_000
# Stands for a limit that is not set, in ticks or in any other unit.
UNLIMITED = 2**60
# Taken off before rounding up, so that floating-point noise does not add a tick.
ROUNDING_NOISE = 1e-3
# A limit uses most of the rules' tolerance, to make up for the amounts that were rounded up.
_LEEWAY = 0.9 * TOLERANCE


def amounts_in_ticks(amounts: ArrayLike) -> Ints:
    """Seconds or loads in ticks, rounded up."""
    return ints(np.ceil(np.asarray(amounts, float) * TICKS - ROUNDING_NOISE))


def limit_in_ticks(limit: float | None) -> int:
    """The most ticks that keep a limit on seconds or on a load. None is no limit."""
    if limit is None:
        return UNLIMITED
    return int(min(UNLIMITED, (limit + _LEEWAY) * TICKS))
