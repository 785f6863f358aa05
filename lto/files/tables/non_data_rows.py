"""Rows that hold no data: totals, units, comments, lines of dashes and repeated headers."""

import re
from collections import Counter
from collections.abc import Sequence
from math import isclose

from lto.files.tables.grid import Row, filled_cells
from lto.files.tables.headers import name_key
from lto.files.tables.numbers import LENGTH_UNITS, PIECE_UNITS, is_number, values_by_mark

# The kinds of such rows, as the notes of an import call them.
EMPTY = "empty rows"
REPEATED_HEADER = "repeated headers"
TOTAL = "totals"
COMMENT = "comments"
UNITS = "rows of units"

_TOTAL_WORDS = (
    r"(grand |sub-? ?)?(totals?|totale|totaal|totaux)( general| général)?|sum|summe|gesamt(summe)?"
    r"|(gesamt)?ergebnis|zwischensumme|razem|suma|итого|всего|合计|合計|总计|합계"
)
_TOTAL_ALONE = re.compile(rf"\W*({_TOTAL_WORDS})\W*", re.IGNORECASE)
_TOTAL_AT_EITHER_END = re.compile(
    rf"^\W*({_TOTAL_WORDS})([\s:]|$)|\s({_TOTAL_WORDS})\W*$", re.IGNORECASE
)
# Besides comments proper: a Markdown fence, DOS's end of file, and the footers of reports.
_COMMENT_START = re.compile(
    r"# |#$|```|\x1a|\(?\d+ (rows?|records?)\b|end of (report|file)", re.IGNORECASE
)
_DASHES = re.compile(r"[-=_:+ ]+")
_UNIT_KEYS = {"", "s", "id", "text", "period", "periods", *LENGTH_UNITS, *PIECE_UNITS}

_SUM_TOLERANCE = 1e-4
# Below fewer rows, one column may add up by chance, so all of them must.
_FEWEST_ROWS_FOR_ONE_SUM = 3


def non_data_kind(row: Row, header_names: Row, required: Sequence[int]) -> str | None:
    """Which of the kinds above a row is, or None if it is data.

    `required` are the positions of the columns that every row of data fills.
    """
    cells = [cell.strip() for cell in row]
    filled = filled_cells(cells)
    if all(_DASHES.fullmatch(cell) for cell in filled):
        return EMPTY
    if all(name_key(cells[position]) == name_key(header_names[position]) for position in required):
        return REPEATED_HEADER
    if _is_total(cells, required):
        return TOTAL
    if is_comment(filled):
        return COMMENT
    if _gives_units(cells, required):
        return UNITS
    return None


def is_comment(filled: Row) -> bool:
    """Whether a row is a comment or a footer, given those of its cells that aren't empty."""
    return len(filled) == 1 and bool(_COMMENT_START.match(filled[0]))


def ends_in_total(columns: list[list[str]]) -> bool:
    """Whether the last row, though it lacks no cell, is called a total and adds up its columns.

    A station may really be called Total, and then its numbers are not sums.
    """
    first_column = columns[0]
    rows_above = len(first_column) - 1
    if rows_above < 1 or not _TOTAL_ALONE.fullmatch(first_column[-1]):
        return False

    figures = [column for column in columns if not _is_label(column[-1])]
    if not all(is_number(column[-1]) for column in figures):
        return False

    nonzero = [column for column in figures if any(values_by_mark(column[-1]).values())]
    are_sums = [_ends_in_sum(column) for column in nonzero]
    return any(are_sums) and (all(are_sums) or rows_above >= _FEWEST_ROWS_FOR_ONE_SUM)


def _is_total(cells: Row, required: Sequence[int]) -> bool:
    """A product may be called Total too, but then a required cell before it is filled."""
    if not any(cells[position] in ("", "-") for position in required):
        return False
    label = filled_cells(cells)[0]
    if not _TOTAL_AT_EITHER_END.search(label):
        return False
    return bool(_TOTAL_ALONE.fullmatch(label)) or label == cells[0]


def _gives_units(cells: Row, required: Sequence[int]) -> bool:
    """Whether a row has no id, and nothing but units such as ``[pcs]``."""
    id_position = required[0]
    if name_key(cells[id_position]):
        return False
    keys = [name_key(cell) for cell in filled_cells(cells)]
    return any(keys) and _UNIT_KEYS.issuperset(keys)


def _is_label(cell: str) -> bool:
    return cell.lower() in ("", "-", "all") or bool(_TOTAL_ALONE.fullmatch(cell))


def _ends_in_sum(column: list[str]) -> bool:
    """Whether the last cell is the sum of the others, under either decimal mark."""
    above = [(values_by_mark(cell), times) for cell, times in Counter(column[:-1]).items()]
    for mark, stated in values_by_mark(column[-1]).items():
        added = sum(values.get(mark, 0) * times for values, times in above)
        if isclose(stated, added, rel_tol=_SUM_TOLERANCE):
            return True
    return False
