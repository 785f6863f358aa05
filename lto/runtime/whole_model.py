"""Giving a whole model to CP-SAT, within the limits of a run."""

import math
import time
from collections.abc import Callable

from ortools.sat.python.cp_model import CpModel

from lto.runtime.cp_sat import Outcome, Value, solve_in_full
from lto.runtime.effort import REPAIR_WORK, Effort
from lto.runtime.job import Job


def solve_within_limits(
    model: CpModel, job: Job, hear: Callable[[Value], None], share: float = 1, **parameters: object
) -> Outcome | None:
    """An iteration is as much of CP-SAT's work as one repair may take. None follows Ctrl-C."""
    monitor, iterations = job.monitor, job.monitor.limits.iterations
    work = math.inf if iterations is None else share * iterations * REPAIR_WORK
    deadline = time.monotonic() + share * monitor.seconds_left
    effort, outcome = Effort(work, deadline, seed=int(job.rng.integers(2**31))), None
    if not monitor.interrupted:
        with monitor.interruptible():
            outcome = solve_in_full(model, effort, job.workers, hear, **parameters)
            if share == 1 and not outcome.proven:
                monitor.exhaust(by_iterations=outcome.solver.deterministic_time >= work)
    return outcome
