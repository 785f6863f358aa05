"""A rolling horizon: plan a window, settle all but its end, and move on."""

import math
from collections.abc import Callable
from dataclasses import replace

import numpy as np

from lto.arrays import Ints
from lto.problems.pods import SolveKeys
from lto.problems.pods.indexed import IndexedInstance
from lto.problems.pods.instance import Instance
from lto.problems.pods.plan import Plan
from lto.problems.pods.preferences import rank
from lto.problems.pods.rolling.ledger import Ledger
from lto.problems.pods.rolling.settling import begun_by, keep
from lto.problems.pods.schedule import Schedule
from lto.runtime.job import Job

# The more visits a pod has in a window, the slower is each change to its route.
SHORTEST_WINDOW, LONGEST_WINDOW, SLOTS_PER_POD = 48, 240, 2
# The next window plans this end of the last one again, and its pods may leave a little before that.
OVERLAP_SHARE = 0.05
# A window is offered from so many times what its stations could pick, to so many.
LEAST_OFFER, MOST_OFFER = 1.05, 3.0
# Until a window has shown its pace, stations are taken to pick this share of the most they could.
FIRST_PACE = 0.8
# Of the time that is left, while more windows may follow.
LARGEST_SHARE = 0.7
LEAST_SEARCHING = 0.3

Search = Callable[[IndexedInstance, Job[SolveKeys]], Schedule]


def window_periods(indexed: IndexedInstance, job: Job[SolveKeys]) -> int:
    suitable = SLOTS_PER_POD * len(indexed.pods) // len(indexed.stations)
    return job.options.window or min(LONGEST_WINDOW, max(SHORTEST_WINDOW, suitable))


def roll(instance: Instance, indexed: IndexedInstance, job: Job[SolveKeys], search: Search) -> Plan:
    """Ctrl-C keeps what is planned so far."""
    ledger, earliest, rivals = Ledger(indexed), 0, []
    if job.options.keep and job.options.keep_until is not None:
        kept = keep(instance, job.options.keep, job.options.keep_until)
        for note in kept.notes:
            job.monitor.listener.note(note)
        ledger.settle(kept.settled)
        earliest, rivals = job.options.keep_until + 1, [kept.unchanged] if kept.unchanged else []
    if indexed.floor.flexible_storage:
        job.monitor.listener.note(
            "Windows and re-planning return each pod to where its trip began while they search. "
            "Flexible storage then only shortens the drives."
        )
    shift = _Shift(instance, indexed, ledger, job, earliest)
    with job.monitor.interruptible():
        shift.run(search)
    return max([*rivals, *shift.plans], key=lambda plan: rank(instance, plan))


class _Shift:
    def __init__(
        self,
        instance: Instance,
        indexed: IndexedInstance,
        ledger: Ledger,
        job: Job[SolveKeys],
        earliest: int,
    ) -> None:
        self._instance = instance
        self._indexed, self._ledger, self._job, self._earliest = indexed, ledger, job, earliest
        self._demand, self._horizon = indexed.demand, indexed.floor.periods
        self._most_pace = len(indexed.stations) * indexed.most_units(periods=1)
        self._pace = FIRST_PACE * self._most_pace
        self._periods_needed = -(-self._demand.order_units // max(1, indexed.most_units(periods=1)))
        self._lead_in = int(indexed.floor.home_travel.max(initial=0))
        self._windows, self._searching_s = 0, 0.0
        # The last two, as a window that is cut short may do worse than the end that it replaces.
        self.plans = [ledger.plan]

    def run(self, search: Search) -> None:
        monitor, settled_until = self._job.monitor, self._earliest
        monitor.record(self._ledger.units, iterations=0)
        while settled_until < self._horizon and not (monitor.interrupted or monitor.out_of_time):
            first = max(self._earliest, settled_until - self._lead_in)
            if not len(waiting := self._waiting(first)):
                return
            # Periods in which nothing is released need no window.
            if (idle_until := self._demand.order_release[waiting].min() - 1) > settled_until:
                settled_until = int(idle_until)
            else:
                settled_until = self._plan_window(waiting, first, settled_until, search)

    def _waiting(self, first: int) -> Ints:
        start = np.maximum(self._demand.order_release, first + 1)
        in_time = start + self._periods_needed <= self._horizon + 1
        return np.flatnonzero(self._ledger.waiting() & in_time)

    def _plan_window(self, waiting: Ints, first: int, start: int, search: Search) -> int:
        """Returns the period up to which the plan is then settled."""
        job, ledger = self._job, self._ledger
        length = self._length(waiting, start)
        last = min(self._horizon, start + length + math.ceil(OVERLAP_SHARE * length))
        # A window can only make way for the settled trips that it sees.
        last = max(last, ledger.last_departure)
        until = last if last == self._horizon else start + length
        offered = self._offer(waiting, start, last)
        window = ledger.window(offered, first, last)
        share = self._share(waiting, offered, start, until)
        with job.monitor.part(share, ledger.units) as monitor:
            schedule = search(window, replace(job, monitor=monitor))
        self._windows += 1
        self._searching_s += min(monitor.seconds, monitor.limits.seconds or 0)
        plan = window.to_plan(schedule)
        self.plans = [self.plans[-1], ledger.plan + plan]
        if until < self._horizon:
            ledger.settle(begun_by(self._instance, plan, until))
            if schedule.units < window.demand.order_units.sum():
                self._pace = max(1, schedule.units) / (last - start)
        return until

    def _length(self, waiting: Ints, start: int) -> int:
        """Even windows, with room for the longest order."""
        longest = int(self._periods_needed[waiting].max())
        length = max(window_periods(self._indexed, self._job), 2 * longest)
        return math.ceil((self._horizon - start) / math.ceil((self._horizon - start) / length))

    def _offer(self, waiting: Ints, start: int, last: int) -> Ints:
        """The pressing orders, and a fair draw of the others: the easiest would leave hard ones."""
        demand, length = self._demand, last - start
        fair_share = demand.order_units[waiting].sum() * length / (self._horizon - start)
        room = self._most_pace * length
        wanted = min(max(fair_share, LEAST_OFFER * room), MOST_OFFER * room)
        ready = self._job.rng.permutation(waiting[demand.order_release[waiting] <= last])
        due = np.minimum(demand.order_due[ready], last + length)
        is_short = 10 * self._periods_needed[ready] < length
        ready = ready[np.lexsort((is_short, due, -demand.order_weight[ready]))]
        count = np.searchsorted(np.cumsum(demand.order_units[ready]), wanted) + 1
        return np.sort(ready[:count])

    def _share(self, waiting: Ints, offered: Ints, start: int, until: int) -> float:
        """Of the time that is left, in proportion to the units that are expected."""
        if until == self._horizon:
            return 1.0
        units = self._demand.order_units
        now = min(units[offered].sum(), self._pace * (until - start))
        later = min(units[waiting].sum() - now, self._pace * (self._horizon - until))
        share = min(LARGEST_SHARE, float(now / (now + later)))
        return share * self._share_for_searching(windows_left=1 / share)

    def _share_for_searching(self, windows_left: float) -> float:
        """Each window also takes time to set up and to settle."""
        monitor = self._job.monitor
        if not self._windows or monitor.limits.iterations is not None:
            return 1.0
        chores_s = windows_left * (monitor.seconds - self._searching_s) / (self._windows + 1)
        return max(LEAST_SEARCHING, 1 - chores_s / max(chores_s, monitor.seconds_left))
