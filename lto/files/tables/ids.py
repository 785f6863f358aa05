"""Ids, which stay text, and the apostrophes that guard them in a CSV file.

An apostrophe in front keeps a spreadsheet from running an id as a formula. One at either end
keeps a space there from being trimmed. An id that looks guarded already gets one more.
"""

import re
import unicodedata
from collections.abc import Collection
from dataclasses import dataclass
from itertools import filterfalse

from lto.files.tables.column import Column, quoted

_FRAGILE_START = re.compile(r"'*[=+\-@\s]")


def guarded(name: str) -> str:
    start = "'" if _FRAGILE_START.match(name) else ""
    return start + name + ("'" if name.rstrip("'")[-1:].isspace() else "")


def need_no_guard(names: Collection[str]) -> bool:
    ends = {name[:1] for name in names} | {name[-1:] for name in names}
    return "".join(ends).isalnum()


@dataclass(frozen=True)
class Ids:
    """A parser of a column of ids. An optional id is empty where its cell is."""

    unique: bool = False
    optional: bool = False

    def read(self, column: Column) -> list[str]:
        if not self.optional and "" in column.cells:
            raise column.error(column.cells.index(""), "the id is missing")
        text = "".join(column.cells)
        names = column.cells if text.isascii() and "'" not in text else column.map(_unguarded)
        if self.unique:
            _refuse_repeats(column, names)
        return names


@dataclass(frozen=True)
class KnownIds:
    names: Collection[str]
    listed_in: object
    unique: bool = False

    def read(self, column: Column) -> list[str]:
        names = Ids(self.unique).read(column)
        for name in filterfalse(self.names.__contains__, names):
            raise column.error(names.index(name), f"{quoted(name)} is not in {self.listed_in}")
        return names


identifier = Ids()
unique_identifier = Ids(unique=True)


def _unguarded(cell: str) -> str:
    if cell.startswith("'") and _FRAGILE_START.match(cell):
        cell = cell[1:]
    if cell.endswith("'") and cell.rstrip("'")[-1:].isspace():
        cell = cell[:-1]
    # Some systems store an accent apart from its letter, and nobody can see the difference.
    return unicodedata.normalize("NFC", cell)


def _refuse_repeats(column: Column, names: list[str]) -> None:
    first: dict[str, int] = {}
    for index, name in enumerate(names):
        if first.setdefault(name, index) != index:
            earlier = column.rows[first[name]]
            raise column.error(index, f"{quoted(name)} is repeated from row {earlier}")
