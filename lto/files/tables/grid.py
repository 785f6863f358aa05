"""Rows of text, whatever kind of file they come from."""

from collections.abc import Callable, Collection, Iterable, Iterator
from dataclasses import dataclass
from itertools import islice
from typing import Literal

from lto.files.tables.codepages import Encoding

Row = list[str]

HEAD_ROWS = 500


@dataclass(frozen=True)
class Spelling:
    """What the user says about a file, where the file itself leaves doubt."""

    encoding: str | None = None
    decimal: Literal["point", "comma"] | None = None
    dates: Literal["day-first", "month-first"] | None = None


@dataclass(frozen=True)
class Grid:
    """One way to see a file as rows: a sheet of a workbook, or text split at one separator.

    Attributes
    ----------
    place
        The file and sheet, for messages.
    head
        The first rows, in which to look for a header.
    rows
        Gives every row. It takes the columns that are needed, and may leave the others empty.
    typed
        Whether the file stores numbers as such. They then have a decimal point in any language.
    """

    place: str
    head: list[Row]
    rows: Callable[[Collection[int]], Iterator[Row]]
    spelling: Spelling
    sheet: str | None = None
    typed: bool = False
    separator: str = ","
    encoding: Encoding = Encoding("utf-8")  # noqa: RUF009


def head_of(rows: Iterable[Row]) -> list[Row]:
    return [[cell.strip() for cell in row] for row in islice(rows, HEAD_ROWS)]
