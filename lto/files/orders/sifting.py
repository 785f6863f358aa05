"""Leaving rows out, and saying how many and why."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import replace
from itertools import compress
from operator import not_

from lto.files.tables.body import Body
from lto.files.tables.column import Column
from lto.files.tables.ids import Ids
from lto.files.tables.numbers import PIECE_UNITS, is_ambiguous, readings, whole
from lto.words import counted

_EXAMPLES = 3
_LONGEST_ID = 1_000
# How some systems keep a spreadsheet from dropping an id's zeros.
_TEXT_FORMULA = re.compile(r'="([^"]*)"')
_NO_VALUE = {"-", "n/a", "#n/a", "na", "nan", "nat", "null", "none", "\\n", "0000-00-00"}


class Sieve:
    """The rows that are still in, as columns."""

    def __init__(self, body: Body, notes: list[str]) -> None:
        self.columns, self._notes = dict(body.columns), notes
        self.left_out: list[str] = []
        for kind, rows in body.skipped.items():
            notes.append(f"Skipped {counted(len(rows), 'row')}: {kind} ({_examples(rows)}).")

    def __len__(self) -> int:
        return len(next(iter(self.columns.values())).rows)

    def drop(self, reason: str, flags: Iterable[object]) -> None:
        dropped = list(map(bool, flags))
        if not any(dropped):
            return
        rows, kept = next(iter(self.columns.values())).rows, list(map(not_, dropped))
        gone, rest = list(compress(rows, dropped)), list(compress(rows, kept))
        self.left_out.append(f"{counted(len(gone), 'row')} {reason} ({_examples(gone)})")
        self._notes.append(f"Left out {self.left_out[-1]}.")
        self.columns = {
            role: replace(column, cells=list(compress(column.cells, kept)), rows=rest)
            for role, column in self.columns.items()
        }

    def drop_empty(self, role: str, what: str) -> None:
        self.drop(f"without {what}", map(not_, self.columns[role].cells))

    def ids(self, role: str) -> list[str]:
        column = self.columns[role]
        if max(map(len, column.cells), default=0) > _LONGEST_ID:
            index = next(k for k, cell in enumerate(column.cells) if len(cell) > _LONGEST_ID)
            raise column.error(index, f"the id is past the limit of {_LONGEST_ID:,} characters")
        if '="' in "".join(column.cells):
            column = replace(column, cells=column.map(_unwrapped))
        return Ids(optional=True).read(column)

    def positive_quantities(self, negative: str) -> list[int]:
        """The quantities, once the rows that have none to pick are left out."""
        self.drop_empty("quantity", "a quantity")
        units = whole.read(self.columns["quantity"])
        quantities = [int(value or 0) for value in units]
        self._note_settled_doubt(self.columns["quantity"], quantities)
        self.drop(negative, (value < 0 for value in quantities))
        self.drop("with a quantity of 0", (value == 0 for value in quantities if value >= 0))
        return [value for value in quantities if value > 0]

    def _note_settled_doubt(self, column: Column, values: list[int]) -> None:
        doubtful = (cell for cell in column.distinct if is_ambiguous(readings(cell, PIECE_UNITS)))
        if cell := next(doubtful, None):
            value = values[column.cells.index(cell)]
            self._notes.append(f"Read {cell!r} as {value}; decimal= sets the decimal mark.")


def without_placeholders(column: Column) -> Column:
    """Cells such as NULL become empty. That suits dates and numbers, and never ids."""
    return replace(column, cells=column.map(lambda c: "" if c.lower() in _NO_VALUE else c))


def _unwrapped(cell: str) -> str:
    return formula[1].strip() or cell if (formula := _TEXT_FORMULA.fullmatch(cell)) else cell


def _examples(rows: Sequence[int]) -> str:
    listed = ", ".join(map(str, rows[:_EXAMPLES]))
    return f"row{'s' * (len(rows) > 1)} {listed}{' and more' * (len(rows) > _EXAMPLES)}"
