"""Tables whose rows are named tuples of ids and whole numbers, as those of a plan are."""

from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any

from lto.files.tables.column import Parser
from lto.files.tables.ids import identifier
from lto.files.tables.numbers import whole
from lto.files.tables.table import read_table, write_table

_PARSERS: dict[type, Parser] = {str: identifier, int: whole}


def read_records(folder: Path, files: Mapping[str, Any]) -> Iterator[tuple[Any, ...]]:
    """The rows of each file. `files` gives their type."""
    for file, kind in files.items():
        columns = {name: _PARSERS[it] for name, it in kind.__annotations__.items()}
        yield tuple(kind(*row) for row in read_table(folder / file, columns))


def write_records(folder: Path, files: Mapping[str, Any], plan: object) -> None:
    """A file for each of the plan's attributes, in turn."""
    for (file, kind), rows in zip(files.items(), vars(plan).values(), strict=True):
        write_table(folder / file, kind._fields, rows)


def rows_by_id(things: Mapping[str, tuple[Any, ...]]) -> Iterator[tuple[Any, ...]]:
    return ((name, *thing) for name, thing in things.items())
