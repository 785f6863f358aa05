"""What is settled so far, and the window that it leaves for more."""

from collections.abc import Sequence
from itertools import chain, pairwise

import numpy as np

from lto.arrays import Flags, Ints, ints
from lto.problems.pods.indexed import IndexedInstance
from lto.problems.pods.indexed.conversion import to_schedule
from lto.problems.pods.indexed.schedule import AT_HOME, IndexedPick, Leg, host_of, trips_of
from lto.problems.pods.indexed.usage import SettledUsage
from lto.problems.pods.plan import Plan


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
        # The picks by order, and the trips, as far as they can still be in a window's way.
        self._picks: dict[int, list[IndexedPick]] = {}
        self._trips: list[Sequence[Leg]] = []

    def add(self, plan: Plan) -> None:
        """Settle more orders and trips."""
        schedule = to_schedule(self._indexed, plan)
        for pick in schedule.picks:
            order = self._indexed.demand.line_order.item(pick.line)
            self._bin_left[pick.bin] -= pick.units
            self._is_served[order] = True
            self._picks.setdefault(order, []).append(pick)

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
        """An instance for some orders, which knows what all that is settled uses.

        Moves may leave from period `first`, which the window counts as 0, through `last`. Its
        trips end where they begin, so that any of them can be left unsettled.
        """
        window = self._indexed.part(orders, self._bin_left, first, last)
        self._forget_before(first)

        usage = window.settled
        has_robot = np.zeros_like(usage.pod_out)  # By pod and period.
        for picks in self._picks.values():
            self._count_order(usage, picks, first)
        for trip in self._trips:
            self._count_trip(usage, has_robot, trip, first)
        usage.away[:] = has_robot.sum(axis=0)
        usage.traffic[:] = window.traffic_of(chain.from_iterable(self._trips))

        # Our ticks round up, so another planner's valid plan may be a hair over the limits.
        np.minimum(usage.traffic, window.warehouse.capacity, out=usage.traffic)
        np.minimum(usage.work, window.warehouse.period_work, out=usage.work)

        if not window.warehouse.flexible_storage:
            return window
        hosts = [host_of(pod, place) for pod, place in enumerate(self._places)]
        return window.with_fixed_homes(ints(hosts))

    def _forget_before(self, first: int) -> None:
        """Drop what has no effect from a period on. Windows only move forward."""
        self._picks = {
            order: picks
            for order, picks in self._picks.items()
            if any(pick.period >= first for pick in picks)
        }
        felt_from = first - self._indexed.street_periods
        self._trips = [trip for trip in self._trips if self._indexed.arrival(trip[-1]) >= felt_from]

    def _count_order(self, usage: SettledUsage, picks: list[IndexedPick], first: int) -> None:
        """Add an order's work and open periods to a window that begins in period `first`."""
        station = picks[0].station
        periods = [pick.period - first for pick in picks]
        usage.open_orders[station, _in_window(min(periods), max(periods))] += 1
        for pick, period in zip(picks, periods, strict=True):
            work = pick.units * self._indexed.warehouse.pick_work
            usage.work[station, _in_window(period, period + 1)] += work

    def _count_trip(
        self, usage: SettledUsage, has_robot: Flags, trip: Sequence[Leg], first: int
    ) -> None:
        """Add a trip's robot, waits and visits to a window that begins in period `first`."""
        indexed = self._indexed
        pod = trip[0].pod
        leaves = trip[0].period - first
        returns = indexed.arrival(trip[-1]) - first
        has_robot[pod, _in_window(leaves, returns + 1)] = True

        # No new trip may go before one that still takes the pod to another location.
        keeps_its_place = trip[0].origin == trip[-1].target == self._places[pod]
        out_from = leaves if keeps_its_place else 0
        usage.pod_out[pod, _in_window(out_from, returns)] = True

        for previous, leg in pairwise(trip):
            arrives = indexed.arrival(previous) - first
            visits = leg.period - first
            usage.waiting[leg.origin, _in_window(arrives, visits)] += 1
            usage.work[leg.origin, _in_window(visits, visits + 1)] += indexed.warehouse.visit_work


def _in_window(start: int, end: int) -> slice:
    """The periods from `start` up to `end`, without those before the window, which are negative."""
    return slice(max(0, start), max(0, end))
