"""The sheets of a workbook: xlsx, xlsm, xlsb, xls or ods.

Calamine lays a sheet out in full, and aborts the process if that takes too much memory, as two
far-apart cells in a tiny file do. So it runs in `workbook_process`, whose memory is capped.
"""

import os
import pickle
import subprocess
import sys
from collections.abc import Collection, Iterator
from functools import partial
from pathlib import Path

from lto.errors import InputError
from lto.files.tables.compression import ZIP_START, first_bytes, verify_zip, zip_member_sizes
from lto.files.tables.grid import FormatHints, Grid, Row, head_of
from lto.files.tables.limits import check_size
from lto.files.tables.typed_cells import as_text

# Some consecutive rows of a sheet. By column: the pickled cells.
_Batch = list[bytes]

_XLS_START = b"\xd0\xcf\x11\xe0"
# A zip archive that holds one of these is a workbook.
_WORKBOOK_PARTS = {"[Content_Types].xml", "xl/workbook.xml", "content.xml"}

_READER_MODULE = "lto.files.tables.workbook_process"
_BASE_MEMORY_BYTES = 300_000_000
_MEMORY_PER_UNPACKED_BYTE = 12


def is_workbook(path: Path) -> bool:
    """Whether a file's content is that of a workbook."""
    start = first_bytes(path)
    if start.startswith(ZIP_START):
        return not _WORKBOOK_PARTS.isdisjoint(zip_member_sizes(path))
    return start.startswith(_XLS_START)


def workbook_grids(path: Path, hints: FormatHints) -> list[Grid]:
    """A grid for each visible sheet that has cells."""
    grids = []
    for sheet, batches in _read_sheets(path).items():
        all_columns = range(len(batches[0]))
        grid = Grid(
            place=f"{path}, sheet {sheet!r}",
            head=head_of(_rows(batches, all_columns)),
            rows=partial(_rows, batches),
            hints=hints,
            sheet=sheet,
            typed=True,
        )
        grids.append(grid)
    if not grids:
        raise InputError(f"{path}: the workbook is empty")
    return grids


def _read_sheets(path: Path) -> dict[str, list[_Batch]]:
    """By name: the rows of each sheet, as the other process reads them."""
    memory_bytes = _BASE_MEMORY_BYTES + _MEMORY_PER_UNPACKED_BYTE * _unpacked_size(path)
    command = [sys.executable, "-P", "-m", _READER_MODULE, str(path), str(memory_bytes)]
    same_imports = os.environ | {"PYTHONPATH": os.pathsep.join(sys.path)}
    reader = subprocess.run(command, capture_output=True, env=same_imports)
    if reader.returncode:
        raise InputError(
            f"{path}: its cells need more than the limit of {memory_bytes // 10**6:,} MB for a "
            "workbook of this size; delete any that lie far from the table, or save the sheet as "
            "CSV"
        )

    answer: dict[str, list[_Batch]] | str = pickle.loads(reader.stdout)
    if isinstance(answer, str):
        raise InputError(f"{path}: the workbook is damaged or has a password ({answer:.200})")
    return answer


def _unpacked_size(path: Path) -> int:
    """In bytes. An archive's word for it counts only once it is verified."""
    size_on_disk = path.stat().st_size
    check_size(path, size_on_disk)
    if not first_bytes(path).startswith(ZIP_START):
        return size_on_disk
    size = sum(zip_member_sizes(path).values())
    verify_zip(path)
    return size


def _rows(batches: list[_Batch], needed: Collection[int]) -> Iterator[Row]:
    """Every row as text. The columns that aren't `needed` are mostly left empty."""
    for batch in batches:
        positions = range(len(batch))
        texts = {position: _unpickled_texts(batch[position]) for position in needed}

        # Whether a row without its id is empty, or a total, shows in its other cells.
        ids = next(iter(texts.values()))
        if "" in ids:
            for position in positions:
                if position not in texts:
                    texts[position] = _unpickled_texts(batch[position])

        empty = [""] * len(ids)
        columns = [texts.get(position, empty) for position in positions]
        yield from map(list, zip(*columns, strict=True))


def _unpickled_texts(column: bytes) -> list[str]:
    return list(map(as_text, pickle.loads(column)))
