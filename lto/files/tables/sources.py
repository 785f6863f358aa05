"""Opening any file that holds a table. Its content tells its kind, and its name doesn't."""

from pathlib import Path

from lto.errors import InputError, unknown
from lto.files.tables.compression import first_bytes
from lto.files.tables.delimited import text_grids
from lto.files.tables.grid import FormatHints, Grid
from lto.files.tables.workbooks import is_workbook, workbook_grids

_PARQUET_START = b"PAR1\x15"


def open_grids(path: Path, hints: FormatHints, sheet: str | None = None) -> list[Grid]:
    """Each way to see a file as rows: a workbook's sheets, or text at each likely separator.

    To get only one sheet of a workbook, give its name as `sheet`, or `path` as ``FILE#SHEET``.
    """
    if sheet is None:
        path, sheet = split_sheet(path)

    if is_workbook(path):
        grids = workbook_grids(path, hints)
        return grids if sheet is None else [_find_sheet(path, sheet, grids)]
    if sheet is not None:
        raise InputError(f"{path}: this is no workbook, so it has no sheet {sheet!r}")

    if first_bytes(path).startswith(_PARQUET_START):
        # Only those who need pyarrow should wait for its import.
        from lto.files.tables.parquet import parquet_grid

        return [parquet_grid(path, hints)]
    return text_grids(path, hints)


def split_sheet(path: Path) -> tuple[Path, str | None]:
    """The file and the sheet that ``FILE#SHEET`` names. Any other path has no sheet.

    Either name may hold a ``#`` of its own, so the files that exist decide where to split.
    """
    if path.exists():
        return path, None
    for position, character in enumerate(path.name):
        if character == "#":
            file = path.parent / path.name[:position]
            if file.is_file():
                return file, path.name[position + 1 :]
    return path, None


def _find_sheet(path: Path, sheet: str, grids: list[Grid]) -> Grid:
    names = [str(grid.sheet) for grid in grids]
    for name, grid in zip(names, grids, strict=True):
        if name.strip().casefold() == sheet.strip().casefold():
            return grid
    raise InputError(f"{path}: {unknown('sheet', sheet, names)}")
