"""Rows of text, whatever kind of file they come from."""

from collections.abc import Callable, Collection, Iterable, Iterator
from dataclasses import dataclass
from itertools import islice
from typing import Literal

from lto.files.tables.code_pages import UTF8, Encoding

Row = list[str]

HEAD_ROWS = 500


@dataclass(frozen=True)
class FormatHints:
    """What the user says about a file, where the file itself leaves doubt.

    Attributes
    ----------
    encoding
        The code page of a file that isn't Unicode.
    decimal
        The decimal mark, which settles a number such as 1,234.
    dates
        The order of day and month, which settles a date such as 03/04/2026.
    """

    encoding: str | None = None
    decimal: Literal["point", "comma"] | None = None
    dates: Literal["day-first", "month-first"] | None = None


@dataclass(frozen=True, kw_only=True)
class Grid:
    """One way to see a file as rows: a sheet of a workbook, or text split at one separator.

    Attributes
    ----------
    place
        The file and sheet, for messages.
    head
        The first `HEAD_ROWS` rows, in which to look for a header. Their cells are trimmed.
    rows
        Gives every row, from the first. It takes the positions of the columns that are needed, and
        may leave the others empty.
    hints
        What the user said about the file.
    sheet
        The name of the sheet, if the file is a workbook.
    typed
        Whether the file stores numbers as such. They then have a decimal point in any language.
    separator, encoding
        How the file was split and decoded, if it is text.
    """

    place: str
    head: list[Row]
    rows: Callable[[Collection[int]], Iterator[Row]]
    hints: FormatHints
    sheet: str | None = None
    typed: bool = False
    separator: str = ","
    encoding: Encoding = UTF8


def head_of(rows: Iterable[Row]) -> list[Row]:
    """The first rows, with the spaces around each cell dropped."""
    return [[cell.strip() for cell in row] for row in islice(rows, HEAD_ROWS)]


def filled_cells(row: Iterable[str]) -> list[str]:
    """The cells that aren't empty."""
    return [cell for cell in row if cell]
