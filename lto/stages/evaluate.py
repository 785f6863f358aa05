"""``lto evaluate``"""

from dataclasses import dataclass, fields
from pathlib import Path

from pydantic import with_config

from lto.files.documents import STRICT
from lto.keys import Count, NonNegative, PositiveCount
from lto.launching import sources
from lto.launching.comparison import Trial, check_folder, publish
from lto.launching.parallel import ParallelConfig
from lto.launching.sources import Names, ProblemConfig, Purpose, Source
from lto.launching.trials import Task, run_tasks
from lto.plan_folders import check_plan_folder
from lto.problems import load_problem
from lto.solving import Settings, Solver
from lto.tracking.client import tracked
from lto.tracking.models import load_model
from lto.tracking.repeating import store_command, store_instances, store_model


@with_config(STRICT)
@dataclass(frozen=True)
class Config:
    problem: ProblemConfig
    parallel: ParallelConfig
    methods: Names
    size: Names
    count: PositiveCount
    instances: Path | None
    jobs: PositiveCount | None
    time_limit: NonNegative | None
    iterations: Count | None
    stall: PositiveCount | None
    start: str | None
    model: Path | None
    candidates: PositiveCount
    problem_keys: dict[str, object]
    seed: Count
    workers: PositiveCount | None
    out: Path
    track: bool


def run(config: Config) -> None:
    problem = load_problem(config.problem.name)
    model, found = load_model(config.model, problem.name), _sources(config)
    tasks = [(source, task) for source in found for task in _tasks(config, source)]
    for _, task in tasks:
        Solver(problem, task.settings, model.model)
        check_plan_folder(problem, task.folder)
    check_folder(config.out)
    with tracked("evaluate", str(config.out), config) as record:
        own = config.instances and store_instances(record, config.instances, found)
        store_command(record, "evaluate", config, instances=own, model=store_model(record, model))
        results = run_tasks([task for _, task in tasks], config.parallel, config.jobs, record)
        trials = [Trial(s.group, s.name, r) for (s, _), r in zip(tasks, results, strict=True)]
        for path in publish(trials, problem, config.out):
            record.file(path)
    print(f"Wrote {config.out}.")


def _tasks(config: Config, source: Source) -> list[Task]:
    shared = {f.name: getattr(config, f.name) for f in fields(Settings) if hasattr(config, f.name)}
    instance, folder = source.load(), config.out / "plans" / source.name
    return [
        Task(
            f"{method} on {source.name}",
            folder / method,
            instance,
            Settings(method=method, **shared),
            {"instance": source.name},
        )
        for method in dict.fromkeys(config.methods)
    ]


def _sources(config: Config) -> list[Source]:
    if config.instances:
        return sources.in_folder(config.problem.name, config.instances)
    count = config.count * len(config.size)
    return sources.generated(
        config.problem.name, config.size, count, config.seed, Purpose.EVALUATION
    )
