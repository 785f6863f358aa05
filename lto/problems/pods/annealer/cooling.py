"""How the temperature and the prices change over a run."""

import math
from typing import NamedTuple

import numpy as np

from lto.arrays import Floats
from lto.problems.pods.annealer import state
from lto.problems.pods.annealer.tuning import Tuning
from lto.problems.pods.layout import Layout

FIRST_LINE_WORTH = 0.8
LEAST_LINE_WORTH = 0.1


class Climate(NamedTuple):
    temperature: float
    weights: Floats
    strict: bool


class Cooling:
    """Progress runs from 0 when hot to 1 when cold."""

    def __init__(self, layout: Layout, tuning: Tuning) -> None:
        self._tuning, self._full_visit = tuning, layout.most_units(periods=1)
        self._slots = len(layout.stations) * layout.floor.periods
        line_units = min(float(layout.demand.line_units.mean()), self._full_visit)
        self._least_unit_worth = LEAST_LINE_WORTH / line_units
        self._unit_worth = FIRST_LINE_WORTH / line_units

    def steer(self, progress: float, overload: float) -> None:
        """Units are worth more while stations have less overload than they should."""
        tuning = self._tuning
        if progress < 1 - tuning.finish_share:
            wanted = self._slots * _between(tuning.first_overload, tuning.last_overload, progress)
            error = min(1.0, max(-1.0, math.log((wanted + 1) / (overload + 1))))
            worth = self._unit_worth * math.exp(tuning.steering * error)
            self._unit_worth = min(tuning.most_unit_worth, max(self._least_unit_worth, worth))

    def climate(self, progress: float) -> Climate:
        tuning, weights = self._tuning, np.zeros(state.TALLY_LENGTH)
        finish = max(0.0, 1 - (1 - progress) / tuning.finish_share)
        weights[state.VISITS] = -1
        weights[state.OPEN_PERIODS] = -tuning.open_period_price
        weights[state.FULLNESS] = tuning.fullness_reward * self._unit_worth / self._full_visit
        weights[state.AWKWARD] = -tuning.awkward_price
        weights[state.BLOCKING] = -tuning.blocking_price / state.PERCENT
        weights *= _between(1, tuning.finish_price_level, finish)
        weights[state.UNITS] = self._unit_worth
        for entry, first, last in (
            (state.OVERLOAD, tuning.first_overload_price, tuning.last_overload_price),
            (state.EXCESS_OPEN, tuning.first_excess_open_price, tuning.last_excess_open_price),
            (state.CROWDING, tuning.first_crowding_price, tuning.last_crowding_price),
        ):
            weights[entry] = -_between(first, last, progress) - tuning.finish_price * finish**2
        weights[state.CROWDING] /= state.PERCENT
        temperature = _between(tuning.hot, tuning.cold, progress)
        temperature = _between(temperature, tuning.finish_temperature, finish)
        return Climate(temperature, weights, strict=progress >= 1 - tuning.strict_share)


def _between(first: float, last: float, share: float) -> float:
    return float(first * (last / first) ** share)
