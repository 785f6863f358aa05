"""Opening any file that holds a table."""

from pathlib import Path

from lto.errors import InputError, unknown
from lto.files.tables.delimited import text_grids
from lto.files.tables.grid import Grid, Spelling
from lto.files.tables.unpacking import signature
from lto.files.tables.workbooks import is_workbook, workbook_grids


def open_grids(path: Path, spelling: Spelling, sheet: str | None = None) -> list[Grid]:
    """Each way to see the file as rows. ``FILE#SHEET`` names one sheet of a workbook."""
    file, sheet = split_sheet(path) if sheet is None else (path, sheet)
    if is_workbook(file):
        grids = workbook_grids(file, spelling)
        return grids if sheet is None else [_named(file, sheet, grids)]
    if sheet is not None:
        raise InputError(f"{file}: this is no workbook, so it has no sheet {sheet!r}")
    if signature(file).startswith(b"PAR1\x15"):
        from lto.files.tables.parquet import parquet_grid

        return [parquet_grid(file, spelling)]
    return text_grids(file, spelling)


def split_sheet(path: Path) -> tuple[Path, str | None]:
    if not path.exists():
        for at, letter in enumerate(path.name):
            if letter == "#" and (file := path.parent / path.name[:at]).is_file():
                return file, path.name[at + 1 :]
    return path, None


def _named(file: Path, sheet: str, grids: list[Grid]) -> Grid:
    for grid in grids:
        if str(grid.sheet).strip().casefold() == sheet.strip().casefold():
            return grid
    raise InputError(f"{file}: {unknown('sheet', sheet, (str(grid.sheet) for grid in grids))}")
