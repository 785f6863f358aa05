"""The inputs of a tracked run, and the script that repeats it from its own files.

A *place* is the path of a file or a folder among the files of a run.
"""

import json
import shlex
from collections.abc import Iterable
from pathlib import Path
from typing import TYPE_CHECKING

from lto.problems import load_problem
from lto.tracking.client import Record
from lto.tracking.models import FOLDER_IN_RUN, ModelFile
from lto.tracking.parameters import dotted, key_values

if TYPE_CHECKING:
    from _typeshed import DataclassInstance

SCRIPT = "repeat.sh"
# The folder, beside the script, that the repetition writes to.
REPEATED_OUT = "again"
# These say how a run was made, and have no bearing on its result.
_NOT_REPEATED = ("parallel", "track")


def store_model(record: Record, file: ModelFile, folder: str = FOLDER_IN_RUN) -> str:
    """Store a model's file in a `folder` of the run, and return its place."""
    record.write(lambda staging: (staging / file.name).write_bytes(file.content), folder)
    return f"{folder}/{file.name}"


def store_instances(record: Record, problem: str, root: Path, folders: Iterable[Path]) -> str:
    """Store the instances in `folders`, which lie in `root`, and return the place of `root`.

    They keep their names, even one that is itself the `root`.
    """
    names = load_problem(problem).instance_files
    place = f"instances/{root.resolve().name}"
    record.files((folder / name for folder in folders for name in names), root, place)
    return place


def store_command(
    record: Record, stage: str, config: "DataclassInstance", *arguments: str, **places: str | None
) -> None:
    """Store the script that runs a command again, with every key's value.

    Parameters
    ----------
    record
        The run.
    stage, config
        The command and its keys.
    *arguments
        The places of the inputs that come before the keys, such as the instance of ``lto solve``.
    **places
        By key: the place that takes over from the path that the user gave.
    """
    values = key_values(config) | {"out": REPEATED_OUT} | places
    for key in _NOT_REPEATED:
        values.pop(key, None)
    # Its name chooses the whole config group.
    problem = values.get("problem")
    if isinstance(problem, dict):
        values["problem"] = problem["name"]

    overrides = [f"{key}={_spell(value)}" for key, value in dotted(values)]
    command = shlex.join(("lto", stage, *arguments, *overrides))
    script = f'cd "$(dirname "$0")" || exit\n{command} "$@"\n'.encode(errors="surrogateescape")
    record.write(lambda staging: (staging / SCRIPT).write_bytes(script))


def _spell(value: object) -> str:
    """The value as a user types it. Only quotes tell the text ``null`` from no value."""
    if isinstance(value, str | Path) and value != "null":
        return str(value)
    return json.dumps(value, separators=(",", ":"))
