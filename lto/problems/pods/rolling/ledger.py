"""What is settled so far, and the window that it leaves for more."""

from itertools import chain, pairwise

import numpy as np

from lto.arrays import Flags, Ints, ints, totals
from lto.problems.pods.indexed import IndexedInstance, Taken
from lto.problems.pods.plan import Plan
from lto.problems.pods.schedule import AT_HOME, Leg, Take, host_of, trips_of


class Ledger:
    def __init__(self, indexed: IndexedInstance) -> None:
        self._indexed, self._bin_left = indexed, indexed.demand.bin_units.copy()
        self._served = np.zeros(len(indexed.orders), bool)
        self._takes: dict[int, list[Take]] = {}  # By order.
        self._trips: list[list[Leg]] = []
        self._places = [AT_HOME] * len(indexed.pods)  # Where each pod's settled trips leave it.
        self.plan, self.units = Plan(), 0

    def settle(self, plan: Plan) -> None:
        demand, schedule = self._indexed.demand, self._indexed.to_schedule(plan)
        line, source, _, _, units = ints(schedule.takes).reshape(-1, 5).T
        self._bin_left -= totals(source, units, len(self._bin_left))
        self._served[demand.line_order[line]] = True
        for order, take in zip(demand.line_order[line].tolist(), schedule.takes, strict=True):
            self._takes.setdefault(order, []).append(take)
        self._trips += map(list, trips_of(schedule.legs))
        for leg in schedule.legs:
            self._places[leg.pod] = leg.target
        self.plan, self.units = self.plan + plan, self.units + schedule.units

    @property
    def last_departure(self) -> int:
        return max((trip[-1].period for trip in self._trips), default=0)

    def waiting(self) -> Flags:
        """By order: it is not settled, and the stock that is left would do for it."""
        return ~self._served & self._indexed.demand.in_stock(self._bin_left)

    def window(self, orders: Ints, first: int, last: int) -> IndexedInstance:
        """Moves may leave from period `first`, which the window counts as 0, through `last`.

        Its trips end where they begin, so that any of them can be left unsettled.
        """
        window = self._indexed.part(orders, self._bin_left, first, last)
        taken, has_robot = window.taken, np.zeros_like(window.taken.pod_out)
        self._forget_before(first)
        for takes in self._takes.values():
            self._book_order(taken, takes, first)
        for trip in self._trips:
            self._book_trip(taken, has_robot, trip, first)
        taken.away[:] = has_robot.sum(axis=0)
        # Our ticks round up, so another planner's valid plan may be a hair over the limits.
        np.minimum(window.traffic_of(chain(*self._trips)), window.floor.capacity, out=taken.traffic)
        np.minimum(taken.work, window.floor.period_work, out=taken.work)
        if not window.floor.flexible_storage:
            return window
        return window.with_fixed_homes(ints([host_of(*it) for it in enumerate(self._places)]))

    def _forget_before(self, first: int) -> None:
        """Windows only move forward."""
        indexed, takes = self._indexed, self._takes.items()
        self._takes = {o: its for o, its in takes if any(take.period >= first for take in its)}
        felt_from = first - indexed.street_periods
        self._trips = [trip for trip in self._trips if indexed.arrival(trip[-1]) >= felt_from]

    def _book_order(self, taken: Taken, takes: list[Take], first: int) -> None:
        station, periods = takes[0].station, [take.period - first for take in takes]
        taken.open_orders[station, _span(min(periods), max(periods))] += 1
        for take, period in zip(takes, periods, strict=True):
            work = take.units * self._indexed.floor.pick_work
            taken.work[station, _span(period, period + 1)] += work

    def _book_trip(self, taken: Taken, has_robot: Flags, trip: list[Leg], first: int) -> None:
        indexed = self._indexed
        leaves, returns = trip[0].period - first, indexed.arrival(trip[-1]) - first
        has_robot[trip[0].pod, _span(leaves, returns + 1)] = True
        # No new trip may go before one that still takes the pod to another location.
        comes_back = trip[0].origin == trip[-1].target == self._places[trip[0].pod]
        taken.pod_out[trip[0].pod, _span(leaves if comes_back else 0, returns)] = True
        for before, leg in pairwise(trip):
            arrives, visits = indexed.arrival(before) - first, leg.period - first
            taken.waiting[leg.origin, _span(arrives, visits)] += 1
            taken.work[leg.origin, _span(visits, visits + 1)] += indexed.floor.visit_work


def _span(start: int, end: int) -> slice:
    return slice(max(0, start), max(0, end))
