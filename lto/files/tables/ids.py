"""Ids, which stay text, and the apostrophes that escape them in a CSV file.

An apostrophe in front keeps a spreadsheet from running an id as a formula. One at either end
keeps a space there from being trimmed. An id that looks escaped already gets one more.
"""

import re
import unicodedata
from collections.abc import Collection
from dataclasses import dataclass

from lto.files.tables.column import Column, quoted

_FORMULA_OR_SPACE_AT_START = re.compile(r"'*[=+\-@\s]")


@dataclass(frozen=True)
class Ids:
    """A parser of a column of ids, for `read_table`. It gives each cell as a str.

    Ids are text, so ``007`` and ``7`` differ, as do ``a`` and ``A``. The apostrophes with which
    `write_table` escapes an id are dropped. `lto.kit.identifier` is this parser with the defaults.

    Parameters
    ----------
    unique
        Whether to refuse an id that stands in two rows.
    optional
        Whether to accept an empty cell, as an empty id.
    """

    unique: bool = False
    optional: bool = False

    def read(self, column: Column) -> list[str]:
        """The id in every cell."""
        if not self.optional and "" in column.cells:
            raise column.error(column.cells.index(""), "the id is missing")

        # Most columns need no change, which is quick to see for all cells at once.
        all_text = "".join(column.cells)
        is_plain = all_text.isascii() and "'" not in all_text
        ids = column.cells if is_plain else column.map(_parse_id)

        if self.unique:
            _refuse_repeats(column, ids)
        return ids


@dataclass(frozen=True)
class KnownIds:
    """A parser of a column of ids that refer to another table.

    Parameters
    ----------
    names
        The ids that are allowed.
    listed_in
        What a message calls the place that lists them, such as ``pods.csv``.
    unique
        Whether to refuse an id that stands in two rows.
    """

    names: Collection[str]
    listed_in: object
    unique: bool = False

    def read(self, column: Column) -> list[str]:
        """The id in every cell."""
        ids = Ids(unique=self.unique).read(column)
        known = self.names
        for name in ids:
            if name not in known:
                raise column.error(ids.index(name), f"{quoted(name)} is not in {self.listed_in}")
        return ids


identifier = Ids()
"""Parses a column of ids as str, and refuses an empty cell."""

unique_identifier = Ids(unique=True)
"""Like `identifier`, but also refuses an id that stands in two rows."""


def escape_id(name: str) -> str:
    """An id as it is written to a CSV file, with the apostrophes that it needs."""
    before = "'" if _FORMULA_OR_SPACE_AT_START.match(name) else ""
    after = "'" if _has_space_at_end(name) else ""
    return before + name + after


def need_no_escape(names: Collection[str]) -> bool:
    """A quick test of many ids. If it holds, `escape_id` would change none of them."""
    first_characters = {name[:1] for name in names}
    last_characters = {name[-1:] for name in names}
    return "".join(first_characters | last_characters).isalnum()


def _parse_id(cell: str) -> str:
    """The reverse of `escape_id`."""
    if cell.startswith("'") and _FORMULA_OR_SPACE_AT_START.match(cell):
        cell = cell.removeprefix("'")
    if cell.endswith("'") and _has_space_at_end(cell):
        cell = cell.removesuffix("'")
    # Some systems store an accent apart from its letter, and nobody can see the difference.
    return unicodedata.normalize("NFC", cell)


def _has_space_at_end(text: str) -> bool:
    """Apostrophes after the space don't count."""
    return text.rstrip("'")[-1:].isspace()


def _refuse_repeats(column: Column, ids: list[str]) -> None:
    first_index: dict[str, int] = {}
    for index, name in enumerate(ids):
        if name in first_index:
            earlier_row = column.rows[first_index[name]]
            raise column.error(index, f"{quoted(name)} is repeated from row {earlier_row}")
        first_index[name] = index
