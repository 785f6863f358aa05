"""Running CP-SAT so that it repeats exactly, keeps to a deadline and yields to Ctrl-C."""

import time
from concurrent.futures import ThreadPoolExecutor, wait
from typing import NamedTuple

from ortools.sat.python import cp_model

from lto.search.space import Effort

_POLL_S = 0.05


class Outcome(NamedTuple):
    solver: cp_model.CpSolver
    found: bool
    proven: bool


def solve(model: cp_model.CpModel, effort: Effort, **parameters: object) -> Outcome:
    """Solve on one core. A hinted model can still end with nothing found."""
    solver = cp_model.CpSolver()
    parameters |= {
        "num_workers": 1,
        "catch_sigint_signal": False,
        "max_deterministic_time": effort.work,
        "max_time_in_seconds": max(0.0, effort.deadline - time.monotonic()),
        "random_seed": effort.seed,
    }
    for name, value in parameters.items():
        setattr(solver.parameters, name, value)
    # Python only raises KeyboardInterrupt between its own steps, so this thread must stay free.
    with ThreadPoolExecutor(1) as pool:
        running = pool.submit(solver.solve, model)
        try:
            status = running.result()
        finally:
            while not running.done():
                solver.stop_search()
                wait([running], _POLL_S)
    if status == cp_model.MODEL_INVALID:
        raise RuntimeError(f"invalid CP-SAT model: {model.validate() or solver.solution_info()}")
    proven = status == cp_model.OPTIMAL
    return Outcome(solver, proven or status == cp_model.FEASIBLE, proven)
