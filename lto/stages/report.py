"""``lto report``: draw a plan as a page, and write its pick lists."""

from dataclasses import dataclass
from importlib import import_module
from pathlib import Path
from typing import NamedTuple, cast

from pydantic import with_config

from lto import api
from lto.errors import BROKEN_RULE, InputError
from lto.files.documents import STRICT
from lto.files.output.atomic import check_own_file, replacing_files, starts_with
from lto.files.output.printed_sheets import is_as_written, write_workbook
from lto.launching.terminal import show_faults
from lto.notes import note
from lto.plan_folders import PROGRESS, SUMMARY
from lto.problems import load_problem
from lto.problems.base import AnyInstance
from lto.reporting.page import PAGE_START, render_page
from lto.reporting.parts import Reporter
from lto.reporting.search import Search, read_search
from lto.reporting.wording import clock_from

PAGE = "report.html"
WORKBOOK = "pick-lists.xlsx"


@with_config(STRICT)
@dataclass(frozen=True)
class Config:
    """The keys that ``conf/report.yaml`` describes."""

    out: Path
    start: str | None


class _Destinations(NamedTuple):
    """The two files of a report, which lie in one folder."""

    page: Path
    workbook: Path


def run(config: Config, instance_folder: Path, plan_folder: Path) -> int:
    """Write the report of a valid plan, or print the faults of another. Returns the exit status."""
    clock = clock_from(config.start)
    page, workbook = _destinations(config.out)
    check_own_file(page, starts_with(PAGE_START), "a report")
    check_own_file(workbook, is_as_written, "a pick list as lto wrote it")

    instance = api.read_instance(instance_folder)
    plan = api.read_plan(instance, plan_folder)
    if faults := api.check(instance, plan):
        show_faults(faults)
        return BROKEN_RULE

    reporter = _reporter(instance.problem)
    note(f"Drawing the plan for {instance}.")
    report = reporter.report(instance, plan, clock)
    search = _search_behind(instance, plan, plan_folder)
    html = render_page(report, search, clock, instance_folder.resolve().name, workbook.name)
    with replacing_files(page.parent, (page.name, workbook.name)) as draft:
        (draft / page.name).write_bytes(html.encode(errors="backslashreplace"))
        write_workbook(draft / workbook.name, "Pick list", report.sheets)
    print(f"Wrote {page}, which opens in a browser, and {workbook}.")

    if _lies_in(page, instance_folder) or _lies_in(page, plan_folder):
        note("While an instance or a plan holds a report, lto refuses to replace that folder.")
    return 0


def _destinations(out: Path) -> _Destinations:
    suffix = out.suffix.lower()
    if suffix in (".html", ".htm") and not out.is_dir():
        return _Destinations(page=out, workbook=out.with_name(f"{out.stem}-{WORKBOOK}"))
    if suffix in (".xlsx", ".pdf") and not out.is_dir():
        raise InputError(f"{out}: out= is a folder, or a page whose name ends in .html")
    return _Destinations(page=out / PAGE, workbook=out / WORKBOOK)


def _reporter(problem: str) -> Reporter:
    module = load_problem(problem).reporter
    if module is None:
        raise InputError(f"the problem {problem!r} has no report")
    return cast(Reporter, import_module(module))


def _search_behind(instance: AnyInstance, plan: object, folder: Path) -> Search:
    """What the plan's folder says of its search, as far as that agrees with the plan itself."""
    problem = load_problem(instance.problem)
    measured = {"objective": problem.objective(instance, plan), **problem.figures(instance, plan)}
    return read_search(folder / SUMMARY, folder / PROGRESS, measured, note)


def _lies_in(file: Path, folder: Path) -> bool:
    return file.resolve().is_relative_to(folder.resolve())
