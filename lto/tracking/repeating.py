"""The inputs of a tracked run, and the command that repeats it from its own files."""

import json
import shlex
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any

from lto.keys import spread_problem_keys
from lto.launching.sources import Source
from lto.problems import load_problem
from lto.tracking.client import Record
from lto.tracking.models import FOLDER_IN_RUN, ModelFile

SCRIPT = "repeat.sh"
_OUT = "again"
_NOT_REPEATED = ("parallel", "track")


def store_model(record: Record, file: ModelFile, folder: str = FOLDER_IN_RUN) -> str:
    """Like the next function, this returns the place in the run."""
    record.write(lambda parcel: (parcel / file.name).write_bytes(file.content), folder)
    return f"{folder}/{file.name}"


def store_instances(record: Record, root: Path, found: list[Source]) -> str:
    """They keep their names, even one that is itself the `root`."""
    names = load_problem(found[0].problem).instance_files
    place = f"instances/{root.resolve().name}"
    record.files((s.folder / name for s in found if s.folder for name in names), root, place)
    return place


def store_command(record: Record, stage: str, config: Any, *folders: str, **stored: object) -> None:
    """`folders` and `stored` are the command's inputs, as places in the run."""
    values = spread_problem_keys(config) | {"out": _OUT} | stored
    if "problem" in values:
        values["problem"] = config.problem.name
    overrides = _overrides({key: v for key, v in values.items() if key not in _NOT_REPEATED})
    line = f'{shlex.join(("lto", stage, *folders, *overrides))} "$@"'
    script = f'cd "$(dirname "$0")" || exit\n{line}\n'.encode(errors="surrogateescape")
    record.write(lambda parcel: (parcel / SCRIPT).write_bytes(script))


def _overrides(values: Mapping[str, object], prefix: str = "") -> Iterator[str]:
    for key, value in values.items():
        if isinstance(value, dict):
            yield from _overrides(value, f"{prefix}{key}.")
        elif isinstance(value, str | Path) and value != "null":
            yield f"{prefix}{key}={value}"
        else:
            yield f"{prefix}{key}={json.dumps(value, separators=(',', ':'))}"
