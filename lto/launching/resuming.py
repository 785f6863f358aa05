"""Telling whether finished work was made from the inputs that are wanted now."""

import hashlib
from contextlib import suppress
from dataclasses import fields
from pathlib import Path
from typing import Any

from lto.errors import InputError
from lto.files.documents import read_document
from lto.files.tables.numbers import count, number
from lto.files.tables.table import read_table
from lto.plan_folders import PROGRESS, SUMMARY, drafting_plan
from lto.problems import load_problem
from lto.problems.base import AnyInstance
from lto.runtime.monitor import Progress
from lto.solving import AnyResult, Result
from lto.tracking.client import Record

KEY = "inputs"
_STEP_COLUMNS = {"iteration": count, "seconds": number, "objective": number}


def digest(*inputs: object) -> str:
    """Of plain data, all of which shows in its `repr`."""
    return hashlib.sha256(repr(inputs).encode()).hexdigest()[:32]


def write_result(result: AnyResult, folder: Path, inputs: str, record: Record) -> None:
    """The receipt is part of the summary, so one step finishes both the plan and its run."""
    receipt = {} if result.stopped_by == "interrupt" else {KEY: inputs}
    with drafting_plan(result, folder, receipt) as draft:
        record.result(result, draft)
        record.finishes_with(folder / SUMMARY, inputs)


def read_result(instance: AnyInstance, folder: Path, inputs: str) -> AnyResult | None:
    """None unless the folder holds a finished plan of these inputs, as it was written."""
    problem = load_problem(instance.problem)
    with suppress(InputError, KeyError):
        summary = read_document(folder / SUMMARY, problem.format)
        if summary.pop(KEY) == inputs:
            plan = problem.read_plan(folder)
            is_valid = not problem.check(instance, plan)
            if is_valid and problem.objective(instance, plan) == summary["objective"]:
                return _result(summary, instance=instance, plan=plan, history=_history(folder))
    return None


def _result(summary: dict[str, Any], **parts: Any) -> AnyResult:
    names = {field.name for field in fields(Result)} - {"figures", *parts}
    about = {name: summary.pop(name) for name in names}
    return Result(**about, **parts, figures=summary)


def _history(folder: Path) -> tuple[Progress, ...]:
    rows = read_table(folder / PROGRESS, _STEP_COLUMNS)
    return tuple(Progress(*row) for row in rows)
