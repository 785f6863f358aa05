"""A rolling horizon: plan a window, settle all but its end, and move on."""

import math
from collections.abc import Callable
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from lto.arrays import Ints
from lto.problems.pods import SolveKeys
from lto.problems.pods.indexed import IndexedInstance
from lto.problems.pods.indexed.conversion import to_plan
from lto.problems.pods.indexed.schedule import Schedule
from lto.problems.pods.instance import Instance
from lto.problems.pods.plan import Plan
from lto.problems.pods.preferences import rank
from lto.problems.pods.rolling.keeping import begun_by, keep
from lto.problems.pods.rolling.settled import Settled
from lto.runtime.job import Job

# The more visits a pod has in a window, the slower is each change to its route. So by default, a
# window has so many slots (a station in a period) for each pod, within limits on its periods.
SLOTS_PER_POD = 2
SHORTEST_WINDOW = 48
LONGEST_WINDOW = 240
# A window reaches past its boundary by this share of its length. The next plans that part again.
OVERLAP_SHARE = 0.05

# A window is offered from so many times the units that its stations could pick, to so many.
LEAST_OFFER = 1.05
MOST_OFFER = 3.0
# An order is short if so many like it would fit into the window, one after another.
SHORT_ORDERS_PER_WINDOW = 10

# Until a window has shown its pace, stations are taken to pick this share of the most they could.
FIRST_PACE = 0.8
# The most that a window gets of the time that is left, while more windows may follow.
LARGEST_SHARE = 0.7
# However long it takes to set windows up, this share of their time goes to searching.
LEAST_SEARCHING = 0.3

# Plans one window.
Search = Callable[[IndexedInstance, Job[SolveKeys]], Schedule]


def window_periods(indexed: IndexedInstance, job: Job[SolveKeys]) -> int:
    """The usual length of a window: that of ``window=``, or one that suits the warehouse."""
    suitable = SLOTS_PER_POD * len(indexed.pods) // len(indexed.stations)
    return job.options.window or min(LONGEST_WINDOW, max(SHORTEST_WINDOW, suitable))


def plan_in_windows(
    instance: Instance, indexed: IndexedInstance, job: Job[SolveKeys], search: Search
) -> Plan:
    """Plan the horizon window by window, after what ``keep=`` settles.

    Ctrl-C keeps what is planned so far. The earlier plan stays if it is valid and nothing beats it.
    """
    settled = Settled(indexed)
    earliest = 0
    candidates: list[Plan] = []
    if job.options.keep and job.options.keep_until is not None:
        kept = keep(instance, job.options.keep, job.options.keep_until)
        for note in kept.notes:
            job.monitor.listener.note(note)
        settled.add(kept.settled)
        earliest = job.options.keep_until + 1
        if kept.unchanged is not None:
            candidates.append(kept.unchanged)

    if indexed.warehouse.flexible_storage:
        job.monitor.listener.note(
            "Windows and re-planning return each pod to where its trip began while they search. "
            "Flexible storage then only shortens the drives."
        )

    horizon = _RollingHorizon(instance, indexed, settled, job, earliest)
    with job.monitor.interruptible():
        horizon.run(search)
    return max(candidates + horizon.latest_plans, key=lambda plan: rank(instance, plan))


class _Window(NamedTuple):
    """The periods of one window, in the sequence in which they come.

    Attributes
    ----------
    first
        Pods may leave from this period on, so that no time is lost while the first ones drive.
    start
        The plan is settled through this period.
    boundary
        The orders that begin by this period will be settled.
    last
        The last period that is planned.
    """

    first: int
    start: int
    boundary: int
    last: int


