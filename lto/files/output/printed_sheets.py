"""Writing a workbook of lists to be printed. Text stays text, whatever it looks like."""

import io
import re
from collections.abc import Iterator, Sequence
from itertools import count
from pathlib import Path
from typing import Any, NamedTuple
from zipfile import BadZipFile, ZipFile

from xlsxwriter import Workbook

_AUTHOR = "lto"
_MOST_ROWS, _LONGEST_NAME, _WIDEST_COLUMN = 1_048_575, 31, 40
_ILLEGAL_IN_NAME = re.compile(
    r"[\[\]:*?/\\\x00-\x1f\x7f\ufffe\uffff]|^'|'\Z|(?<=_x[0-9a-fA-F]{4})_"
)
_RESERVED_NAME = "history"
_A4 = 9


class Sheet(NamedTuple):
    """Rows that agree in their first `group_by` cells are set off as a group."""

    name: str
    header: Sequence[str]
    rows: Sequence[Sequence[str | float | None]]
    group_by: int = 0


def write_workbook(path: Path, title: str, sheets: Sequence[Sheet]) -> None:
    content, parts = io.BytesIO(), [part for sheet in sheets for part in _within_limit(sheet)]
    with Workbook(content, {"in_memory": True}) as book:
        book.set_properties({"title": title, "author": _AUTHOR})
        for name, sheet in zip(legal_names([part.name for part in parts]), parts, strict=True):
            page = book.add_worksheet(name)
            _write_header(book, page, sheet)
            _write_rows(book, page, sheet)
            _prepare_to_print(page, title)
    path.write_bytes(content.getvalue())


def is_as_written(path: Path) -> bool:
    """A spreadsheet puts its user's name here when it saves a change."""
    try:
        with ZipFile(path) as archive, archive.open("docProps/core.xml") as properties:
            return f"<cp:lastModifiedBy>{_AUTHOR}<".encode() in properties.read(10_000)
    except (BadZipFile, KeyError):
        return False


def legal_names(wanted: Sequence[str]) -> list[str]:
    """Names that Excel accepts, and tells apart. One that needs no change has first claim."""
    names, taken = dict[int, str](), {_RESERVED_NAME}
    for index in sorted(range(len(wanted)), key=lambda k: _legal(wanted[k]) != wanted[k]):
        options = (_legal(wanted[index], f" ({n})" if n > 1 else "") for n in count(1))
        names[index] = next(name for name in options if name.casefold() not in taken)
        taken.add(names[index].casefold())
    return [names[index] for index in range(len(wanted))]


def _legal(name: str, suffix: str = "") -> str:
    # Excel counts UTF-16 units, of which an emoji takes two.
    units = name.encode("utf-16-le", "replace")[: 2 * (_LONGEST_NAME - len(suffix))]
    short = units.decode("utf-16-le", "ignore").strip(" ")
    return (_ILLEGAL_IN_NAME.sub("-", short) or "-") + suffix


def _within_limit(sheet: Sheet) -> Iterator[Sheet]:
    for first in range(0, max(1, len(sheet.rows)), _MOST_ROWS):
        yield sheet._replace(rows=sheet.rows[first : first + _MOST_ROWS])


def _write_header(book: Any, page: Any, sheet: Sheet) -> None:
    style = book.add_format({"bold": True, "bg_color": "#E8ECF1", "bottom": 2})
    for column, heading in enumerate(sheet.header):
        page.write_string(0, column, heading, style)
        longest = max((len(str(row[column] or "")) for row in sheet.rows), default=0)
        page.set_column(column, column, min(_WIDEST_COLUMN, max(longest, len(heading) + 1) + 3))
    page.freeze_panes(1, 0)
    page.autofilter(0, 0, len(sheet.rows), len(sheet.header) - 1)
    page.ignore_errors({"number_stored_as_text": "A1:XFD1048576"})


def _write_rows(book: Any, page: Any, sheet: Sheet) -> None:
    plain, ruled = _styles(book, {}), _styles(book, {"top": 1, "top_color": "#9AA4B1"})
    group = None
    for number, row in enumerate(sheet.rows, 1):
        text, figure = plain if row[: sheet.group_by] == group else ruled
        group = row[: sheet.group_by]
        for column, cell in enumerate(row):
            if isinstance(cell, str):
                page.write_string(number, column, cell, text)
            else:
                page.write(number, column, cell, figure)


def _styles(book: Any, border: dict[str, object]) -> tuple[Any, Any]:
    """For text, which a spreadsheet leaves alone even when it is edited, and for figures."""
    text = {"num_format": "@", "text_wrap": True, "valign": "top", **border}
    return book.add_format(text), book.add_format({"align": "center", "valign": "top", **border})


def _prepare_to_print(page: Any, title: str) -> None:
    page.set_paper(_A4)
    page.fit_to_pages(1, 0)
    page.repeat_rows(0)
    page.set_margins(left=0.5, right=0.5)
    page.set_header(f"&L&B{title}: &A&RPage &P of &N")
