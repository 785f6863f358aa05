"""What comes before and after the planner of every method."""

from collections.abc import Callable

from lto.problems.totes.bound import least_makespan, refuse_crowded_totes
from lto.problems.totes.indexed import IndexedInstance
from lto.problems.totes.instance import Instance
from lto.problems.totes.plan import Plan
from lto.problems.totes.schedule import Schedule, plan_of
from lto.runtime.job import Job

Planner = Callable[[IndexedInstance, Job], Schedule]


def run(planner: Planner, instance: Instance, job: Job) -> Plan:
    """Number the instance, prove a bound, run the planner, and turn its schedule into a plan."""
    refuse_crowded_totes(instance)
    if not instance.orders:
        job.monitor.prove(0)
        return Plan()

    indexed = IndexedInstance(instance)
    job.monitor.prove(least_makespan(indexed))
    schedule = planner(indexed, job)
    return plan_of(indexed, schedule)
