"""``lto solve``"""

import gc
import os
import shlex
from dataclasses import dataclass, replace
from itertools import count
from pathlib import Path

from joblib import cpu_count
from pydantic import with_config

from lto import api
from lto.errors import INTERRUPTED, InputError
from lto.files.documents import STRICT
from lto.launching import clock
from lto.launching.parallel import LOCAL, ParallelConfig, worker_pool
from lto.launching.terminal import SearchRows, note
from lto.plan_folders import check_plan_folder, plan_keys, read_plan_keys
from lto.problems import load_problem
from lto.problems.base import AnyProblem
from lto.solving import AnyResult, Settings, Solver
from lto.tracking.client import PATIENCE_AFTER_CTRL_C_S, Record, tracked
from lto.tracking.models import ModelFile, load_model
from lto.tracking.repeating import store_command, store_model

# The command ends within 5 s of the time limit. Loading kernels, checking and exiting take 2 s.
_FREE_START_S, _FREE_READING_S = 2.0, 0.5
_LATEST_TRACKING_S = 3.3
_LEAST_PATIENCE_S = 0.1


@with_config(STRICT)
@dataclass(frozen=True, kw_only=True)
class Config(Settings):
    parallel: ParallelConfig
    out: Path
    track: bool


def run(config: Config, instance_folder: Path) -> int:
    started = clock.seconds()
    instance = api.read_instance(instance_folder)
    reading_s = clock.seconds() - started
    # The garbage collector would walk a large instance again and again.
    gc.freeze()
    model = load_model(config.model, instance.problem)
    problem = load_problem(instance.problem)
    solver = Solver(problem, read_plan_keys(problem, config), model.model)
    check_plan_folder(problem, config.out)
    note(f"Planning {instance} with method={solver.method}.")
    name = f"{solver.method} on {instance_folder.resolve().name}"
    settled = replace(config, method=solver.method, workers=config.workers or cpu_count())
    with (
        worker_pool(
            config.parallel if problem.solves_in_parts(solver.keys) else LOCAL, config.workers
        ),
        tracked("solve", name, settled, instance=instance_folder) as record,
    ):
        _store_inputs(record, settled, instance.problem, instance_folder, model)
        allowed = solver.limits.seconds
        if allowed is not None:
            charged = min(allowed / 2, _overrun_s(reading_s))
            solver.limits = solver.limits._replace(seconds=allowed - charged)
        result = solver.solve(instance, SearchRows(solver.problem.objective_name))
        out = _write(result, config.out)
        _announce(result, solver.problem, instance_folder, out)
        record.result(result, out)
        if result.stopped_by == "interrupt":
            record.wait_at_most(PATIENCE_AFTER_CTRL_C_S)
            return INTERRUPTED
        if allowed is not None:
            left = allowed + _LATEST_TRACKING_S - clock.seconds()
            record.wait_at_most(max(_LEAST_PATIENCE_S, left))
    return 0


def _store_inputs(
    record: Record, config: Config, problem_name: str, folder: Path, model: ModelFile
) -> None:
    problem = load_problem(problem_name)
    record.files((folder / name for name in problem.instance_files), folder, "instance")
    stored = {"model": store_model(record, model)}
    for key, value in plan_keys(problem, config).items():
        plan_folder = Path(str(value))
        record.files((plan_folder / name for name in problem.plan_files), plan_folder, key)
        stored[key] = key
    store_command(record, "solve", config, "instance", **stored)


def _overrun_s(reading_s: float) -> float:
    """A slow start foretells a slow exit, and a large instance a plan that is slow to check."""
    slow_start = max(0.0, clock.seconds() - _FREE_START_S)
    return 1.25 * slow_start + 1.5 * max(0.0, reading_s - _FREE_READING_S)


def _write(result: AnyResult, out: Path) -> Path:
    """A file that turns up in the folder during the search must not cost the plan."""
    try:
        api.write_plan(result, out)
    except InputError as refusal:
        note(f"Warning: {refusal}")
        beside = (Path(f"{os.path.normpath(out)}-{k}") for k in count(2))
        out = next(path for path in beside if not os.path.lexists(path))
        api.write_plan(result, out)
    return out


def _announce(result: AnyResult, problem: AnyProblem, instance: Path, plan: Path) -> None:
    figures = ", ".join(f"{key.replace('_', ' ')} {n:.12g}" for key, n in result.figures.items())
    print(f"{problem.objective_name.capitalize()} {result.objective:,}: {figures}.")
    if result.gap is not None:
        print(f"No plan can beat {result.bound:,}, a gap of {result.gap:.1%}.")
    for line in problem.advice(result.figures, plan):
        print(line)
    print(f"Stopped after {result.seconds:.1f} s ({result.stopped_by}). Wrote {plan}.")
    if problem.reporter:
        print(f"Next: {shlex.join(('lto', 'report', str(instance), str(plan)))}")
