"""What each name in ``method=`` runs."""

from collections.abc import Callable

from lto.problems.totes.bound import least_makespan, refuse_crowded_totes
from lto.problems.totes.indexed import IndexedInstance, Schedule
from lto.problems.totes.instance import Instance
from lto.problems.totes.plan import Plan
from lto.runtime.job import Job


def run(planner: Callable[[IndexedInstance, Job], Schedule], instance: Instance, job: Job) -> Plan:
    refuse_crowded_totes(instance)
    if not instance.orders:
        job.monitor.prove(0)
        return Plan()
    indexed = IndexedInstance(instance)
    job.monitor.prove(least_makespan(indexed.floor))
    return indexed.plan(planner(indexed, job))
