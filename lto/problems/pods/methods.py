"""What comes before and after every planner.

A *planner* is the function that a name in ``method=`` runs. It works on numbered arrays, and knows
nothing of ids, bounds, windows or regions. Numba and CP-SAT take seconds to load, so the code that
needs them is imported only when it is about to run.
"""

import math
from collections.abc import Callable
from contextlib import AbstractContextManager, nullcontext
from functools import partial

from lto.problems.pods import SolveKeys
from lto.problems.pods.bound import is_worth_relaxing, relaxation, simple_bound
from lto.problems.pods.floor.reparking import repark
from lto.problems.pods.indexed import IndexedInstance
from lto.problems.pods.indexed.conversion import to_plan
from lto.problems.pods.indexed.schedule import Schedule, Start
from lto.problems.pods.instance import TOLERANCE, Instance
from lto.problems.pods.plan import Plan
from lto.problems.pods.rolling.run import plan_in_windows, window_periods
from lto.runtime.job import Job
from lto.runtime.monitor import Monitor
from lto.runtime.relaxation import relaxing

Planner = Callable[[IndexedInstance, Job[SolveKeys], Start], Schedule]

# These must be able to drop any trip, so each pod's home stays reserved for it.
_ANNEALING_METHODS = ("anneal", "hybrid")
# How long reparking may go on past the time limit.
_REPARKING_S = 1.5


def run(planner: Planner, instance: Instance, job: Job[SolveKeys]) -> Plan:
    """Plan an instance with a planner, and prove an upper bound on the way."""
    indexed = IndexedInstance(instance, job.options.multi_stop)
    job.monitor.prove(simple_bound(indexed))
    if not indexed.orders and not job.options.keep:
        return Plan()

    with _proving_tighter_bound(indexed, job.monitor):
        if _needs_windows(indexed, job):
            plan = plan_in_windows(instance, indexed, job, partial(_plan_window, planner))
        else:
            _note_unused_flexibility(indexed, job)
            plan = to_plan(indexed, _plan_whole_horizon(planner, instance, indexed, job))

    if indexed.warehouse.flexible_storage:
        return _reparked(indexed, plan, job)
    return plan


def _proving_tighter_bound(
    indexed: IndexedInstance, monitor: Monitor
) -> AbstractContextManager[object]:
    """A context in which the linear relaxation is solved beside the search, if it is worth that."""

    def prove(units: float) -> None:
        monitor.prove(math.floor(units + TOLERANCE))

    if not is_worth_relaxing(indexed):
        return nullcontext()
    return relaxing(lambda: relaxation(indexed), prove, monitor.limits.seconds)


def _needs_windows(indexed: IndexedInstance, job: Job[SolveKeys]) -> bool:
    """Whether to plan by a rolling horizon, as re-planning and long horizons do."""
    if job.options.keep:
        return True
    # Neither a proof nor a split over regions can be made of windows, unless that is asked for.
    if (job.method == "exact" or job.options.regions > 1) and not job.options.window:
        return False
    return indexed.warehouse.periods > window_periods(indexed, job)


def _plan_window(planner: Planner, window: IndexedInstance, job: Job[SolveKeys]) -> Schedule:
    return planner(window, job, lambda: _first_schedule(window, job))


def _plan_whole_horizon(
    planner: Planner, instance: Instance, indexed: IndexedInstance, job: Job[SolveKeys]
) -> Schedule:
    """With regions, each is planned in this same way first, and their plans are the start."""
    if job.method in _ANNEALING_METHODS:
        indexed = indexed.with_reserved_homes()

    def start() -> Schedule:
        if job.options.regions == 1:
            return _first_schedule(indexed, job)

        from lto.problems.pods.regions.run import plan_regions

        # Unlike a closure, a partial of plain functions is pickled by name for the workers.
        return plan_regions(instance, indexed, job, partial(_plan_whole_horizon, planner))

    return planner(indexed, job, start)


def _first_schedule(indexed: IndexedInstance, job: Job) -> Schedule:
    """The schedule that ``start=`` names. The greedy method would only repeat its own."""
    if job.method == "greedy" or job.start == "empty":
        return Schedule()

    if job.start == "beam":
        from lto.problems.pods.beam.run import beam_start

        return beam_start(indexed, job.monitor, job.rng, job.workers)

    from lto.problems.pods.baselines.greedy import greedy

    return greedy(indexed, job, start=Schedule)


def _note_unused_flexibility(indexed: IndexedInstance, job: Job) -> None:
    warehouse = indexed.warehouse
    lacks_spare_places = warehouse.flexible_storage and not warehouse.spare_places
    if job.method in _ANNEALING_METHODS and lacks_spare_places:
        job.monitor.listener.note(
            f"Without spare places, method={job.method} keeps the pods' homes while it searches. "
            "Flexible storage then only shortens the drives."
        )


def _reparked(indexed: IndexedInstance, plan: Plan, job: Job[SolveKeys]) -> Plan:
    """The plan with shorter drives, or after Ctrl-C, as it is."""
    monitor = job.monitor
    kept = job.options.keep or Plan()
    with monitor.interruptible():
        if not monitor.interrupted:
            return repark(indexed, plan, kept, monitor.deadline + _REPARKING_S)
    return plan
