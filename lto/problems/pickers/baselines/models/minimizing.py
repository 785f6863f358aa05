"""Solving the compact model for the least makespan, within the limits of a job."""

from typing import NamedTuple

from lto.problems.pickers.baselines.models.changes import AllowedChanges
from lto.problems.pickers.baselines.models.compact import SOLVER_PARAMETERS, CompactModel
from lto.problems.pickers.lsns.solution import Solution
from lto.problems.pickers.ticks import TICKS_PER_S, in_seconds
from lto.runtime.cp_sat import Value
from lto.runtime.job import Job
from lto.runtime.whole_model import solve_within_limits


class Minimized(NamedTuple):
    """The best `solution` that was found, and a `bound`, in ticks, that no allowed change beats."""

    solution: Solution
    bound: int


def minimize_makespan(
    start: Solution, allowed: AllowedChanges, job: Job, share: float = 1
) -> Minimized:
    """Improve `start` by the `allowed` changes, in a `share` of the job's remaining limits."""
    monitor = job.monitor
    best = start
    monitor.record(in_seconds(best.makespan), iterations=0)
    if monitor.stopped_by:
        return Minimized(solution=best, bound=0)

    compact = CompactModel(start, allowed)
    known_bound = int(TICKS_PER_S * (monitor.bound or 0))
    compact.model.add(compact.makespan >= known_bound // compact.ticks_per_unit)
    compact.model.minimize(compact.makespan)

    def keep_if_better(value: Value) -> None:
        nonlocal best
        found = compact.read(value)
        if found.makespan < best.makespan:
            best = found
        monitor.record(in_seconds(best.makespan), iterations=0)

    outcome = solve_within_limits(compact.model, job, keep_if_better, share, **SOLVER_PARAMETERS)
    if outcome is None or not outcome.found:
        return Minimized(solution=best, bound=0)
    bound = round(outcome.solver.best_objective_bound) * compact.ticks_per_unit
    return Minimized(solution=best, bound=bound)
