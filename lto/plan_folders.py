"""A plan's folder: the problem's own tables, with a summary and the progress of the search."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager, suppress
from dataclasses import replace
from os import PathLike
from pathlib import Path

from lto.errors import InputError
from lto.files.documents import check_format, read_document, to_json
from lto.files.output.atomic import check_replaceable, replacing_folder
from lto.files.tables.table import write_table
from lto.keys import keys_of
from lto.problems import load_problem
from lto.problems.base import AnyProblem, InstanceT, KeysT, PlanT, Problem
from lto.runtime.monitor import Progress
from lto.solving import Result, Settings

SUMMARY = "summary.json"
PROGRESS = "progress.csv"

# The fields of a result that its summary holds, before its figures.
SUMMARY_FIELDS = (
    "problem",
    "method",
    "objective",
    "bound",
    "gap",
    "seconds",
    "seed",
    "iterations",
    "stopped_by",
)


def read_plan_folder(problem: Problem[InstanceT, PlanT, KeysT], folder: Path) -> PlanT:
    """The plan in a folder, valid or not."""
    if not folder.is_dir():
        raise InputError(f"{folder}: no such folder")
    version = 1
    # Other planners' plans have no summary, or one of their own.
    with suppress(InputError):
        version = read_document(folder / SUMMARY).get("format", version)
    check_format(version, problem.format, folder / SUMMARY)
    return problem.read_plan(folder)


def plan_keys(problem: AnyProblem, settings: Settings) -> dict[str, object]:
    """Those of the problem's keys that hold a plan and are set, each with its plan or folder."""
    given = settings.problem_keys
    return {
        key.name: given[key.name]
        for key in keys_of(problem.keys.solve)
        if key.holds_plan and given.get(key.name) is not None
    }


def read_plan_keys(problem: AnyProblem, settings: Settings) -> Settings:
    """The same settings, with each key that names a plan's folder set to that plan."""
    plans = {
        name: read_plan_folder(problem, Path(value))
        for name, value in plan_keys(problem, settings).items()
        if isinstance(value, str | PathLike)
    }
    return replace(settings, problem_keys=settings.problem_keys | plans)


@contextmanager
def drafting_plan(
    result: Result[InstanceT, PlanT], folder: Path, notes: Mapping[str, str]
) -> Iterator[Path]:
    """Write a result, and yield the whole draft before it takes the place of `folder`.

    `notes` are more keys for the summary.
    """
    problem = load_problem(result.problem)
    about = {name: getattr(result, name) for name in SUMMARY_FIELDS}
    summary = {"format": problem.format, **about, **result.figures, **notes}
    steps = [step._replace(seconds=round(step.seconds, 3)) for step in result.history]
    with replacing_folder(folder, _files(problem)) as draft:
        problem.write_plan(result.instance, result.plan, draft)
        write_table(draft / PROGRESS, Progress._fields, steps)
        (draft / SUMMARY).write_text(to_json(summary), encoding="utf-8")
        yield draft


def check_plan_folder(problem: AnyProblem, folder: Path) -> None:
    """Refuse now a `folder` that `drafting_plan` would refuse after the search."""
    check_replaceable(folder, _files(problem))


def _files(problem: AnyProblem) -> tuple[str, ...]:
    return (*problem.plan_files, SUMMARY, PROGRESS)
