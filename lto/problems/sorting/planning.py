"""What is done before and after every method, and the best allocation that a search has met."""

from collections.abc import Callable

from lto.errors import InputError
from lto.problems.sorting.bound import least_makespan, refuse_too_few_points
from lto.problems.sorting.decomposition import decompose
from lto.problems.sorting.fleet import makespan_of, plan_of
from lto.problems.sorting.instance import Instance, refuse_mismatch
from lto.problems.sorting.layout import Allocation, Layout
from lto.problems.sorting.plan import Plan, makespan
from lto.problems.sorting.warming import warm_up
from lto.search.job import Job
from lto.search.monitor import Monitor

Planner = Callable[[Layout, Job], Allocation]


def plan_with(planner: Planner, instance: Instance, job: Job) -> Plan:
    refuse_mismatch(instance)
    if not instance.pieces:
        job.monitor.prove(0)
        return Plan()
    with job.monitor.paused():
        warm_up(job.monitor.listener.note)
    layout = Layout.of(instance)
    refuse_too_few_points(layout)
    job.monitor.prove(least_makespan(layout))
    if not layout.fits(allocation := planner(layout, job)):
        raise InputError(
            f"method={job.method} found no plan that fits the {len(layout.floor.points):,} "
            f"collection points: its best needs {allocation.points.max() + 1:,}"
        )
    plan = plan_of(layout, allocation)
    job.monitor.record(makespan(instance, plan), iterations=0)
    return plan


def by_priorities(layout: Layout, job: Job) -> Allocation:
    return decompose(layout, job.method, job.rng)


class Incumbent:
    """The fewest pieces at points that the sorter lacks, then the makespan, then the travel."""

    def __init__(self, layout: Layout, allocation: Allocation) -> None:
        floor, self.allocation = layout.floor, allocation
        homeless = int(floor.sizes[allocation.points >= len(floor.points)].sum())
        self.makespan, self.fits = makespan_of(layout, allocation), not homeless
        self._rank = homeless, self.makespan, int(floor.sizes @ floor.trips[allocation.points])

    def __lt__(self, other: "Incumbent") -> bool:
        return self._rank < other._rank

    def report(self, monitor: Monitor, iterations: int = 0) -> None:
        monitor.record(self.makespan if self.fits else None, iterations)

    def is_optimal(self, monitor: Monitor) -> bool:
        return self.fits and self.makespan == monitor.bound


def start_of(layout: Layout, job: Job) -> Incumbent:
    start = Incumbent(layout, decompose(layout, job.start, job.rng))
    start.report(job.monitor)
    return start
