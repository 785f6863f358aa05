"""Tables whose rows are named tuples of ids and whole numbers, as those of a plan are.

In both directions, `files` gives the named tuple class of each file's rows, by the file's name. Its
fields are the columns, and each is a str or an int.
"""

from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any

from lto.files.tables.column import Parser
from lto.files.tables.ids import identifier
from lto.files.tables.numbers import whole
from lto.files.tables.table import read_table, write_table

_PARSERS: dict[type, Parser] = {str: identifier, int: whole}


def read_records(folder: Path, files: Mapping[str, Any]) -> Iterator[tuple[Any, ...]]:
    """For each of the `files` in turn, a tuple of all its rows."""
    for file, row_class in files.items():
        field_types = row_class.__annotations__
        columns = {name: _PARSERS[field_type] for name, field_type in field_types.items()}
        yield tuple(row_class(*values) for values in read_table(folder / file, columns))


def write_records(folder: Path, files: Mapping[str, Any], plan: object) -> None:
    """Write each of the plan's attributes to one of the `files`, which are in the same order."""
    for (file, row_class), rows in zip(files.items(), vars(plan).values(), strict=True):
        write_table(folder / file, row_class._fields, rows)


def rows_by_id(things: Mapping[str, tuple[Any, ...]]) -> Iterator[tuple[Any, ...]]:
    """A row for each of some named tuples: its id, and then its fields."""
    return ((name, *fields) for name, fields in things.items())
