"""Rows that hold no data: totals, units, comments and repeated headers."""

import re
from collections import Counter
from collections.abc import Sequence
from math import isclose

from lto.files.tables.grid import Row
from lto.files.tables.headers import key
from lto.files.tables.numbers import LENGTH_UNITS, PIECE_UNITS, readings

EMPTY, TOTAL, COMMENT = "empty rows", "totals", "comments"

_TOTAL_WORDS = (
    r"(grand |sub-? ?)?(totals?|totale|totaal|totaux)( general| général)?|sum|summe|gesamt(summe)?"
    r"|(gesamt)?ergebnis|zwischensumme|razem|suma|итого|всего|合计|合計|总计|합계"
)
_ONLY_TOTAL = re.compile(rf"\W*({_TOTAL_WORDS})\W*", re.IGNORECASE)
_WITH_TOTAL = re.compile(rf"^\W*({_TOTAL_WORDS})([\s:]|$)|\s({_TOTAL_WORDS})\W*$", re.IGNORECASE)
_COMMENT = re.compile(r"# |#$|```|\x1a|\(?\d+ (rows?|records?)\b|end of (report|file)", re.I)
_RULE = re.compile(r"[-=_:+ ]+")
_UNITS = {"", "s", "id", "text", "period", "periods", *LENGTH_UNITS, *PIECE_UNITS}


def remark(row: Row, header: Row, required: Sequence[int]) -> str | None:
    """What kind of remark a row is, or None if it is data."""
    cells = [cell.strip() for cell in row]
    filled = [cell for cell in cells if cell]
    if all(map(_RULE.fullmatch, filled)):
        return EMPTY
    if all(key(cells[at]) == key(header[at]) for at in required):
        return "repeated headers"
    if _is_total(cells, filled[0], required):
        return TOTAL
    if is_comment(filled):
        return COMMENT
    if (
        not key(cells[required[0]])
        and any(map(key, filled))
        and all(key(cell) in _UNITS for cell in filled)
    ):
        return "rows of units"
    return None


def is_comment(filled: Row) -> bool:
    return len(filled) == 1 and bool(_COMMENT.match(filled[0]))


def ends_in_total(columns: list[list[str]]) -> bool:
    """Whether the last row, though it lacks no cell, is called a total and adds up its columns.

    A station may really be called Total, and then its numbers are not sums.
    """
    if len(columns[0]) < 2 or not _ONLY_TOTAL.fullmatch(columns[0][-1]):
        return False
    others = [column for column in columns if not _is_label(column[-1])]
    if not all(readings(column[-1]) for column in others):
        return False
    sums = [_adds_up(column) for column in others if any(readings(column[-1]).values())]
    return any(sums) and (all(sums) or len(columns[0]) > 3)


def _is_total(cells: Row, first_filled: str, required: Sequence[int]) -> bool:
    """A product may be called Total too, but then a required cell before it is filled."""
    incomplete = any(cells[at] in ("", "-") for at in required)
    if not incomplete or not _WITH_TOTAL.search(first_filled):
        return False
    return bool(_ONLY_TOTAL.fullmatch(first_filled)) or first_filled == cells[0]


def _is_label(cell: str) -> bool:
    return cell.lower() in ("", "-", "all") or bool(_ONLY_TOTAL.fullmatch(cell))


def _adds_up(column: list[str]) -> bool:
    above = [(readings(cell), times) for cell, times in Counter(column[:-1]).items()]
    return any(
        isclose(total, sum(values.get(mark, 0) * times for values, times in above), rel_tol=1e-4)
        for mark, total in readings(column[-1]).items()
    )
