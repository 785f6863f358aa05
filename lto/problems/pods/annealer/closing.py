"""Finishing early: while every order fits with room to spare, the last period comes forward."""

import math

from lto.arrays import NONE
from lto.problems.pods.annealer.prices import merit_of
from lto.problems.pods.annealer.state import UNITS, Chain
from lto.problems.pods.indexed import IndexedInstance

# Demand has also run out when this share of the run has brought no more, and so few units wait, or
# the stations have so little to do.
STALL, FEW_WAITING, LITTLE_WORK = 0.15, 0.01, 0.5
LARGEST_STEP = 0.15
# Work takes this share of the run to spread, before more periods are opened. Not so at its end.
PATIENCE, ENDING = 0.015, 0.9


class Closing:
    def __init__(self, indexed: IndexedInstance) -> None:
        self._indexed, demand = indexed, indexed.demand
        self.last_period = self._horizon = indexed.floor.periods
        needed = -(-demand.order_units // indexed.most_units(periods=1))
        self._earliest = int((demand.order_release + needed - 1).max())
        self.is_ending = False
        self._record, self._record_at = 0, 0.0
        self._everything = int(demand.order_units.sum())
        self._merit, self._step, self._calm_at = 0, 0, 0.0

    @property
    def has_begun(self) -> bool:
        return self.last_period < self._horizon

    def steer(self, chain: Chain, progress: float, slack: float, worth_is_spent: bool) -> None:
        """`slack` is above zero while the stations and the fleet could do more."""
        self._note_merit(chain, progress)
        self.is_ending = progress >= ENDING and (self.is_ending or self.has_begun)
        if self.has_begun or self._may_begin(chain, progress, worth_is_spent):
            self._follow(slack, progress, is_short=merit_of(chain.work.tally) < self._merit)

    def _note_merit(self, chain: Chain, progress: float) -> None:
        """Once closing has begun, the plan has to keep the most merit that it has had."""
        best = merit_of(chain.best)
        if best > self._record:
            self._record, self._record_at = best, progress
        self._merit = max(merit_of(chain.work.tally), best, self._merit if self.has_begun else 0)

    def _may_begin(self, chain: Chain, progress: float, worth_is_spent: bool) -> bool:
        if chain.work.tally[UNITS] == self._everything:
            return True
        has_stalled = progress - self._record_at > STALL
        return worth_is_spent and self._demand_has_run_out(chain, has_stalled)

    def _follow(self, slack: float, progress: float, is_short: bool) -> None:
        if slack > 0 and not is_short:
            self._move(-1, min(1.0, slack))
        elif slack < -0.5 or is_short:
            if not self.is_ending and abs(progress - self._calm_at) < PATIENCE:
                return
            self._move(1, 1.0)
        self._calm_at = progress

    def _move(self, direction: int, urgency: float) -> None:
        """Steps grow while they go the same way."""
        self._step = self._step + direction if self._step * direction > 0 else direction
        periods = min(1.3 ** (abs(self._step) - 1), LARGEST_STEP * self.last_period) * urgency
        wanted = self.last_period + direction * math.ceil(periods)
        self.last_period = min(self._horizon, max(self._earliest, wanted))

    def _demand_has_run_out(self, chain: Chain, has_stalled: bool) -> bool:
        demand, floor, work = self._indexed.demand, self._indexed.floor, chain.work
        waiting = demand.in_stock(work.bin_left) & (work.order_first == NONE)
        units = demand.order_units[waiting].sum()
        is_idle = work.slot_room.mean() > (1 - LITTLE_WORK) * floor.period_work
        return not units or (has_stalled and (is_idle or units <= FEW_WAITING * work.tally[UNITS]))
