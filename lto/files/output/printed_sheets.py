"""Writing a workbook of lists to be printed. Text stays text, whatever it looks like."""

import io
import re
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import NamedTuple
from zipfile import BadZipFile, ZipFile

from xlsxwriter import Workbook
from xlsxwriter.format import Format
from xlsxwriter.worksheet import Worksheet

_AUTHOR = "lto"
_PROPERTIES_BYTES = 10_000

# What Excel allows.
_MOST_ROWS = 1_048_575  # Below the header.
_ALL_CELLS = "A1:XFD1048576"
_LONGEST_NAME = 31
_RESERVED_NAME = "history"
_ILLEGAL_IN_NAME = re.compile(
    r"[\[\]:*?/\\\x00-\x1f\x7f\ufffe\uffff]"
    r"|^'|'\Z"
    r"|(?<=_x[0-9a-fA-F]{4})_"  # The end of what would be read as an escape, such as _x0041_.
)

# In characters.
_WIDEST_COLUMN = 40
_COLUMN_PADDING = 3

_A4_PAPER = 9
_MARGIN_INCHES = 0.5
_HEADER_STYLE = {"bold": True, "bg_color": "#E8ECF1", "bottom": 2}
_LINE_ABOVE = {"top": 1, "top_color": "#9AA4B1"}
# The format @ makes a spreadsheet leave text alone, even when it is edited.
_TEXT_STYLE = {"num_format": "@", "text_wrap": True, "valign": "top"}
_NUMBER_STYLE = {"align": "center", "valign": "top"}


class Sheet(NamedTuple):
    """A list to be printed.

    Attributes
    ----------
    name
        What its tab should say. A name that Excel would refuse is changed.
    header
        The heading of each column.
    rows
        The cells below. None is an empty one.
    group_by
        Rows that agree in this many first cells are a group, and a line sets the groups apart.
    """

    name: str
    header: Sequence[str]
    rows: Sequence[Sequence[str | float | None]]
    group_by: int = 0


class _RowFormats(NamedTuple):
    text: Format
    number: Format


def write_workbook(path: Path, title: str, sheets: Sequence[Sheet]) -> None:
    """Write an xlsx file, with the `title` on every page. Too long a sheet goes on in another."""
    parts = [part for sheet in sheets for part in _split_at_row_limit(sheet)]
    names = legal_names([part.name for part in parts])

    content = io.BytesIO()
    with Workbook(content, {"in_memory": True}) as book:
        book.set_properties({"title": title, "author": _AUTHOR})
        for name, sheet in zip(names, parts, strict=True):
            worksheet = book.add_worksheet(name)
            _write_header(book, worksheet, sheet)
            _write_rows(book, worksheet, sheet)
            _set_up_printing(worksheet, title)
    path.write_bytes(content.getvalue())


def is_as_written(path: Path) -> bool:
    """Whether a file is a workbook that lto wrote, and that nobody has changed since.

    A spreadsheet records its user's name as the last author when it saves a change.
    """
    try:
        with ZipFile(path) as archive, archive.open("docProps/core.xml") as properties:
            return f"<cp:lastModifiedBy>{_AUTHOR}<".encode() in properties.read(_PROPERTIES_BYTES)
    except (BadZipFile, KeyError):
        return False


def legal_names(wanted: Sequence[str]) -> list[str]:
    """For each wanted name of a sheet, one that Excel accepts and tells from the others.

    A name that needs no change has first claim.
    """
    needs_change = [_legal_name(name) != name for name in wanted]
    indices_by_claim = sorted(range(len(wanted)), key=lambda index: needs_change[index])

    names = list(wanted)
    taken = {_RESERVED_NAME}
    for index in indices_by_claim:
        name = _legal_name(wanted[index])
        copy = 1
        while name.casefold() in taken:
            copy += 1
            name = _legal_name(wanted[index], suffix=f" ({copy})")
        names[index] = name
        taken.add(name.casefold())
    return names


def _legal_name(name: str, suffix: str = "") -> str:
    # Excel counts UTF-16 units of two bytes, of which an emoji takes two.
    most_bytes = 2 * (_LONGEST_NAME - len(suffix))
    encoded = name.encode("utf-16-le", "replace")[:most_bytes]
    shortened = encoded.decode("utf-16-le", "ignore").strip(" ")
    return (_ILLEGAL_IN_NAME.sub("-", shortened) or "-") + suffix


def _split_at_row_limit(sheet: Sheet) -> Iterator[Sheet]:
    """A sheet without rows still gives one part."""
    for first in range(0, max(1, len(sheet.rows)), _MOST_ROWS):
        yield sheet._replace(rows=sheet.rows[first : first + _MOST_ROWS])


def _write_header(book: Workbook, worksheet: Worksheet, sheet: Sheet) -> None:
    header_format = book.add_format(_HEADER_STYLE)
    for column, heading in enumerate(sheet.header):
        worksheet.write_string(0, column, heading, header_format)
        worksheet.set_column(column, column, _column_width(sheet, column))
    worksheet.freeze_panes(1, 0)
    worksheet.autofilter(0, 0, len(sheet.rows), len(sheet.header) - 1)
    worksheet.ignore_errors({"number_stored_as_text": _ALL_CELLS})


def _column_width(sheet: Sheet, column: int) -> int:
    longest_cell = max((len(str(row[column] or "")) for row in sheet.rows), default=0)
    heading_with_filter_button = len(sheet.header[column]) + 1
    return min(_WIDEST_COLUMN, max(longest_cell, heading_with_filter_button) + _COLUMN_PADDING)


def _write_rows(book: Workbook, worksheet: Worksheet, sheet: Sheet) -> None:
    within_group = _RowFormats(
        text=book.add_format(_TEXT_STYLE),
        number=book.add_format(_NUMBER_STYLE),
    )
    starting_group = _RowFormats(
        text=book.add_format(_TEXT_STYLE | _LINE_ABOVE),
        number=book.add_format(_NUMBER_STYLE | _LINE_ABOVE),
    )

    previous_group = None
    for row_index, row in enumerate(sheet.rows, 1):
        group = row[: sheet.group_by]
        formats = within_group if group == previous_group else starting_group
        previous_group = group
        for column, cell in enumerate(row):
            if isinstance(cell, str):
                worksheet.write_string(row_index, column, cell, formats.text)
            else:
                worksheet.write(row_index, column, cell, formats.number)


def _set_up_printing(worksheet: Worksheet, title: str) -> None:
    worksheet.set_paper(_A4_PAPER)
    worksheet.fit_to_pages(width=1, height=0)  # As many pages down as it takes.
    worksheet.repeat_rows(0)
    worksheet.set_margins(left=_MARGIN_INCHES, right=_MARGIN_INCHES)
    # On the left, in bold, the title and the sheet's name. On the right, the page's number.
    worksheet.set_header(f"&L&B{title}: &A&RPage &P of &N")
