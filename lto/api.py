"""The Python API. The commands are built on it."""

from collections.abc import Iterator
from contextlib import contextmanager, suppress
from os import PathLike
from pathlib import Path
from typing import Any

from lto.errors import InputError
from lto.files.documents import check_format, read_document, to_json, validate
from lto.files.output.atomic import check_replaceable, replacing_folder
from lto.files.tables.table import write_table
from lto.problems import load_problem
from lto.problems.base import AnyInstance, Imported
from lto.problems.faults import Fault
from lto.runtime.monitor import Progress
from lto.solving import Result, Settings, Solver

Location = str | PathLike[str]

SUMMARY, PROGRESS = "summary.json", "progress.csv"
_NOT_IN_SUMMARY = ("figures", "instance", "plan", "history")


def read_instance(folder: Location) -> Any:
    """Read an instance of the problem that the folder's ``warehouse.yaml`` names.

    Raises
    ------
    InputError
        If a file is missing or wrong. Every function here raises it for bad input.
    """
    settings = _existing(folder) / "warehouse.yaml"
    document = read_document(settings)
    if "problem" not in document:
        raise InputError(f"{settings}: the key 'problem' is missing")
    try:
        problem = load_problem(document["problem"])
    except InputError as error:
        raise InputError(f"{settings}: {error}") from error
    return problem.read_instance(Path(folder))


def import_orders(file: Location, *, problem: str = "pods", **options: Any) -> Imported:
    """Make an instance from an order export, generating what of the warehouse is not given.

    Parameters
    ----------
    file
        A table of order lines in any format that we read, or a basket file.
    columns : dict, optional
        Such as ``{"order": "Ref"}``. By default, columns are found by their usual names.
    inventory, pods, stations, warehouse : path, optional
        The user's own stock, pods, stations and settings.
    points, pieces : path, optional
        For sorting, the user's own collection points and sequence of arrival.
    **options
        The other keys of ``lto import``, without ``out`` and ``track``.

    Returns
    -------
    instance
        For `solve` or `write_instance`.
    notes : list of str
        Sentences for the user: all that was chosen, left out or generated.
    """
    if (importer := load_problem(problem).import_orders) is None:
        raise InputError(f"the problem {problem!r} has no import: an export says too little")
    return importer(Path(file), options)


def write_instance(instance: AnyInstance, folder: Location) -> None:
    """Write an instance, replacing an earlier one but nothing else."""
    problem = load_problem(instance.problem)
    with replacing_folder(Path(folder), problem.instance_files) as draft:
        problem.write_instance(instance, draft)


def generate(size: str, *, seed: int = 0, problem: str = "pods", **overrides: Any) -> Any:
    """A random instance of a named size, such as ``"small-tight"``.

    For energy, `overrides` may be ``skus``, ``skus_per_pod`` and ``skew``.
    """
    chosen = load_problem(problem)
    for key in overrides.keys() - {*chosen.overrides}:
        raise InputError(f"{key}= has no meaning for the problem {problem!r}")
    return chosen.generate(size, validate(Settings, {"seed": seed}).seed, **overrides)


def solve(instance: AnyInstance, **options: Any) -> Result:
    """Plan an instance. Ctrl-C ends the search early, with the best plan so far.

    Parameters
    ----------
    instance
        From `read_instance` or `generate`.
    method : str, optional
        By default, the problem's best.
    time_limit : float, optional
        In seconds. By default 10, or none if `iterations` or `stall` is given.
    iterations, stall : int, optional
        Stop after so many iterations, or after so many in a row that improve nothing.
    seed : int, default 0
    workers : int, optional
        By default, every core.
    start : str, optional
        For pods, ``"empty"`` (the default) or ``"greedy"``. Other problems have their own.
    model : path, optional
        A model's JSON file. By default, the one that ships.
    candidates : int, default 16
        How many neighbourhoods ``method="enhanced"`` compares.
    regions : int, default 1
        Plan so many parts of the floor apart, then search across their borders.
    split : str, default "learned"
        How orders go to regions: ``"learned"`` or ``"random"``.
    multi_stop : bool, default True
        Whether a pod may go from one station straight to another.
    window : int, optional
        A longer horizon is planned so many periods at a time. By default 48 to 240, by the floor.
    keep : plan or path, optional
    keep_until : int, optional
        Re-plan: this plan stays as it is, up to and including this period.
    lookahead : int, default 120
        For sorting online: the pieces in sight.
    scenarios : int, optional
        For sorting and energy: the guesses of what is to come.
    """
    settings = validate(Settings, options)
    keep = settings.keep
    earlier = read_plan(instance, keep) if isinstance(keep, str | PathLike) else keep
    return Solver(instance.problem, settings).solve(instance, earlier=earlier)


def check(instance: AnyInstance, plan: Any) -> list[Fault]:
    """Every fault of a plan, found without a solver. The plan is valid if there are none."""
    return load_problem(instance.problem).check(instance, plan)


def read_plan(instance: AnyInstance, folder: Location) -> Any:
    """Read a plan for an instance, valid or not."""
    problem = load_problem(instance.problem)
    summary, version = _existing(folder) / SUMMARY, 1
    # Other planners' plans have no summary, or one of their own.
    with suppress(InputError):
        version = read_document(summary).get("format", version)
    check_format(version, problem.format, summary)
    return problem.read_plan(Path(folder))


def write_plan(result: Result, folder: Location) -> None:
    """Write a result's plan and summary, replacing an earlier plan but nothing else."""
    with drafting_plan(result, folder, {}):
        pass


@contextmanager
def drafting_plan(result: Result, folder: Location, notes: dict[str, str]) -> Iterator[Path]:
    """Yields the whole draft before it takes its place. `notes` are more keys of the summary."""
    problem = load_problem(result.problem)
    about = {k: v for k, v in vars(result).items() if k not in _NOT_IN_SUMMARY}
    with replacing_folder(Path(folder), (*problem.plan_files, SUMMARY, PROGRESS)) as draft:
        problem.write_plan(result.instance, result.plan, draft)
        steps = (step._replace(seconds=round(step.seconds, 3)) for step in result.history)
        write_table(draft / PROGRESS, Progress._fields, steps)
        summary = to_json({"format": problem.format, **about, **result.figures, **notes})
        (draft / SUMMARY).write_text(summary, encoding="utf-8")
        yield draft


def check_plan_folder(problem: str, folder: Path) -> None:
    """Refuse now what `write_plan` would refuse after the search."""
    check_replaceable(folder, (*load_problem(problem).plan_files, SUMMARY, PROGRESS))


def _existing(folder: Location) -> Path:
    if not Path(folder).is_dir():
        raise InputError(f"{folder}: no such folder")
    return Path(folder)
