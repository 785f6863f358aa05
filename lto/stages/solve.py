"""``lto solve``: plan an instance."""

import gc
import os
import shlex
from dataclasses import dataclass, replace
from itertools import count
from pathlib import Path

from pydantic import with_config

from lto import api
from lto.errors import INTERRUPTED, InputError
from lto.files.documents import STRICT
from lto.idle_keys import idle_key_warnings
from lto.launching import clock
from lto.launching.parallel import LOCAL, ParallelConfig, worker_pool
from lto.launching.stage import Finished
from lto.launching.stored_solves import store_solve
from lto.launching.terminal import SearchRows
from lto.notes import note
from lto.plan_folders import check_plan_folder, plan_keys, read_plan_keys
from lto.problems import load_problem
from lto.problems.base import AnyInstance, AnyProblem
from lto.problems.method_keys import no_effect
from lto.solving import AnyResult, AnySolver, Settings, Solver
from lto.tracking.client import PATIENCE_AFTER_CTRL_C_S, Record, tracked
from lto.tracking.datasets import log_instance
from lto.tracking.models import ModelFile, load_model
from lto.what_if import cautions, with_changes

# The command must end within 5 s of the time limit. Loading kernels, checking and exiting take 2 s.
# Starting, and reading the instance as part of that, may take so long before the search pays.
_FREE_START_S = 2.0
_FREE_READING_S = 0.5
# The seconds of search that each second beyond those costs. A slow start foretells a slow exit,
# and a large instance a plan that is slow to check.
_COST_OF_SLOW_START = 1.25
_COST_OF_SLOW_READING = 1.5
# The command waits for its run to be stored until so long after the time limit.
_LATEST_TRACKING_S = 3.3
_LEAST_PATIENCE_S = 0.1


@with_config(STRICT)
@dataclass(frozen=True, kw_only=True)
class Config(Settings):
    """The keys that ``conf/solve.yaml`` describes."""

    parallel: ParallelConfig
    out: Path
    track: bool


def run(config: Config, instance_folder: Path) -> Finished:
    """Search for a plan, write it to ``out``, and print its figures.

    Its status is `INTERRUPTED` if Ctrl-C ended the search, so that a multirun stops too.
    """
    before_reading_s = clock.seconds()
    instance = api.read_instance(instance_folder)
    reading_s = clock.seconds() - before_reading_s
    # The garbage collector would walk a large instance again and again.
    gc.freeze()

    problem = load_problem(instance.problem)
    model_file = load_model(config.model, problem.name)
    solver = Solver(problem, read_plan_keys(problem, config, instance), model_file.model)
    instance = _with_changes(problem, instance, config)
    check_plan_folder(problem, config.out)
    _warn_of_idle_keys(solver, config)
    note(f"Planning {instance} with method={solver.method}.")

    parallel = config.parallel if problem.solves_in_parts(solver.keys) else LOCAL
    run_name = f"{solver.method} on {instance_folder.resolve().name}"
    # The run records what the defaults came to, so that another machine can repeat it.
    settled = replace(
        config, method=solver.method, workers=solver.workers, start=solver.recorded_start
    )
    with (
        worker_pool(parallel, config.workers),
        tracked("solve", run_name, settled, instance=instance_folder) as record,
    ):
        _store_inputs(record, settled, solver, instance_folder, model_file)
        time_limit = solver.limits.seconds
        if time_limit is not None:
            solver.limits = solver.limits._replace(seconds=_search_time(time_limit, reading_s))

        result = solver.solve(instance, SearchRows(problem.objective_name))
        plan_folder = _write(result, config.out)
        _announce(result, problem, instance_folder, plan_folder)
        record.result(result, plan_folder)

        if result.stopped_by == "interrupt":
            record.wait_at_most(PATIENCE_AFTER_CTRL_C_S)
            return _finished(result, problem, status=INTERRUPTED)
        if time_limit is not None:
            left_s = time_limit + _LATEST_TRACKING_S - clock.seconds()
            record.wait_at_most(max(_LEAST_PATIENCE_S, left_s))
    return _finished(result, problem)


def _with_changes(problem: AnyProblem, instance: AnyInstance, config: Config) -> AnyInstance:
    changed: AnyInstance = with_changes(problem, instance, config.warehouse)
    for caution in cautions(problem, instance, changed):
        note(f"Warning: {caution}")
    return changed


def _warn_of_idle_keys(solver: AnySolver, config: Config) -> None:
    warnings = idle_key_warnings([solver], used_elsewhere=())
    if not config.parallel.is_local and not solver.problem.solves_in_parts(solver.keys):
        warnings += no_effect(["parallel"], "a plan that is made in one piece")
    for warning in warnings:
        note(f"Warning: {warning}")


def _finished(result: AnyResult, problem: AnyProblem, status: int = 0) -> Finished:
    results = {
        problem.objective_name: result.objective,
        "seconds": result.seconds,
        "iterations": result.iterations,
        "bound": result.bound,
        **result.figures,
    }
    return Finished(figure=result.objective, results=results, status=status)


def _store_inputs(
    record: Record,
    config: Config,
    solver: AnySolver,
    instance_folder: Path,
    model_file: ModelFile,
) -> None:
    """Store the instance, the model, any earlier plan, and the script that solves them again."""
    problem = solver.problem
    log_instance(record, problem.name, instance_folder, "planning")
    instance_files = [instance_folder / name for name in problem.instance_files]
    record.files(instance_files, instance_folder, "instance")
    places = {}
    for key, value in plan_keys(problem, config).items():
        plan_folder = Path(str(value))
        record.files([plan_folder / name for name in problem.plan_files], plan_folder, key)
        places[key] = key
    store_solve(record, config, solver, model_file, **places)


def _search_time(time_limit: float, reading_s: float) -> float:
    """The seconds that the search may take if the command is to end in time: at least half."""
    slow_start_s = max(0.0, clock.seconds() - _FREE_START_S)
    slow_reading_s = max(0.0, reading_s - _FREE_READING_S)
    overrun_s = _COST_OF_SLOW_START * slow_start_s + _COST_OF_SLOW_READING * slow_reading_s
    return time_limit - min(time_limit / 2, overrun_s)


def _write(result: AnyResult, out: Path) -> Path:
    """Write the plan to `out`, or else beside it, and return its folder.

    A file that turns up in `out` during the search must not cost the plan.
    """
    try:
        api.write_plan(result, out)
    except InputError as refusal:
        note(f"Warning: {refusal}")
        neighbours = (Path(f"{os.path.normpath(out)}-{number}") for number in count(2))
        out = next(path for path in neighbours if not os.path.lexists(path))
        api.write_plan(result, out)
    return out


def _announce(
    result: AnyResult, problem: AnyProblem, instance_folder: Path, plan_folder: Path
) -> None:
    figures = [f"{name.replace('_', ' ')} {value:.12g}" for name, value in result.figures.items()]
    print(f"{problem.objective_name.capitalize()} {result.objective:,}: {', '.join(figures)}.")
    if result.gap is not None:
        print(f"No plan can beat {result.bound:,}, a gap of {result.gap:.1%}.")
    for line in problem.advice(result.figures, plan_folder):
        print(line)
    print(f"Stopped after {result.seconds:.1f} s ({result.stopped_by}). Wrote {plan_folder}.")
    if problem.reporter:
        next_command = ["lto", "report", str(instance_folder), str(plan_folder)]
        print(f"Next: {shlex.join(next_command)}")
