"""Leaving rows out, and saying how many and why."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import replace
from itertools import compress
from operator import not_

from lto.files.tables.body import Body
from lto.files.tables.column import Column
from lto.files.tables.ids import Ids
from lto.files.tables.numbers import PIECE_UNITS, is_ambiguous, values_by_mark, whole
from lto.words import counted

_ROWS_LISTED = 3
_LONGEST_ID = 1_000
# Some systems write ="007", to keep a spreadsheet from dropping an id's zeros.
_TEXT_FORMULA = re.compile(r'="(?P<text>[^"]*)"')


class RowFilter:
    """The rows of a table that are still in. Every row that goes is counted in the `notes`.

    Attributes
    ----------
    columns
        By role: the cells of the remaining rows.
    left_out
        A phrase for each reason so far, such as "1 row without a SKU (row 4)".
    """

    def __init__(self, body: Body, notes: list[str]) -> None:
        self.columns = dict(body.columns)
        self.left_out: list[str] = []
        self._notes = notes
        for kind, rows in body.skipped.items():
            notes.append(f"Skipped {counted(len(rows), 'row')}: {kind} ({_first_rows(rows)}).")

    def __len__(self) -> int:
        return len(self._row_numbers)

    def drop(self, reason: str, flags: Iterable[bool]) -> None:
        """Leave out each remaining row whose flag is set. `reason` follows "2 rows" in the note."""
        is_dropped = list(flags)
        if not any(is_dropped):
            return
        is_kept = list(map(not_, is_dropped))
        dropped_rows = list(compress(self._row_numbers, is_dropped))
        kept_rows = list(compress(self._row_numbers, is_kept))

        phrase = f"{counted(len(dropped_rows), 'row')} {reason} ({_first_rows(dropped_rows)})"
        self.left_out.append(phrase)
        self._notes.append(f"Left out {phrase}.")
        self.columns = {
            role: replace(column, cells=list(compress(column.cells, is_kept)), rows=kept_rows)
            for role, column in self.columns.items()
        }

    def drop_empty(self, role: str, what: str) -> None:
        """Leave out the rows with no cell for a role. The note calls it `what`, such as "a SKU"."""
        self.drop(f"without {what}", map(not_, self.columns[role].cells))

    def ids(self, role: str) -> list[str]:
        """The remaining cells of a role as ids. An empty cell is an empty id."""
        column = self.columns[role]
        if max(map(len, column.cells), default=0) > _LONGEST_ID:
            too_long = (index for index, cell in enumerate(column.cells) if len(cell) > _LONGEST_ID)
            message = f"the id is past the limit of {_LONGEST_ID:,} characters"
            raise column.error(next(too_long), message)
        if '="' in "".join(column.cells):
            column = replace(column, cells=column.map(_without_text_formula))
        return Ids(optional=True).read(column)

    def positive_quantities(self, negative: str) -> list[int]:
        """Leave out the rows whose quantity is missing, negative or 0, and return that of the rest.

        `negative` is the reason that the note gives for the negative ones.
        """
        self.drop_empty("quantity", "a quantity")
        column = self.columns["quantity"]
        quantities = [int(value or 0) for value in whole.read(column)]
        self._note_ambiguous_quantity(column, quantities)

        self.drop(negative, (quantity < 0 for quantity in quantities))
        remaining = [quantity for quantity in quantities if quantity >= 0]
        self.drop("with a quantity of 0", map(not_, remaining))
        return [quantity for quantity in remaining if quantity > 0]

    @property
    def _row_numbers(self) -> Sequence[int]:
        any_column = next(iter(self.columns.values()))
        return any_column.rows

    def _note_ambiguous_quantity(self, column: Column, quantities: list[int]) -> None:
        """Say how the first cell such as 1,234 was read."""
        for cell in column.distinct:
            if is_ambiguous(values_by_mark(cell, PIECE_UNITS)):
                quantity = quantities[column.cells.index(cell)]
                self._notes.append(f"Read {cell!r} as {quantity}; decimal= sets the decimal mark.")
                return


def _without_text_formula(cell: str) -> str:
    formula = _TEXT_FORMULA.fullmatch(cell)
    text = formula["text"].strip() if formula else ""
    return text or cell


def _first_rows(numbers: Sequence[int]) -> str:
    """Such as "row 4", or "rows 4, 7, 9 and more"."""
    noun = "rows" if len(numbers) > 1 else "row"
    listed = ", ".join(map(str, numbers[:_ROWS_LISTED]))
    ending = " and more" if len(numbers) > _ROWS_LISTED else ""
    return f"{noun} {listed}{ending}"
