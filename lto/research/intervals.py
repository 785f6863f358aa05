"""Student's 95% intervals, and whether two methods differ on the same instances."""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import stdtrit

# A 95% interval leaves out 2.5% on either side.
_UPPER_QUANTILE = 0.975
# Values that differ by less than this share are equal, but for the rounding of their sums.
_ROUNDING_ERROR = 1e-12
_MOST_DECIMALS = 6


class Difference(NamedTuple):
    """How far some values lie above a reference, in the values' own unit.

    Attributes
    ----------
    mean
        The mean of the differences.
    interval
        Half the width of its 95% interval. NaN for a single pair.
    established
        Whether that interval leaves out zero.
    """

    mean: float
    interval: float
    established: bool

    @property
    def verdict(self) -> str:
        """Whether it is established, in words."""
        return "established" if self.established else "not established"

    @property
    def decimals(self) -> int:
        """One, or as many as it takes for the larger of its numbers to show two digits."""
        larger = max(abs(self.mean), self.interval)
        decimals = 1
        while 0 < larger * 10**decimals < 10 and decimals < _MOST_DECIMALS:
            decimals += 1
        return decimals


def paired_difference(values: ArrayLike, reference: ArrayLike) -> Difference:
    """Compare the `values` with the `reference`. Both list the same instances in one sequence."""
    values = np.asarray(values, dtype=float)
    reference = np.asarray(reference, dtype=float)
    if values.shape != reference.shape:
        raise ValueError(f"{values.size} values can't be paired with {reference.size}")
    are_equal = np.isclose(values, reference, rtol=_ROUNDING_ERROR, atol=0)
    differences = np.where(are_equal, 0.0, values - reference)
    mean = float(differences.mean())
    interval = half_interval(differences)
    return Difference(mean=mean, interval=interval, established=abs(mean) > interval)


def half_interval(values: ArrayLike) -> float:
    """Half the width of the 95% interval for the mean of the `values`. NaN for fewer than two.

    Values that are NaN are left out.
    """
    values = np.asarray(values, dtype=float)
    present = values[~np.isnan(values)]
    if present.size < 2:
        return math.nan
    standard_error = present.std(ddof=1) / math.sqrt(present.size)
    return float(stdtrit(present.size - 1, _UPPER_QUANTILE) * standard_error)
