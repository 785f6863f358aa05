"""The sheets of a workbook: xlsx, xlsm, xlsb, xls or ods.

Calamine lays a sheet out in full, and aborts the process if that takes too much memory, as two
far-apart cells in a tiny file do. So it runs in a process of its own, whose memory is capped.
"""

import io
import marshal
import os
import subprocess
import sys
from functools import partial
from pathlib import Path

from lto.errors import InputError
from lto.files.delimited import head_of, split_rows
from lto.files.grid import Grid, Spelling
from lto.files.limits import check_size
from lto.files.unpacking import ZIP, signature, verify_zip, zip_members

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
    for sheet, table in _sheets_as_csv(path).items():
        place = f"{path}, sheet {sheet!r}"
        rows = partial(split_rows, place, partial(_lines, table), ",")
        grids.append(Grid(place, head_of(_lines(table), ","), rows, spelling, sheet, typed=True))
    if not grids:
        raise InputError(f"{path}: the workbook is empty")
    return grids


def _sheets_as_csv(path: Path) -> dict[str, bytes]:
    memory = _SPARE_MEMORY + _MEMORY_PER_BYTE * _unpacked_size(path)
    command = [sys.executable, "-P", "-m", "lto.files.workbook_process", str(path), str(memory)]
    same_imports = os.environ | {"PYTHONPATH": os.pathsep.join(sys.path)}
    done = subprocess.run(command, capture_output=True, env=same_imports)
    if done.returncode:
        raise InputError(
            f"{path}: its cells need more than the limit of {memory // 10**6:,} MB for a workbook "
            "of this size; delete any that lie far from the table, or save the sheet as CSV"
        )
    sheets: dict[str, bytes] | str = marshal.loads(done.stdout)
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


def _lines(table: bytes) -> io.TextIOWrapper:
    return io.TextIOWrapper(io.BytesIO(table), "utf-8", newline="")
