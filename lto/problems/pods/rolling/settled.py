"""What is settled so far, and the window that it leaves for more."""

from collections.abc import Sequence
from itertools import chain, pairwise

import numpy as np

from lto.arrays import Flags, Ints, ints
from lto.problems.pods.indexed import IndexedInstance, Taken
from lto.problems.pods.plan import Plan
from lto.problems.pods.schedule import AT_HOME, Leg, Take, host_of, trips_of


class Settled:
    """The part of a plan that no later window may change. At first, it is empty.

    Attributes
    ----------
    plan
        Its moves and picks.
    units
        Its throughput.
    """

    def __init__(self, indexed: IndexedInstance) -> None:
        self.plan = Plan()
        self.units = 0
        self._indexed = indexed
        self._bin_left = indexed.demand.bin_units.copy()
        self._is_served = np.zeros(len(indexed.orders), bool)
        # By pod: the place where its settled trips leave it.
        self._places = [AT_HOME] * len(indexed.pods)
        # The takes by order, and the trips, as far as they can still be in a window's way.
        self._takes: dict[int, list[Take]] = {}
        self._trips: list[Sequence[Leg]] = []

    def add(self, plan: Plan) -> None:
        """Settle more orders and trips."""
        schedule = self._indexed.to_schedule(plan)
        for take in schedule.takes:
            order = self._indexed.demand.line_order.item(take.line)
            self._bin_left[take.bin] -= take.units
            self._is_served[order] = True
            self._takes.setdefault(order, []).append(take)

        self._trips += trips_of(schedule.legs)
        for leg in schedule.legs:
            self._places[leg.pod] = leg.target

        self.plan += plan
        self.units += schedule.units

    @property
    def last_departure(self) -> int:
        """The last period in which a settled leg leaves."""
        return max((trip[-1].period for trip in self._trips), default=0)

    def waiting(self) -> Flags:
        """By order: whether it is not settled, and the stock that is left would do for it."""
        return ~self._is_served & self._indexed.demand.in_stock(self._bin_left)

    def window(self, orders: Ints, first: int, last: int) -> IndexedInstance:
        """An instance for some orders, in which all that is settled counts as taken.

        Moves may leave from period `first`, which the window counts as 0, through `last`. Its
        trips end where they begin, so that any of them can be left unsettled.
        """
        window = self._indexed.part(orders, self._bin_left, first, last)
        self._forget_before(first)

        taken = window.taken
        has_robot = np.zeros_like(taken.pod_out)  # By pod and period.
        for takes in self._takes.values():
            self._count_order(taken, takes, first)
        for trip in self._trips:
            self._count_trip(taken, has_robot, trip, first)
        taken.away[:] = has_robot.sum(axis=0)
        taken.traffic[:] = window.traffic_of(chain.from_iterable(self._trips))

        # Our ticks round up, so another planner's valid plan may be a hair over the limits.
        np.minimum(taken.traffic, window.floor.capacity, out=taken.traffic)
        np.minimum(taken.work, window.floor.period_work, out=taken.work)

        if not window.floor.flexible_storage:
            return window
        hosts = [host_of(pod, place) for pod, place in enumerate(self._places)]
        return window.with_fixed_homes(ints(hosts))

    def _forget_before(self, first: int) -> None:
        """Drop what has no effect from a period on. Windows only move forward."""
        self._takes = {
            order: takes
            for order, takes in self._takes.items()
            if any(take.period >= first for take in takes)
        }
        felt_from = first - self._indexed.street_periods
        self._trips = [trip for trip in self._trips if self._indexed.arrival(trip[-1]) >= felt_from]

    def _count_order(self, taken: Taken, takes: list[Take], first: int) -> None:
        """Add an order's work and open periods to a window that begins in period `first`."""
        station = takes[0].station
        periods = [take.period - first for take in takes]
        taken.open_orders[station, _in_window(min(periods), max(periods))] += 1
        for take, period in zip(takes, periods, strict=True):
            work = take.units * self._indexed.floor.pick_work
            taken.work[station, _in_window(period, period + 1)] += work

    def _count_trip(self, taken: Taken, has_robot: Flags, trip: Sequence[Leg], first: int) -> None:
        """Add a trip's robot, waits and visits to a window that begins in period `first`."""
        indexed = self._indexed
        pod = trip[0].pod
        leaves = trip[0].period - first
        returns = indexed.arrival(trip[-1]) - first
        has_robot[pod, _in_window(leaves, returns + 1)] = True

        # No new trip may go before one that still takes the pod to another location.
        keeps_its_place = trip[0].origin == trip[-1].target == self._places[pod]
        out_from = leaves if keeps_its_place else 0
        taken.pod_out[pod, _in_window(out_from, returns)] = True

        for previous, leg in pairwise(trip):
            arrives = indexed.arrival(previous) - first
            visits = leg.period - first
            taken.waiting[leg.origin, _in_window(arrives, visits)] += 1
            taken.work[leg.origin, _in_window(visits, visits + 1)] += indexed.floor.visit_work


def _in_window(start: int, end: int) -> slice:
    """The periods from `start` up to `end`, without those before the window, which are negative."""
    return slice(max(0, start), max(0, end))
