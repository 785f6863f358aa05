"""Running CP-SAT so that it keeps to a deadline, yields to Ctrl-C, and repeats exactly.

A *hint* is a value for a variable from which CP-SAT starts. Our models hint the present plan.
"""

import time
from collections.abc import Callable, Iterable, Mapping, Sequence
from concurrent.futures import FIRST_COMPLETED, Future, ThreadPoolExecutor, wait
from typing import NamedTuple, TypeVar

from ortools.sat.python import cp_model

from lto.runtime.cp_sat_parameters import apply_users_parameters
from lto.runtime.effort import Effort
from lto.runtime.metering import present_meter

# Gives the value of a variable or an expression in one solution.
Value = Callable[[cp_model.LinearExprT], int]

CallT = TypeVar("CallT", bound="Call")

_POLL_S = 0.05
# A call of no more work ends before anyone would wait for it to heed Ctrl-C.
_BRIEF_WORK = 0.1

# In OR-Tools 9.15, the rules of presolve that look for one constraint within another can lose the
# best solution, and so prove a wrong optimum. This turns them off. It is needed without presolve
# too, since CP-SAT's own neighbourhood search presolves its parts.
_SOUND_PRESOLVE = {"presolve_inclusion_work_limit": 0}

# On models of a few hundred variables, the full linear relaxation pays, and preparation doesn't.
FOR_SMALL_MODELS: dict[str, object] = {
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
    """How a call of CP-SAT ended.

    Attributes
    ----------
    solver
        Gives the values of the best solution, as in ``solver.value(variable)``.
    found
        Whether there is such a solution.
    proven
        Whether it is optimal.
    """

    solver: cp_model.CpSolver
    found: bool
    proven: bool

    @property
    def is_impossible(self) -> bool:
        """Whether the model is proven to have no solution."""
        return bool(self.solver.response_proto.status == cp_model.INFEASIBLE)


def hinted(model: cp_model.CpModel, least: int, most: int, hint: int) -> cp_model.IntVar:
    """A new whole-number variable from `least` to `most`, with a hint."""
    number = model.new_int_var(least, most, "")
    model.add_hint(number, hint)
    return number


def flag(model: cp_model.CpModel, hint: bool) -> cp_model.IntVar:
    """A new true-or-false variable, with a hint."""
    choice = model.new_bool_var("")
    model.add_hint(choice, hint)
    return choice


def hinted_objective(model: cp_model.CpModel) -> float:
    """The objective at the hints, in a model whose every variable has one."""
    hints = model.proto.solution_hint
    objective = model.proto.objective
    values = dict(zip(hints.vars, hints.values, strict=True))
    terms = zip(objective.vars, objective.coeffs, strict=True)
    total = sum(values[variable] * weight for variable, weight in terms)
    return float((total + objective.offset) * (objective.scaling_factor or 1))


def solve(model: cp_model.CpModel, effort: Effort, **parameters: object) -> Outcome:
    """Solve a small model, such as a repair, on one core. Equal calls give equal solutions.

    Parameters
    ----------
    model
        Even with every variable hinted, the search can end with nothing found.
    effort
        The most work, the deadline and the seed. A space's ``repair`` is given one.
    **parameters
        CP-SAT's own, such as ``cp_model_presolve=True``, in place of ours for small models.
        ``presolve_inclusion_work_limit`` is 0 unless you give it, as a higher one can make
        CP-SAT prove a wrong optimum.

    Returns
    -------
    solver, found, proven
        The solver, whether it found a solution, and whether it proved that one optimal.
    """
    return solve_with_defaults(model, effort, **(FOR_SMALL_MODELS | parameters))


def solve_with_defaults(model: cp_model.CpModel, effort: Effort, **parameters: object) -> Outcome:
    """Solve on one core, with CP-SAT's default settings but for these `parameters`."""
    call = Call(model, effort, parameters)
    if effort.work <= _BRIEF_WORK:
        call.run()
    else:
        run_side_by_side([call], threads=1)
    present_meter().work += call.solver.deterministic_time
    return call.outcome


class Call:
    """One call of CP-SAT. Every solver is set up here, and takes the user's parameters last.

    Parameters
    ----------
    workers
        With more than one, equal calls give different solutions.
    callback
        Hears each solution.
    """

    def __init__(
        self,
        model: cp_model.CpModel,
        effort: Effort,
        parameters: Mapping[str, object],
        workers: int = 1,
        callback: cp_model.CpSolverSolutionCallback | None = None,
    ) -> None:
        self._model = model
        self._effort = effort
        self._callback = callback
        self._status = cp_model.UNKNOWN

        self.solver = cp_model.CpSolver()
        settings = self.solver.parameters
        for name, value in {**_SOUND_PRESOLVE, **parameters}.items():
            setattr(settings, name, value)
        apply_users_parameters(self.solver)
        settings.num_workers = workers
        settings.catch_sigint_signal = False
        settings.max_deterministic_time = effort.work
        settings.random_seed = effort.seed

    @property
    def outcome(self) -> Outcome:
        """How the call ended."""
        return Outcome(
            solver=self.solver,
            found=self._status in (cp_model.OPTIMAL, cp_model.FEASIBLE),
            proven=self._status == cp_model.OPTIMAL,
        )

    @property
    def is_decisive(self) -> bool:
        """Whether it has left nothing to search for."""
        return self._status in (cp_model.OPTIMAL, cp_model.INFEASIBLE)

    @property
    def is_cut_short(self) -> bool:
        """Whether it has ended with work to spare, and yet undecided."""
        return not self.is_decisive and self.solver.deterministic_time < self._effort.work

    def run(self) -> None:
        """Solve, in this thread."""
        seconds_left = self._effort.deadline - time.monotonic()
        self.solver.parameters.max_time_in_seconds = max(0.0, seconds_left)
        self._status = self.solver.solve(self._model, self._callback)
        if self._status == cp_model.MODEL_INVALID:
            fault = self._model.validate() or self.solver.solution_info()
            raise RuntimeError(f"invalid CP-SAT model: {fault}")


def run_side_by_side(calls: Sequence[CallT], threads: int) -> Sequence[CallT]:
    """Run the calls, on so many `threads`. A decisive one stops those after it.

    Returns the first decisive call and those before it, or else all. Which those are, and how far
    each has come, doesn't depend on the speed of the threads.
    """
    running: dict[CallT, Future[None]] = {}
    halt = present_meter().halt

    def stop(stopped: Iterable[CallT]) -> None:
        # This must be repeated, as a solver that is only just starting doesn't hear it.
        for call in stopped:
            running[call].cancel()
            call.solver.stop_search()

    def unfinished() -> list[Future[None]]:
        return [future for future in running.values() if not future.done()]

    # Python only raises KeyboardInterrupt between its own steps, so this thread must stay free.
    with ThreadPoolExecutor(threads) as pool:
        try:
            for call in calls:
                running[call] = pool.submit(call.run)
            while futures := unfinished():
                wait(futures, _POLL_S, FIRST_COMPLETED)
                stop(calls if halt.is_set() else calls[len(_up_to_decisive(calls)) :])
        finally:
            while futures := unfinished():
                stop(running)
                wait(futures, _POLL_S)

    counted = _up_to_decisive(calls)
    for call in counted:
        running[call].result()
    return counted


def _up_to_decisive(calls: Sequence[CallT]) -> Sequence[CallT]:
    for position, call in enumerate(calls):
        if call.is_decisive:
            return calls[: position + 1]
    return calls
