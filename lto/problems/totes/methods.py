"""What each name in ``method=`` runs."""

from collections.abc import Callable

from lto.problems.base import SEARCHES, planners
from lto.problems.totes.bound import least_makespan, refuse_crowded_totes
from lto.problems.totes.indexed import IndexedInstance, Schedule
from lto.problems.totes.instance import Instance
from lto.problems.totes.plan import Plan
from lto.runtime.job import Job

_PLANNERS = {
    "anneal": "annealer.run.anneal",
    **dict.fromkeys(SEARCHES, "lsns.space.improve"),
    "exact": "models.run.solve_whole",
    "mpmd": "models.run.solve_by_rotation",
    "rmha": "annealer.run.rotate",
    **dict.fromkeys(("greedy", "rules"), "annealer.run.in_stages"),
}


def _run(planner: Callable[[IndexedInstance, Job], Schedule], instance: Instance, job: Job) -> Plan:
    refuse_crowded_totes(instance)
    if not instance.orders:
        job.monitor.prove(0)
        return Plan()
    indexed = IndexedInstance(instance)
    job.monitor.prove(least_makespan(indexed.floor))
    return indexed.plan(planner(indexed, job))


METHODS = planners(__package__, _PLANNERS, _run)
