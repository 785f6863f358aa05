"""``lto report``"""

from dataclasses import dataclass
from importlib import import_module
from pathlib import Path
from typing import Any, cast

from pydantic import with_config

from lto import api
from lto.errors import BROKEN_RULE, InputError
from lto.files.documents import STRICT
from lto.files.output.atomic import check_own_file, replacing_files, starts_with
from lto.files.output.printed_sheets import is_as_written, write_workbook
from lto.launching.terminal import note, show_faults
from lto.plan_folders import PROGRESS, SUMMARY
from lto.problems import load_problem
from lto.problems.base import AnyInstance
from lto.reporting.page import PAGE_START, render_page
from lto.reporting.parts import Reporter
from lto.reporting.search import Search, read_search
from lto.reporting.wording import clock_from

PAGE, WORKBOOK = "report.html", "pick-lists.xlsx"


@with_config(STRICT)
@dataclass(frozen=True)
class Config:
    out: Path
    start: str | None


def run(config: Config, instance_folder: Path, plan_folder: Path) -> int:
    clock, (page, workbook) = clock_from(config.start), _destinations(config.out)
    instance = api.read_instance(instance_folder)
    plan = api.read_plan(instance, plan_folder)
    if faults := api.check(instance, plan):
        show_faults(faults)
        return BROKEN_RULE
    if (module := load_problem(instance.problem).reporter) is None:
        raise InputError(f"the problem {instance.problem!r} has no report")
    note(f"Drawing the plan for {instance}.")
    reporter = cast(Reporter, import_module(module))
    report, search = reporter.report(instance, plan, clock), _search(instance, plan, plan_folder)
    html = render_page(report, search, clock, instance_folder.resolve().name, workbook.name)
    with replacing_files(page.parent, (page.name, workbook.name)) as draft:
        (draft / page.name).write_bytes(html.encode(errors="backslashreplace"))
        write_workbook(draft / workbook.name, "Pick list", report.sheets)
    print(f"Wrote {page}, which opens in a browser, and {workbook}.")
    if any(
        page.resolve().is_relative_to(held.resolve()) for held in (instance_folder, plan_folder)
    ):
        note("While an instance or a plan holds a report, lto refuses to replace that folder.")
    return 0


def _destinations(out: Path) -> tuple[Path, Path]:
    page, workbook = out / PAGE, out / WORKBOOK
    if out.suffix.lower() in (".html", ".htm") and not out.is_dir():
        page, workbook = out, out.with_name(f"{out.stem}-{WORKBOOK}")
    elif out.suffix.lower() in (".xlsx", ".pdf") and not out.is_dir():
        raise InputError(f"{out}: out= is a folder, or a page whose name ends in .html")
    check_own_file(page, starts_with(PAGE_START), "a report")
    check_own_file(workbook, is_as_written, "a pick list as lto wrote it")
    return page, workbook


def _search(instance: AnyInstance, plan: Any, folder: Path) -> Search:
    problem = load_problem(instance.problem)
    measured = {"objective": problem.objective(instance, plan), **problem.figures(instance, plan)}
    return read_search(folder / SUMMARY, folder / PROGRESS, measured, note)
