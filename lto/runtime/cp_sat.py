"""Running CP-SAT so that it repeats exactly, keeps to a deadline and yields to Ctrl-C."""

import time
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor, wait
from typing import NamedTuple

from ortools.sat.python import cp_model

from lto.runtime.effort import Effort

Value = Callable[[cp_model.LinearExprT], int]

_POLL_S = 0.05
# On models of a few hundred variables, the full linear relaxation pays, and preparation doesn't.
_FOR_SMALL_MODELS: dict[str, object] = {
    "linearization_level": 2,
    "add_lp_constraints_lazily": False,
    "root_lp_iterations": 100_000,
    "cut_level": 0,
    "cp_model_presolve": False,
    "cp_model_probing_level": 0,
    "symmetry_level": 0,
    "use_sat_inprocessing": False,
}


class Outcome(NamedTuple):
    solver: cp_model.CpSolver
    found: bool
    proven: bool

    @property
    def is_impossible(self) -> bool:
        return bool(self.solver.response_proto.status == cp_model.INFEASIBLE)


def hinted(model: cp_model.CpModel, least: int, most: int, hint: int) -> cp_model.IntVar:
    number = model.new_int_var(least, most, "")
    model.add_hint(number, hint)
    return number


def flag(model: cp_model.CpModel, hint: bool) -> cp_model.IntVar:
    choice = model.new_bool_var("")
    model.add_hint(choice, hint)
    return choice


def hinted_objective(model: cp_model.CpModel) -> float:
    """The objective of a model in which every variable is hinted."""
    hint, objective = model.proto.solution_hint, model.proto.objective
    values = dict(zip(hint.vars, hint.values, strict=True))
    total = sum(
        values[v] * weight for v, weight in zip(objective.vars, objective.coeffs, strict=True)
    )
    return float((total + objective.offset) * (objective.scaling_factor or 1))


def solve(model: cp_model.CpModel, effort: Effort, **parameters: object) -> Outcome:
    """Solve on one core. A hinted model can still end with nothing found."""
    return _run(model, effort, {**_FOR_SMALL_MODELS, **parameters, "num_workers": 1})


def solve_whole(
    model: cp_model.CpModel,
    effort: Effort,
    workers: int,
    listener: cp_model.CpSolverSolutionCallback,
) -> Outcome:
    """Solve a whole problem. The listener hears each solution, so that Ctrl-C loses none."""
    return _run(model, effort, {**_FOR_SMALL_MODELS, "num_workers": workers}, listener)


def solve_in_full(
    model: cp_model.CpModel,
    effort: Effort,
    workers: int,
    hear: Callable[[Value], None],
    **parameters: object,
) -> Outcome:
    """The same with CP-SAT's own settings, which suit scheduling models."""
    return _run(model, effort, {**parameters, "num_workers": workers}, _Listener(hear))


class _Listener(cp_model.CpSolverSolutionCallback):
    def __init__(self, hear: Callable[[Value], None]) -> None:
        super().__init__()
        self._hear = hear

    def on_solution_callback(self) -> None:
        self._hear(self.value)


def _run(
    model: cp_model.CpModel,
    effort: Effort,
    parameters: dict[str, object],
    listener: cp_model.CpSolverSolutionCallback | None = None,
) -> Outcome:
    solver = cp_model.CpSolver()
    parameters |= {
        "catch_sigint_signal": False,
        "max_deterministic_time": effort.work,
        "max_time_in_seconds": max(0.0, effort.deadline - time.monotonic()),
        "random_seed": effort.seed,
    }
    for name, value in parameters.items():
        setattr(solver.parameters, name, value)
    # Python only raises KeyboardInterrupt between its own steps, so this thread must stay free.
    with ThreadPoolExecutor(1) as pool:
        running = pool.submit(solver.solve, model, listener)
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
