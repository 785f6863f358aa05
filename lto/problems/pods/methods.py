"""What each name in ``method=`` runs. Numba and CP-SAT load only for the methods that use them."""

import math
from collections.abc import Callable
from contextlib import nullcontext

from lto.problems.method_table import load_function
from lto.problems.pods import METHODS, SolveKeys
from lto.problems.pods.bound import is_worth_relaxing, relaxation, simple_bound
from lto.problems.pods.indexed import IndexedInstance
from lto.problems.pods.instance import TOLERANCE, Instance
from lto.problems.pods.plan import Plan
from lto.problems.pods.reparking import repark
from lto.problems.pods.rolling.run import roll, window_periods
from lto.problems.pods.schedule import Schedule, Start
from lto.runtime.job import Job
from lto.runtime.relaxation import relaxing

Planner = Callable[[IndexedInstance, Job[SolveKeys], Start], Schedule]

_ANNEALING = ("anneal", "hybrid")
_REPARKING_S = 1.5  # Past the time limit.


def run(planner: Planner, instance: Instance, job: Job[SolveKeys]) -> Plan:
    indexed = IndexedInstance(instance, job.options.multi_stop)
    job.monitor.prove(simple_bound(indexed))
    if not indexed.orders and not job.options.keep:
        return Plan()

    def prove(units: float) -> None:
        job.monitor.prove(math.floor(units + TOLERANCE))

    with (
        relaxing(lambda: relaxation(indexed), prove, job.monitor.limits.seconds)
        if is_worth_relaxing(indexed)
        else nullcontext()
    ):
        plan = _plan(instance, indexed, job)
    return _reparked(indexed, plan, job) if indexed.floor.flexible_storage else plan


def _plan(instance: Instance, indexed: IndexedInstance, job: Job[SolveKeys]) -> Plan:
    if _rolls(indexed, job):
        return roll(instance, indexed, job, _search_window)
    if (
        job.method in _ANNEALING
        and indexed.floor.flexible_storage
        and not indexed.floor.spare_places
    ):
        job.monitor.listener.note(
            f"Without spare places, method={job.method} keeps the pods' homes while it searches. "
            "Flexible storage then only shortens the drives."
        )
    return indexed.to_plan(_search(instance, indexed, job))


def _reparked(indexed: IndexedInstance, plan: Plan, job: Job[SolveKeys]) -> Plan:
    monitor, kept = job.monitor, job.options.keep if job.options.keep else Plan()
    with monitor.interruptible():
        if not monitor.interrupted:
            return repark(indexed, plan, kept, monitor.deadline + _REPARKING_S)
    return plan


def _rolls(indexed: IndexedInstance, job: Job[SolveKeys]) -> bool:
    if job.options.keep:
        return True
    # Neither a proof nor a split over regions can be made of windows, unless that is asked for.
    if (job.method == "exact" or job.options.regions > 1) and not job.options.window:
        return False
    return indexed.floor.periods > window_periods(indexed, job)


def _search_window(window: IndexedInstance, job: Job[SolveKeys]) -> Schedule:
    return _planner(job.method)(window, job, lambda: _plain_start(window, job))


def _search(instance: Instance, indexed: IndexedInstance, job: Job[SolveKeys]) -> Schedule:
    if job.method in _ANNEALING:
        indexed = indexed.with_reserved_homes()
    return _planner(job.method)(indexed, job, lambda: _start(instance, indexed, job))


def _start(instance: Instance, indexed: IndexedInstance, job: Job[SolveKeys]) -> Schedule:
    if job.options.regions > 1:
        from lto.problems.pods.regions.run import plan_regions

        return plan_regions(instance, indexed, job, _search)
    return _plain_start(indexed, job)


def _plain_start(indexed: IndexedInstance, job: Job[SolveKeys]) -> Schedule:
    if job.start == "greedy" and job.method != "greedy":
        return _planner("greedy")(indexed, job, Schedule)
    return Schedule()


def _planner(name: str) -> Planner:
    return load_function("lto.problems.pods", METHODS[name])
