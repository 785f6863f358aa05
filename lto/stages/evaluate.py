"""``lto evaluate``. Runs take turns, so that none slows another."""

from dataclasses import dataclass, fields
from itertools import product
from pathlib import Path

from pydantic import with_config

from lto import api
from lto.files.documents import STRICT, Count, NonNegative, PositiveCount
from lto.problems import load_problem
from lto.problems.base import AnyInstance
from lto.search.job import Split
from lto.solving import Settings, Solver
from lto.stages import sources
from lto.stages.comparison import Trial, check_folder, publish
from lto.stages.sources import Names, ProblemConfig, Purpose, Source
from lto.stages.terminal import Notes, note
from lto.stages.tracking import Record, tracked


@with_config(STRICT)
@dataclass(frozen=True)
class Config:
    problem: ProblemConfig
    methods: Names
    size: Names
    count: PositiveCount
    instances: Path | None
    time_limit: NonNegative | None
    iterations: Count | None
    stall: PositiveCount | None
    start: str | None
    model: Path | None
    candidates: PositiveCount
    regions: PositiveCount
    split: Split
    multi_stop: bool
    seed: Count
    workers: PositiveCount | None
    out: Path
    track: bool


def run(config: Config) -> None:
    problem = load_problem(config.problem.name)
    shared = {f.name: getattr(config, f.name) for f in fields(Settings) if hasattr(config, f.name)}
    solvers = [Solver(problem.name, Settings(method=method, **shared)) for method in config.methods]
    instances, trials = _instances(config), list[Trial]()
    for source, method in product(instances, config.methods):
        api.check_plan_folder(problem.name, _plan_folder(config, source, method))
    check_folder(config.out)
    with tracked("evaluate", str(config.out), config) as record:
        for source in instances:
            instance = source.load()
            for solver in solvers:
                trials.append(_trial(config, source, instance, solver, record))
                done = f"{len(trials)} of {len(instances) * len(solvers)}"
                note(f"{done}: {solver.method} on {source.name}, {trials[-1].result.objective:,}")
        for path in publish(trials, problem, config.out):
            record.file(path)
    print(f"Wrote {config.out}.")


def _trial(
    config: Config, source: Source, instance: AnyInstance, solver: Solver, parent: Record
) -> Trial:
    name, folder = f"{solver.method} on {source.name}", _plan_folder(config, source, solver.method)
    with parent.child("solve", name, config, instance=source.name, method=solver.method) as record:
        result = solver.solve(instance, Notes())
        api.write_plan(result, folder)
        record.result(result, folder, solver.model_file)
        if result.stopped_by == "interrupt":
            raise KeyboardInterrupt
    return Trial(source.group, source.name, result)


def _plan_folder(config: Config, source: Source, method: str) -> Path:
    return config.out / "plans" / source.name / method


def _instances(config: Config) -> list[Source]:
    if config.instances:
        return sources.in_folder(config.problem.name, config.instances)
    count = config.count * len(config.size)
    return sources.generated(
        config.problem.name, config.size, count, config.seed, Purpose.EVALUATION
    )
