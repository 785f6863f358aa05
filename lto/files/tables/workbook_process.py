"""The process that reads a workbook for `lto.files.tables.workbooks`.

It answers with an error's text, or with each sheet in batches of rows. A batch's columns are
pickled apart, so that only those in use need to be turned into text.
"""

import pickle
import sys
from collections import defaultdict
from collections.abc import Iterator
from contextlib import suppress
from itertools import islice
from pathlib import Path
from typing import Any

from python_calamine import CalamineSheet, CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

Batches = list[list[bytes]]

_BATCH_ROWS = 1_000


def main(path: Path, memory: int) -> None:
    _cap_memory(memory)
    answer: dict[str, Batches] | str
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
    with suppress(ImportError, ValueError, OSError):
        import resource

        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
        resource.setrlimit(resource.RLIMIT_DATA, (most_bytes, most_bytes))


def _visible_sheets(path: Path) -> dict[str, Batches]:
    # Given a path, calamine would trust its extension.
    with path.open("rb") as file:
        book = CalamineWorkbook.from_filelike(file)
    sheets = (
        book.get_sheet_by_name(about.name)
        for about in book.sheets_metadata
        if about.typ == SheetTypeEnum.WorkSheet and about.visible == SheetVisibleEnum.Visible
    )
    return {sheet.name: _batches(sheet) for sheet in sheets if sheet.start}


def _batches(sheet: CalamineSheet) -> Batches:
    rows, batches = _rows(sheet), []
    while batch := list(islice(rows, _BATCH_ROWS)):
        batches.append([pickle.dumps(column) for column in zip(*batch, strict=True)])
    return batches


def _rows(sheet: CalamineSheet) -> Iterator[list[Any]]:
    """A cell that is merged down over several rows, such as an order's id, stands in each."""
    first_column = sheet.start[1] if sheet.start else 0
    merges = defaultdict(list)
    for (top, column), (bottom, _) in sheet.merged_cell_ranges or ():
        merges[top].append((column - first_column, bottom))
    spanning: list[tuple[int, int, Any]] = []
    for index, row in enumerate(sheet.iter_rows()):
        if spanning or index in merges:
            spanning = [span for span in spanning if span[1] >= index]
            spanning += [(at, end, row[at]) for at, end in merges[index] if 0 <= at < len(row)]
            for at, _, cell in spanning:
                row[at] = cell
        yield row


if __name__ == "__main__":
    main(Path(sys.argv[1]), int(sys.argv[2]))