class _RollingHorizon:
    """Plans one window after another, and adds to `settled`. No new move leaves before `earliest`.

    Attributes
    ----------
    latest_plans
        The whole plan after each of the last two windows. The earlier one may be the better, as a
        window that is cut short may do worse than the overlap that it replaces.
    """

    def __init__(
        self,
        instance: Instance,
        indexed: IndexedInstance,
        settled: Settled,
        job: Job[SolveKeys],
        earliest: int,
    ) -> None:
        self.latest_plans = [settled.plan]
        self._instance = instance
        self._indexed = indexed
        self._demand = indexed.demand
        self._horizon = indexed.warehouse.periods
        self._settled = settled
        self._job = job
        self._earliest = earliest
        self._longest_drive = int(indexed.warehouse.home_travel.max(initial=0))

        units_per_slot = indexed.warehouse.most_units(periods=1)
        # By order: the fewest periods in which it could be picked.
        self._periods_needed = -(-self._demand.order_units // max(1, units_per_slot))
        # A pace is the units that all stations together pick in a period.
        self._highest_pace = len(indexed.stations) * units_per_slot
        self._pace = FIRST_PACE * self._highest_pace

        self._windows_done = 0
        self._searching_s = 0.0

    def run(self, search: Search) -> None:
        """Go on until the horizon ends, no order waits, or the job must stop."""
        monitor = self._job.monitor
        monitor.record(self._settled.units, iterations=0)
        start = self._earliest
        while start < self._horizon and not (monitor.interrupted or monitor.out_of_time):
            first = max(self._earliest, start - self._longest_drive)
            waiting = self._waiting_orders(first)
            if not len(waiting):
                return

            idle_until = int(self._demand.order_release[waiting].min()) - 1
            if idle_until > start:
                # Periods in which nothing is released need no window.
                start = idle_until
            else:
                window = self._next_window(waiting, first, start)
                self._plan(window, waiting, search)
                start = window.boundary

    def _waiting_orders(self, first: int) -> Ints:
        """The unsettled orders that stock and time allow, if pods leave from period `first` on."""
        first_pick = np.maximum(self._demand.order_release, first + 1)
        is_in_time = first_pick + self._periods_needed <= self._horizon + 1
        return np.flatnonzero(self._settled.waiting() & is_in_time)

    def _next_window(self, waiting: Ints, first: int, start: int) -> _Window:
        """The first of some even windows to the horizon's end, with room for the longest order."""
        longest_order = int(self._periods_needed[waiting].max())
        most_periods = max(window_periods(self._indexed, self._job), 2 * longest_order)
        periods_left = self._horizon - start
        length = math.ceil(periods_left / math.ceil(periods_left / most_periods))

        last = min(self._horizon, start + length + math.ceil(OVERLAP_SHARE * length))
        # A window can only make way for the settled trips that it sees.
        last = max(last, self._settled.last_departure)
        boundary = last if last == self._horizon else start + length
        return _Window(first=first, start=start, boundary=boundary, last=last)

    def _plan(self, window: _Window, waiting: Ints, search: Search) -> None:
        """Search a window, and unless it is the last, settle its plan up to the boundary."""
        offered = self._orders_to_offer(window, waiting)
        part = self._settled.window(offered, window.first, window.last)
        share = self._share_of_time(window, waiting, offered)
        with self._job.monitor.part(share, self._settled.units) as monitor:
            schedule = search(part, replace(self._job, monitor=monitor))
        self._windows_done += 1
        self._searching_s += min(monitor.seconds, monitor.limits.seconds or 0)

        plan = to_plan(part, schedule)
        self.latest_plans = [self.latest_plans[-1], self._settled.plan + plan]
        if window.boundary < self._horizon:
            self._settled.add(begun_by(self._instance, plan, window.boundary))
            # A window that ran out of orders says nothing of the pace.
            if schedule.units < part.demand.order_units.sum():
                self._pace = max(1, schedule.units) / (window.last - window.start)

    def _orders_to_offer(self, window: _Window, waiting: Ints) -> Ints:
        """The pressing orders, and a fair draw of the others.

        A window that was offered all would take the easiest, and leave the hard ones for the end.
        """
        demand = self._demand
        length = window.last - window.start
        fair_share = demand.order_units[waiting].sum() * length / (self._horizon - window.start)
        most_units = self._highest_pace * length
        wanted_units = min(max(fair_share, LEAST_OFFER * most_units), MOST_OFFER * most_units)

        released = waiting[demand.order_release[waiting] <= window.last]
        released = self._job.rng.permutation(released)
        # Orders that are due after the next window are all equally far from pressing.
        due = np.minimum(demand.order_due[released], window.last + length)
        is_short = SHORT_ORDERS_PER_WINDOW * self._periods_needed[released] < length
        # By priority, then by due period, and then the long ones first.
        in_turn = released[np.lexsort((is_short, due, -demand.order_weight[released]))]

        count = np.searchsorted(np.cumsum(demand.order_units[in_turn]), wanted_units) + 1
        return np.sort(in_turn[:count])

    def _share_of_time(self, window: _Window, waiting: Ints, offered: Ints) -> float:
        """A window's share of the limits that are left: that of the units which are expected."""
        if window.boundary == self._horizon:
            return 1.0
        units = self._demand.order_units
        now = min(units[offered].sum(), self._pace * (window.boundary - window.start))
        later = min(units[waiting].sum() - now, self._pace * (self._horizon - window.boundary))
        share = min(LARGEST_SHARE, float(now / (now + later)))
        return share * self._share_for_searching(windows_left=1 / share)

    def _share_for_searching(self, windows_left: float) -> float:
        """The share of the time left that won't go into setting windows up and settling them."""
        monitor = self._job.monitor
        if not self._windows_done or monitor.limits.iterations is not None:
            return 1.0
        overhead_s = monitor.seconds - self._searching_s
        overhead_to_come_s = windows_left * overhead_s / (self._windows_done + 1)
        overhead_share = overhead_to_come_s / max(overhead_to_come_s, monitor.seconds_left)
        return max(LEAST_SEARCHING, 1 - overhead_share)
