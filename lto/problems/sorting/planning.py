"""What is done before and after every method, and the best allocation that a search has met."""

from collections.abc import Callable

from lto.errors import InputError
from lto.problems.sorting.baselines.dec import decompose
from lto.problems.sorting.bound import least_makespan, refuse_too_few_points
from lto.problems.sorting.fleet import makespan_of, plan_of
from lto.problems.sorting.indexed import Allocation, IndexedInstance
from lto.problems.sorting.instance import Instance, refuse_mismatch
from lto.problems.sorting.plan import Plan, makespan
from lto.problems.sorting.warming import warm_up
from lto.runtime.job import Job
from lto.runtime.monitor import Monitor

Planner = Callable[[IndexedInstance, Job], Allocation]


def plan_with(planner: Planner, instance: Instance, job: Job) -> Plan:
    refuse_mismatch(instance)
    if not instance.pieces:
        job.monitor.prove(0)
        return Plan()
    with job.monitor.paused():
        warm_up(job.monitor.listener.note)
    indexed = IndexedInstance.of(instance)
    refuse_too_few_points(indexed)
    job.monitor.prove(least_makespan(indexed))
    if not indexed.fits(allocation := planner(indexed, job)):
        raise InputError(
            f"method={job.method} found no plan that fits the {len(indexed.floor.points):,} "
            f"collection points: its best needs {allocation.points.max() + 1:,}"
        )
    plan = plan_of(indexed, allocation)
    job.monitor.record(makespan(instance, plan), iterations=0)
    return plan


def by_priorities(indexed: IndexedInstance, job: Job) -> Allocation:
    return decompose(indexed, job.method, job.rng)


class Incumbent:
    """The fewest pieces at points that the sorter lacks, then the makespan, then the travel."""

    def __init__(self, indexed: IndexedInstance, allocation: Allocation) -> None:
        floor, self.allocation = indexed.floor, allocation
        homeless = int(floor.sizes[allocation.points >= len(floor.points)].sum())
        self.makespan, self.fits = makespan_of(indexed, allocation), not homeless
        self._rank = homeless, self.makespan, int(floor.sizes @ floor.trips[allocation.points])

    def __lt__(self, other: "Incumbent") -> bool:
        return self._rank < other._rank

    def report(self, monitor: Monitor, iterations: int = 0) -> None:
        monitor.record(self.makespan if self.fits else None, iterations)

    def is_optimal(self, monitor: Monitor) -> bool:
        return self.fits and self.makespan == monitor.bound


def start_of(indexed: IndexedInstance, job: Job) -> Incumbent:
    start = Incumbent(indexed, decompose(indexed, job.start, job.rng))
    start.report(job.monitor)
    return start
