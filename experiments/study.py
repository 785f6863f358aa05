"""What every study does: get instances, run methods on them, and publish tables and a figure."""

import re
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, fields
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple

import pandas as pd
from joblib import Parallel, cpu_count, delayed
from pydantic import with_config

from lto.files.documents import STRICT
from lto.files.output.atomic import check_own_file, replacing_file, starts_with
from lto.keys import Count, NonNegative, PositiveCount
from lto.launching import sources
from lto.launching.comparison import publish_table, save_table
from lto.launching.parallel import ParallelConfig, worker_pool
from lto.launching.sources import Names, Purpose, Source
from lto.launching.trials import Task, run_tasks
from lto.problems import shipped_keys
from lto.solving import Result, Settings
from lto.tracking.client import Record, tracked

if TYPE_CHECKING:
    from matplotlib.figure import Figure

Labels = dict[str, Any]


@with_config(STRICT)
@dataclass(frozen=True, kw_only=True)
class StudyConfig:
    parallel: ParallelConfig
    size: Names
    count: PositiveCount
    instances: Path | None
    seed: Count
    jobs: PositiveCount | None
    out: Path
    track: bool


@with_config(STRICT)
@dataclass(frozen=True, kw_only=True)
class SolvingConfig(StudyConfig):
    methods: Names
    unhurried: list[str]
    time_limit: NonNegative | None
    iterations: Count | None
    stall: PositiveCount | None
    model: Path | None
    workers: PositiveCount | None


class Case(NamedTuple):
    """One run. Its labels set it apart from the others on its source."""

    source: Source
    instance: Any
    labels: Labels
    options: Mapping[str, Any] = {}


class Run(NamedTuple):
    case: Case
    result: Result

    def row(self, **more: Any) -> dict[str, Any]:
        (source, _, labels, _), result = self
        about = {"objective": result.objective, "seconds": result.seconds}
        about |= {"iterations": result.iterations, **result.figures}
        return {"size": source.group, "instance": source.name, **labels, **about, **more}


class Study:
    def __init__(self, problem: str, config: StudyConfig, record: Record) -> None:
        self.problem, self.config, self.record = problem, config, record
        self.jobs = config.jobs or (cpu_count() if config.parallel.is_local else None)

    def instances(self) -> list[tuple[Source, Any]]:
        """Generated ones have seeds that training never uses."""
        config = self.config
        if config.instances:
            found = sources.in_folder(self.problem, config.instances)
        else:
            count = config.count * len(config.size)
            found = sources.generated(
                self.problem, config.size, count, config.seed, Purpose.EVALUATION
            )
        return [(source, source.load()) for source in found]

    def solve(self, cases: Iterable[Case]) -> list[Run]:
        """A label that is also a key of ``lto solve``, such as `method`, sets that key."""
        cases = list(cases)
        tasks = list(map(self._task, cases))
        results = run_tasks(tasks, self.config.parallel, self.jobs, self.record)
        return list(map(Run, cases, results))

    def compute(self, function: Callable[..., Any], calls: Iterable[tuple[Any, ...]]) -> list[Any]:
        with worker_pool(self.config.parallel, self.jobs) as workers:
            return list(Parallel(workers)(delayed(function)(*call) for call in calls))

    def publish(self, table: pd.DataFrame, figure: "Figure", **details: pd.DataFrame) -> None:
        """The table's index holds its labels, and its cells become the run's metrics."""
        out = self.config.out
        for name, frame in details.items():
            save_table(frame, out / f"{name}.csv")
        publish_table(table.reset_index(), out / "table.csv")
        with replacing_file(out / "figure.png") as draft:
            figure.savefig(draft, format="png", dpi=110)
        self.record.metrics(dict(_metrics(table)))
        for name in ("table.csv", "figure.png", *(f"{name}.csv" for name in details)):
            self.record.file(out / name)
        print(f"Wrote {out}.")

    def _task(self, case: Case) -> Task:
        keys = {field.name for field in fields(Settings)} | shipped_keys("solve").keys()
        given = vars(self.config) | case.labels
        options = {key: value for key, value in given.items() if key in keys} | dict(case.options)
        if options.get("method") in getattr(self.config, "unhurried", ()):
            options |= {"time_limit": None, "iterations": 1}
        label = ", ".join(f"{key} {value}" for key, value in case.labels.items())
        folder = self.config.out / "plans" / case.source.name / re.sub(r"\W+", "-", label)
        name = f"{label} on {case.source.name}"
        return Task(name, folder, case.instance, Settings.of(options), case.labels)


@contextmanager
def studying(module: str, config: StudyConfig) -> Iterator[Study]:
    _, problem, name = module.split(".")
    _claim(config.out, mark=f"A study of lto: {problem}/{name}\n")
    with tracked("study", f"{problem}/{name}", config) as record:
        yield Study(problem, config, record)


def _claim(folder: Path, mark: str) -> None:
    """Someone's own files may well have the names of ours."""
    marker = folder / "study.txt"
    check_own_file(marker, starts_with(mark), "this study's")
    for path in (*folder.glob("*.csv"), folder / "figure.png"):
        check_own_file(path, lambda _: marker.exists(), "part of this study")
    with replacing_file(marker) as draft:
        draft.write_bytes(mark.encode())


def _metrics(table: pd.DataFrame) -> Iterator[tuple[str, float]]:
    for labels, row in table.select_dtypes("number").iterrows():
        for column, value in row.dropna().items():
            parts = (column, *(labels if isinstance(labels, tuple) else [labels]))
            yield "/".join(re.sub(r"[^\w-]+", "_", str(part)) for part in parts), value
