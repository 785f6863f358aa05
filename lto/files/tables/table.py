"""Tables whose columns we name. Every cell is text until its column's parser says otherwise."""

import csv
from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from itertools import islice
from pathlib import Path
from types import NoneType
from typing import Any

from lto.files.tables.body import read_body
from lto.files.tables.column import Column, Parser, parse_column
from lto.files.tables.grid import FormatHints, Row
from lto.files.tables.headers import best_header, name_key, named_positions
from lto.files.tables.ids import escape_id, need_no_escape
from lto.files.tables.sources import open_grids

_BATCH_ROWS = 256


def read_table(
    path: Path, columns: Mapping[str, Parser], optional: Collection[str] = ()
) -> Iterator[tuple[Any, ...]]:
    """Read the named columns of a table, in whichever way it was saved.

    The file may be text with any usual separator and encoding, compressed text, a workbook or
    Parquet. Titles above the header, empty rows, totals, comments and extra columns are skipped.

    Parameters
    ----------
    path
        The file. ``FILE#SHEET`` names one sheet of a workbook.
    columns
        The parser of each column, by its name. Names match without regard to case, accents, spaces
        and punctuation, and the file may have them in any order. A parser is `identifier`,
        `number`, `count`, or any function from a cell's text to its value that raises ValueError
        for a bad cell.
    optional
        The names of the columns that the file may lack. The parser of an absent column gets empty
        cells, so it must accept those.

    Returns
    -------
    Iterator
        A tuple for each row, with its values in the order of `columns`.

    Raises
    ------
    InputError
        If the file can't be read, a column is missing, or a cell is bad. The message names the
        file, and a bad cell's row and column. It is raised at once, before any row is returned.

    Examples
    --------
    >>> stock = dict(read_table(folder / "stock.csv", {"sku": identifier, "quantity": count}))
    """
    return parsed_rows(read_columns(path, columns, optional), columns)


def read_columns(
    path: Path, names: Collection[str], optional: Collection[str] = ()
) -> dict[str, Column]:
    """By name: these columns of a table as text, less the `optional` ones that are absent."""
    keys = {name_key(name) for name in names}

    def names_found(row: Row) -> int:
        return len(keys.intersection(map(name_key, row)))

    header = best_header(open_grids(path, FormatHints()), score=names_found)
    positions = named_positions(header, names, optional)
    required = [name for name in names if name not in optional]
    return read_body(header, positions, required).columns


def parsed_rows(
    columns: Mapping[str, Column], parsers: Mapping[str, Parser]
) -> Iterator[tuple[Any, ...]]:
    """Each row's values, in the order of `parsers`. A column that is absent has empty cells."""
    present = next(iter(columns.values()))
    absent = Column(grid=present.grid, name="", cells=[""] * len(present.cells), rows=present.rows)
    values = [parse_column(columns.get(name, absent), parser) for name, parser in parsers.items()]
    return zip(*values, strict=True)


def write_table(path: Path, columns: Iterable[str], rows: Iterable[Sequence[object]]) -> None:
    """Write a CSV file, in UTF-8 and with commas, that `read_table` reads back.

    Parameters
    ----------
    path
        The file, which is replaced if it exists. Its folder must exist.
    columns
        The names for the header. The mapping that `read_table` takes will do.
    rows
        The values of each row, in the order of `columns`. None is an empty cell, and a whole float
        loses its ``.0``. Text that a spreadsheet would run as a formula, or trim, is escaped with
        apostrophes, which `identifier` drops again.

    Examples
    --------
    >>> write_table(folder / "stock.csv", ["sku", "quantity"], stock.items())
    """
    with path.open("w", newline="", encoding="utf-8") as file:
        writer = csv.writer(file)
        writer.writerow(columns)
        remaining = iter(rows)
        while batch := list(islice(remaining, _BATCH_ROWS)):
            batch_columns = [_writable_cells(values) for values in zip(*batch, strict=True)]
            writer.writerows(zip(*batch_columns, strict=True))


def plain_value(value: object) -> object:
    """A value as people write it: a whole float without its ``.0``, and a tuple as a list."""
    if isinstance(value, tuple):
        return [plain_value(item) for item in value]
    if isinstance(value, float) and value.is_integer():
        return int(value)
    return value


def units_by_holder(rows: Iterable[Sequence[Any]]) -> dict[str, dict[str, int]]:
    """Units by holder and then SKU, from rows of a holder, a SKU and a quantity.

    A holder is whatever has or wants units, such as a pod or an order. Repeated rows add up.
    """
    holders: defaultdict[str, dict[str, int]] = defaultdict(dict)
    for holder, sku, quantity in rows:
        units = holders[holder]
        units[sku] = units.get(sku, 0) + quantity
    return dict(holders)


def holder_rows(holders: dict[str, dict[str, int]]) -> Iterator[tuple[str, str, int]]:
    """Rows of a holder, a SKU and a quantity, from units by holder and then SKU."""
    for holder, units in holders.items():
        for sku, quantity in units.items():
            yield holder, sku, quantity


def ids_by_holder(rows: Iterable[tuple[str, str]]) -> dict[str, tuple[str, ...]]:
    """By holder: the ids of what it has, from rows of a holder and an id. Repeats count once."""
    holders = defaultdict(list)
    for holder, name in dict.fromkeys(rows):
        holders[holder].append(name)
    return {holder: tuple(names) for holder, names in holders.items()}


def _writable_cells(values: Sequence[Any]) -> Sequence[object]:
    """Most columns can be written as they are, which is quick to see for many cells at once."""
    types = set(map(type, values))
    if types <= {int, NoneType} or (types == {str} and need_no_escape(values)):
        return values
    return [escape_id(value) if isinstance(value, str) else plain_value(value) for value in values]
