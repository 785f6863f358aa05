"""Tables whose columns we name. Every cell is text until its column's parser says otherwise."""

import csv
from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from itertools import islice
from pathlib import Path
from typing import Any

from lto.files.tables.body import read_body
from lto.files.tables.column import Column, Parser, parse
from lto.files.tables.grid import Spelling
from lto.files.tables.headers import best_header, exact_positions, key
from lto.files.tables.ids import guarded, need_no_guard
from lto.files.tables.sources import open_grids

_BATCH_ROWS = 256


def read_table(
    path: Path, columns: Mapping[str, Parser], optional: Collection[str] = ()
) -> Iterator[tuple[Any, ...]]:
    """Each row's parsed cells, in the order of `columns`. An absent optional column is empty."""
    return parsed_rows(read_columns(path, columns, optional), columns)


def read_columns(
    path: Path, names: Collection[str], optional: Collection[str] = ()
) -> dict[str, Column]:
    """The named columns as text, less the optional ones that are absent."""
    keys = set(map(key, names))
    header = best_header(open_grids(path, Spelling()), lambda row: len(keys & set(map(key, row))))
    positions = exact_positions(header, names, optional)
    return read_body(header, positions, [name for name in names if name not in optional]).columns


def parsed_rows(
    columns: Mapping[str, Column], parsers: Mapping[str, Parser]
) -> Iterator[tuple[Any, ...]]:
    some = next(iter(columns.values()))
    absent = Column(some.grid, "", [""] * len(some.cells), some.rows)
    values = [parse(columns.get(name, absent), parser) for name, parser in parsers.items()]
    return zip(*values, strict=True)


def add_up(rows: Iterable[Sequence[Any]]) -> dict[str, dict[str, int]]:
    """Units by holder and SKU, from rows of a holder, a SKU and a quantity."""
    holders: defaultdict[str, dict[str, int]] = defaultdict(dict)
    for holder, sku, quantity in rows:
        units = holders[holder]
        units[sku] = units.get(sku, 0) + quantity
    return dict(holders)


def flatten(holders: dict[str, dict[str, int]]) -> Iterator[tuple[str, str, int]]:
    """The reverse of `add_up`."""
    for holder, units in holders.items():
        for sku, quantity in units.items():
            yield holder, sku, quantity


def write_table(path: Path, columns: Iterable[str], rows: Iterable[Sequence[object]]) -> None:
    with path.open("w", newline="", encoding="utf-8") as file:
        writer = csv.writer(file)
        writer.writerow(columns)
        remaining = iter(rows)
        while batch := list(islice(remaining, _BATCH_ROWS)):
            writer.writerows(zip(*map(_cells, zip(*batch, strict=True)), strict=True))


def plain(value: object) -> object:
    """Whole numbers without their ``.0``, as people write them."""
    if isinstance(value, tuple):
        return list(map(plain, value))
    return int(value) if isinstance(value, float) and value.is_integer() else value


def _cells(values: Sequence[Any]) -> Sequence[object]:
    """Most columns can be written as they are, which is quick to see for many cells at once."""
    kinds = set(map(type, values))
    if kinds <= {int, type(None)} or (kinds == {str} and need_no_guard(values)):
        return values
    return [guarded(value) if isinstance(value, str) else plain(value) for value in values]
