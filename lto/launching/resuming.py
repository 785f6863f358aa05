"""Telling whether finished work was made from the inputs that are wanted now.

A finished plan or model holds a *digest* of its inputs: a hash of their `repr`. Users' folders
outlive a release, so that text is a file format. If it changes, all their work is done again.
"""

import hashlib
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import fields, replace
from pathlib import Path
from typing import Any

from lto.errors import InputError
from lto.files.documents import read_document
from lto.files.tables.numbers import count, number
from lto.files.tables.table import read_table
from lto.learn.model import Model
from lto.plan_folders import PROGRESS, SUMMARY, SUMMARY_FIELDS, drafting_plan, recorded_changes
from lto.problems import load_problem
from lto.problems.base import AnyInstance
from lto.runtime.monitor import Progress
from lto.runtime.plugins import NO_PLUGINS, Plugins
from lto.solving import AnyResult, Result, Settings
from lto.tracking.client import Record
from lto.tracking.parameters import key_values
from lto.what_if import WAREHOUSE

# The digest's name in a plan's summary, and among a model's notes on its training.
DIGEST_KEY = "inputs"
_DIGEST_LENGTH = 32
# The first release had none of these keys. They count only where they differ from their defaults.
_LATER_GROUPS = ("search", "anneal", "warehouse", "plugins")
_PROGRESS_COLUMNS = {"iteration": count, "seconds": number, "objective": number}


def digest_of_solve(
    instance_digest: str,
    settings: Settings,
    model: Model,
    plans: Mapping[str, object],
    plugins: Plugins = NO_PLUGINS,
) -> str:
    """The digest of all that decides a plan.

    Its text is the `repr` of this tuple::

        (instance_digest, {"method": "lto", "time_limit": 6.0, ...}, model.terms, plan)

    The dictionary has the first release's keys that bear on the search, in the sequence of their
    declarations: the common ones, and then those of all the problems that ship, whichever is
    solved. So adding or moving a key changes the text, as does renaming a class or a field of an
    instance, a plan or a model's term. Later keys follow, if they are set. A test holds the text
    to the first release's.

    Parameters
    ----------
    instance_digest
        From `digest_of_instance`. It is slow to make, and many solves share an instance.
    settings
        With the method named, and a value for each of those keys. One that holds a plan has its
        own name for a value. The model's path is taken as None: a copy of a model is as good.
        The start must be `Solver.recorded_start`, as None stands for the first release's default.
    model
        The model itself.
    plans
        By key: the plans that the solve starts from. If there are none, the tuple ends in None.
    plugins
        Their text counts, and not their paths.
    """
    keys = key_values(replace(settings, model=None))
    for group in _LATER_GROUPS:
        del keys[group]
    for key, value in sorted(settings.changed().items()):
        if key.startswith(_LATER_GROUPS):
            keys[key] = value
    if plugins.code:
        keys["plugins"] = digest_of_plugins(plugins)
    earlier_plans = list(plans.values()) or [None]
    return digest_of(instance_digest, keys, model.terms, *earlier_plans)


def digest_of_plugins(plugins: Plugins) -> str:
    """The digest of the plugins' text."""
    return digest_of(*plugins.code.values())


def digest_of_instance(instance: Any) -> str:
    """The digest of an instance's fields, without what it has worked out and cached."""
    return digest_of({field.name: getattr(instance, field.name) for field in fields(instance)})


def write_result(result: AnyResult, folder: Path, digest: str, record: Record) -> None:
    """Write and track a result, and mark it as finished unless Ctrl-C cut its search short.

    The `digest` is part of the summary, so one step finishes both the plan and its run.
    """
    notes = {} if result.stopped_by == "interrupt" else {DIGEST_KEY: digest}
    with drafting_plan(result, folder, notes) as draft:
        record.result(result, draft)
        record.finishes_with(folder / SUMMARY, digest)


def read_result(instance: AnyInstance, folder: Path, digest: str) -> AnyResult | None:
    """The result in a folder, if it is finished, has this `digest`, and is as it was written."""
    problem = load_problem(instance.problem)
    with suppress(InputError, KeyError):
        changes = recorded_changes(problem, folder)
        summary = read_document(folder / SUMMARY)
        if summary.pop(DIGEST_KEY) != digest:
            return None
        plan = problem.read_plan(folder)
        faults = problem.check(instance, plan)
        if faults or problem.objective(instance, plan) != summary["objective"]:
            return None

        # What is left of the summary, after the result's own fields, are its figures.
        own_fields = {name: summary.pop(name) for name in SUMMARY_FIELDS}
        del summary["format"]
        summary.pop(WAREHOUSE, None)
        history = _read_history(folder)
        return Result(
            **own_fields,
            figures=summary,
            instance=instance,
            plan=plan,
            history=history,
            warehouse=changes,
        )
    return None


def digest_of(*inputs: object) -> str:
    """The digest of plain data, all of which shows in its `repr`."""
    return hashlib.sha256(repr(inputs).encode()).hexdigest()[:_DIGEST_LENGTH]


def _read_history(folder: Path) -> tuple[Progress, ...]:
    return tuple(
        Progress(iteration=iteration, seconds=seconds, objective=objective)
        for iteration, seconds, objective in read_table(folder / PROGRESS, _PROGRESS_COLUMNS)
    )
