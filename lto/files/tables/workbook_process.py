"""The process that reads a workbook for `lto.files.tables.workbooks`.

Its arguments are the workbook's path and the most bytes of memory to use. On its standard output
it pickles an error's text, or each sheet by name in batches of rows. A batch's columns are pickled
apart, so that only those in use need to be turned into text. It fails if memory runs out.
"""

import pickle
import sys
from collections import defaultdict
from collections.abc import Iterator, Sequence
from contextlib import suppress
from itertools import islice
from pathlib import Path
from typing import NamedTuple

from python_calamine import CalamineSheet, CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

_Batch = list[bytes]

_BATCH_ROWS = 1_000


class _MergedRange(NamedTuple):
    """A merged cell, as its position within a row and the index of the last row that it covers."""

    position: int
    last_row: int


def main(path: Path, memory_bytes: int) -> None:
    """Read the workbook within that much memory, and write the answer to standard output."""
    _cap_memory(memory_bytes)
    answer: dict[str, list[_Batch]] | str
    try:
        answer = _visible_sheets(path)
    except MemoryError:
        raise
    except BaseException as error:  # A panic in Rust is no Exception.
        if "limit exceeded" in str(error):
            raise
        answer = " ".join(str(error).split())
    pickle.dump(answer, sys.stdout.buffer)


def _cap_memory(most_bytes: int) -> None:
    """Where the system allows it. An abort then leaves no core file either."""
    with suppress(ImportError, ValueError, OSError):
        import resource

        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
        resource.setrlimit(resource.RLIMIT_DATA, (most_bytes, most_bytes))


def _visible_sheets(path: Path) -> dict[str, list[_Batch]]:
    # Given a path, calamine would trust its extension.
    with path.open("rb") as file:
        book = CalamineWorkbook.from_filelike(file)

    sheets = {}
    for metadata in book.sheets_metadata:
        if metadata.typ == SheetTypeEnum.WorkSheet and metadata.visible == SheetVisibleEnum.Visible:
            sheet = book.get_sheet_by_name(metadata.name)
            if sheet.start:  # An empty sheet has no first cell.
                sheets[sheet.name] = _batches(sheet)
    return sheets


def _batches(sheet: CalamineSheet) -> list[_Batch]:
    rows = _rows(sheet)
    batches = []
    while batch_rows := list(islice(rows, _BATCH_ROWS)):
        columns = zip(*batch_rows, strict=True)
        batches.append([pickle.dumps(column) for column in columns])
    return batches


def _rows(sheet: CalamineSheet) -> Iterator[Sequence[object]]:
    """A cell that is merged down over several rows, such as an order's id, stands in each."""
    starting_in_row = _merged_ranges(sheet)
    open_ranges = []  # Each with its cell.
    for index, row in enumerate(sheet.iter_rows()):
        for merged in starting_in_row.get(index, ()):
            if 0 <= merged.position < len(row):
                open_ranges.append((merged, row[merged.position]))
        if open_ranges:
            for merged, cell in open_ranges:
                row[merged.position] = cell
            open_ranges = [
                (merged, cell) for merged, cell in open_ranges if merged.last_row > index
            ]
        yield row


def _merged_ranges(sheet: CalamineSheet) -> dict[int, list[_MergedRange]]:
    """By the index of their first row."""
    # Calamine's rows start at the first column that has a cell.
    _, first_column = sheet.start or (0, 0)
    ranges = defaultdict(list)
    for (top, left), (bottom, _) in sheet.merged_cell_ranges or ():
        ranges[top].append(_MergedRange(position=left - first_column, last_row=bottom))
    return ranges


if __name__ == "__main__":
    _, workbook, memory = sys.argv
    main(Path(workbook), int(memory))
