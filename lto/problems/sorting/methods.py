"""What is done before and after the planner of every method."""

from collections.abc import Callable

from lto.errors import InputError
from lto.problems.sorting import SolveKeys
from lto.problems.sorting.assignments.pieces_to_robots import plan_of
from lto.problems.sorting.baselines.dec import compile_kernels
from lto.problems.sorting.bound import least_makespan, refuse_too_few_points
from lto.problems.sorting.indexed import Allocation, IndexedInstance
from lto.problems.sorting.instance import Instance, refuse_mismatch
from lto.problems.sorting.plan import Plan, makespan
from lto.runtime.job import Job

Planner = Callable[[IndexedInstance, Job[SolveKeys]], Allocation]


def run(planner: Planner, instance: Instance, job: Job[SolveKeys]) -> Plan:
    """Prove a bound, let the planner choose orders and points, and give each piece a robot.

    Raises
    ------
    InputError
        If the instance has no plan, or the planner's best needs more points than there are.
    """
    monitor = job.monitor
    refuse_mismatch(instance)
    if not instance.pieces:
        monitor.prove(0)
        return Plan()

    with monitor.paused():
        compile_kernels(monitor.listener.note)
    indexed = IndexedInstance.of(instance)
    refuse_too_few_points(indexed)
    monitor.prove(least_makespan(indexed))

    allocation = planner(indexed, job)
    if not indexed.fits(allocation):
        raise InputError(
            f"method={job.method} found no plan that fits the {indexed.setup.point_count:,} "
            f"collection points: its best needs {allocation.order_point.max() + 1:,}"
        )

    plan = plan_of(indexed, allocation)
    monitor.record(makespan(instance, plan), iterations=0)
    return plan
