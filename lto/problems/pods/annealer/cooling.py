"""How the temperature and the prices change over a run."""

import math
from typing import NamedTuple

import numpy as np

from lto.arrays import Floats
from lto.problems.pods.annealer import state
from lto.problems.pods.annealer.closing import Closing
from lto.problems.pods.annealer.prices import merit_of
from lto.problems.pods.annealer.state import Chain
from lto.problems.pods.annealer.tuning import Tuning
from lto.problems.pods.indexed import IndexedInstance
from lto.problems.pods.instance import TOLERANCE
from lto.problems.pods.preferences import ON_TIME

FIRST_LINE_WORTH = 0.8
LEAST_LINE_WORTH = 0.1
LEAST_IDLE_ROBOTS = 0.01
LIMITS = (state.OVERLOAD, state.EXCESS_OPEN, state.CROWDING)


class Climate(NamedTuple):
    temperature: float
    weights: Floats
    strict: bool
    last_period: int


class Cooling:
    """Progress runs from 0 when hot to 1 when cold."""

    def __init__(self, indexed: IndexedInstance, tuning: Tuning) -> None:
        self._tuning, self._full_visit = tuning, indexed.most_units(periods=1)
        self._stations, self._closing = len(indexed.stations), Closing(indexed)
        self._heaviest, self._mean_weight = int(indexed.demand.order_weight.max()), 1.0
        self._line_units = min(float(indexed.demand.line_units.mean()), self._full_visit)
        self._unit_worth = FIRST_LINE_WORTH / self._line_units
        units = indexed.demand.order_units
        long_share = units[state.long_orders(indexed, tuning)].sum() / units.sum()
        self._is_always_strict = bool(long_share > tuning.strict_long_share)
        affordable = tuning.finish_trip_price / max(TOLERANCE, indexed.blocking.max())
        self._last_blocking_price = min(tuning.blocking_price, affordable)
        self._surcharges, self._progress = dict.fromkeys(LIMITS, 1.0), 0.0

    @property
    def _slots(self) -> int:
        return self._stations * self._closing.last_period

    def steer(self, progress: float, chain: Chain) -> None:
        tally = chain.work.tally
        self._mean_weight = max(1, merit_of(tally)) / max(1, tally[state.UNITS])
        self._steer_closing(progress, chain)
        self._steer_worth(progress, chain)
        self._steer_surcharges(progress, chain)
        self._progress = progress

    def climate(self, progress: float) -> Climate:
        tuning, weights = self._tuning, np.zeros(state.TALLY_LENGTH)
        finish = max(0.0, 1 - (1 - progress) / tuning.finish_share)
        weights[state.VISITS] = -1
        weights[state.OPEN_PERIODS] = -tuning.open_period_price
        weights[state.FULLNESS] = tuning.fullness_reward * self._unit_worth / self._full_visit
        weights[state.AWKWARD] = -tuning.awkward_price
        blocking_price = _between(tuning.blocking_price, self._last_blocking_price, finish)
        weights[state.BLOCKING] = -blocking_price / state.PERCENT
        line_worth = self._unit_worth * self._mean_weight * self._line_units
        weights *= _between(1, min(1.0, tuning.finish_visit_price * line_worth), finish)
        strict, worth = progress >= 1 - tuning.strict_share, self._unit_worth
        if self._closing.has_begun or (strict and self._heaviest > 1):
            worth = max(worth, tuning.closing_unit_worth)
        strict |= self._closing.is_ending or self._is_always_strict
        weights[state.UNITS] = weights[state.URGENCY] = worth
        weights[state.PUNCTUALITY] = tuning.punctuality_share * worth / ON_TIME
        for entry, first, last in (
            (state.OVERLOAD, tuning.first_overload_price, tuning.last_overload_price),
            (state.EXCESS_OPEN, tuning.first_excess_open_price, tuning.last_excess_open_price),
            (state.CROWDING, tuning.first_crowding_price, tuning.last_crowding_price),
        ):
            weights[entry] = -_between(first, last, progress) - tuning.finish_price * finish**2
            weights[entry] *= self._surcharges[entry]
        weights[state.CROWDING] /= state.PERCENT
        temperature = _between(tuning.hot, tuning.cold, progress)
        temperature = _between(temperature, tuning.finish_temperature, finish)
        return Climate(temperature, weights, strict, self._closing.last_period)

    def _steer_closing(self, progress: float, chain: Chain) -> None:
        """Once more worth brings no more units, the last period answers to the overload instead."""
        to_go = (1 - progress) / self._tuning.finish_share
        slack = self._slack(progress, chain)
        if to_go < 1:
            # The limits must come to hold now, so only a plan that keeps them may close further.
            overload = chain.work.tally.item(state.OVERLOAD)
            share = self._tuning.closing_overload_share * to_go
            tolerated = 1 + share * self._wanted_overload(progress)
            slack = -1.0 if overload > tolerated else 0.0 if overload else 1.0
        elif self._is_thin(chain):
            slack = self._fleet_slack(progress, chain)
        worth_is_spent = self._unit_worth == self._tuning.most_unit_worth or to_go < 1
        self._closing.steer(chain, progress, slack, worth_is_spent)

    def _steer_surcharges(self, progress: float, chain: Chain) -> None:
        """A limit's price climbs while too much of it is broken, as large orders make that pay."""
        tuning = self._tuning
        step = math.exp(tuning.surcharge_rate * abs(progress - self._progress))
        to_go = min(1.0, (1 - progress) / tuning.finish_share)
        for entry, tolerated in (
            (state.OVERLOAD, 2 * self._wanted_overload(progress)),
            (state.EXCESS_OPEN, tuning.tolerated_excess_open * self._slots),
            (state.CROWDING, tuning.tolerated_crowding * self._slots * state.PERCENT),
        ):
            change = step if chain.work.tally[entry] > to_go * tolerated else 1 / step
            self._surcharges[entry] = max(1.0, self._surcharges[entry] * change)

    def _wanted_overload(self, progress: float) -> float:
        tuning = self._tuning
        return self._slots * _between(tuning.first_overload, tuning.last_overload, progress)

    def _steer_worth(self, progress: float, chain: Chain) -> None:
        """Units are worth more while both the stations and the fleet could do more."""
        tuning = self._tuning
        if progress < 1 - tuning.finish_share and not self._closing.has_begun:
            slack = self._slack(progress, chain)
            worth = self._unit_worth * math.exp(tuning.steering * min(1.0, max(-1.0, slack)))
            least = LEAST_LINE_WORTH / self._line_units / self._heaviest
            self._unit_worth = min(tuning.most_unit_worth, max(least, worth))

    def _slack(self, progress: float, chain: Chain) -> float:
        overload = chain.work.tally.item(state.OVERLOAD)
        slack = math.log((self._wanted_overload(progress) + 1) / (overload + 1))
        # Heat alone overloads some slots. Answering that with less worth would melt the plan.
        slack = max(0.0, slack) if self._is_thin(chain) else slack
        return min(slack, self._fleet_slack(progress, chain))

    def _is_thin(self, chain: Chain) -> bool:
        rooms = chain.work.slot_room.reshape(self._stations, -1)[:, 1 : chain.last_period + 1]
        return bool(rooms.mean() > (1 - self._tuning.least_utilization) * chain.floor.period_work)

    def _fleet_slack(self, progress: float, chain: Chain) -> float:
        idle = chain.floor.robots - float(chain.routes.away[1 : chain.last_period + 1].mean())
        wanted = _between(self._tuning.first_idle_robots, self._tuning.last_idle_robots, progress)
        return math.log((idle + LEAST_IDLE_ROBOTS) / (wanted + LEAST_IDLE_ROBOTS))


def _between(first: float, last: float, share: float) -> float:
    return float(first * (last / first) ** share)
