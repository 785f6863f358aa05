"""The sheets of a workbook: xlsx, xlsm, xlsb, xls or ods.

Calamine lays a sheet out in full, and aborts the process if that takes too much memory, as two
far-apart cells in a tiny file do. So it runs in a process of its own, whose memory is capped.
"""

import os
import pickle
import subprocess
import sys
from collections.abc import Collection, Iterator
from functools import partial
from pathlib import Path

from lto.errors import InputError
from lto.files.tables.grid import Grid, Row, Spelling, head_of
from lto.files.tables.limits import check_size
from lto.files.tables.typed_cells import as_text
from lto.files.tables.unpacking import ZIP, signature, verify_zip, zip_members

_OLD_EXCEL = b"\xd0\xcf\x11\xe0"
_WORKBOOK_PARTS = {"[Content_Types].xml", "xl/workbook.xml", "content.xml"}
_SPARE_MEMORY = 300_000_000
_MEMORY_PER_BYTE = 12


def is_workbook(path: Path) -> bool:
    start = signature(path)
    if start.startswith(ZIP):
        return not _WORKBOOK_PARTS.isdisjoint(zip_members(path))
    return start.startswith(_OLD_EXCEL)


def workbook_grids(path: Path, spelling: Spelling) -> list[Grid]:
    grids = []
    for sheet, batches in _read_sheets(path).items():
        head = head_of(_rows(batches, range(len(batches[0]))))
        place, rows = f"{path}, sheet {sheet!r}", partial(_rows, batches)
        grids.append(Grid(place, head, rows, spelling, sheet, typed=True))
    if not grids:
        raise InputError(f"{path}: the workbook is empty")
    return grids


def _read_sheets(path: Path) -> dict[str, list[list[bytes]]]:
    memory = _SPARE_MEMORY + _MEMORY_PER_BYTE * _unpacked_size(path)
    command = [
        sys.executable,
        "-P",
        "-m",
        "lto.files.tables.workbook_process",
        str(path),
        str(memory),
    ]
    same_imports = os.environ | {"PYTHONPATH": os.pathsep.join(sys.path)}
    done = subprocess.run(command, capture_output=True, env=same_imports)
    if done.returncode:
        raise InputError(
            f"{path}: its cells need more than the limit of {memory // 10**6:,} MB for a workbook "
            "of this size; delete any that lie far from the table, or save the sheet as CSV"
        )
    sheets: dict[str, list[list[bytes]]] | str = pickle.loads(done.stdout)
    if isinstance(sheets, str):
        raise InputError(f"{path}: the workbook is damaged or has a password ({sheets:.200})")
    return sheets


def _unpacked_size(path: Path) -> int:
    check_size(path, packed := path.stat().st_size)
    if not signature(path).startswith(ZIP):
        return packed
    size = sum(zip_members(path).values())
    verify_zip(path)
    return size


def _rows(batches: list[list[bytes]], needed: Collection[int]) -> Iterator[Row]:
    for batch in batches:
        texts = {at: _texts(batch[at]) for at in needed}
        first = next(iter(texts.values()))
        # Whether a row without its id is empty, or a total, shows in its other cells.
        if "" in first:
            texts |= {at: _texts(column) for at, column in enumerate(batch) if at not in texts}
        empty = [""] * len(first)
        columns = (texts.get(at, empty) for at in range(len(batch)))
        yield from map(list, zip(*columns, strict=True))


def _texts(column: bytes) -> list[str]:
    return list(map(as_text, pickle.loads(column)))
