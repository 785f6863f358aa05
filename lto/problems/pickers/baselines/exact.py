"""Giving the compact model to CP-SAT."""

from lto.errors import InputError
from lto.problems.pickers.baselines.nearest import nearest
from lto.problems.pickers.compact import Compact, Freedom
from lto.problems.pickers.indexed import Batch, Schedule
from lto.problems.pickers.instance import TICKS_PER_S, in_seconds
from lto.runtime.cp_sat import Value
from lto.runtime.job import Job
from lto.runtime.whole_model import solve_within_limits

MOST_PAIRS = 30_000
PARAMETERS = {"linearization_level": 0, "cp_model_probing_level": 0}


def solve_whole(batch: Batch, job: Job) -> Schedule:
    racks = len(set(batch.bin_rack))
    if (pairs := (batch.robots + batch.pickers) * racks * (racks - 1) // 2) > MOST_PAIRS:
        raise InputError(
            f"method=exact is for up to {MOST_PAIRS:,} pairs of racks in all routes, "
            f"and this batch has {pairs:,}"
        )
    start = nearest(batch)
    best, least = solve_around(start, Freedom.whole(start), job)
    job.monitor.prove(in_seconds(least))
    return best


def solve_around(
    best: Schedule, freedom: Freedom, job: Job, share: float = 1
) -> tuple[Schedule, int]:
    """Also returns a makespan that nothing within that freedom beats."""
    job.monitor.record(in_seconds(best.makespan), iterations=0)
    if job.monitor.stopped_by:
        return best, 0
    compact = Compact(best, freedom)
    compact.model.add(
        compact.makespan >= int(TICKS_PER_S * (job.monitor.bound or 0)) // compact.unit
    )
    compact.model.minimize(compact.makespan)

    def hear(value: Value) -> None:
        nonlocal best
        best = min(best, compact.read(value), key=lambda it: it.makespan)
        job.monitor.record(in_seconds(best.makespan), iterations=0)

    outcome = solve_within_limits(compact.model, job, hear, share, **PARAMETERS)
    least = round(outcome.solver.best_objective_bound) if outcome and outcome.found else 0
    return best, least * compact.unit
