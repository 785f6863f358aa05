"""Tables in CSV files. Every cell is text until its column's parser says otherwise."""

import csv
import io
import math
import re
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any

from lto.errors import InputError
from lto.files.text import read_text

Parser = Callable[[str], Any]

_FORMULA_STARTS = ("=", "+", "-", "@")
_NUMBER = re.compile(r"[+-]?(\d+\.?\d*|\.\d+)([eE][+-]?\d+)?")
_GROUPED_THOUSANDS = re.compile(r"[+-]?[1-9]\d{0,2}\.000")
_LARGEST_NUMBER = 10**9


def identifier(cell: str) -> str:
    if not cell:
        raise ValueError("the id is missing")
    return cell[1:] if cell[0] == "'" and cell[1:2] in _FORMULA_STARTS else cell


def number(cell: str) -> float:
    if not _NUMBER.fullmatch(cell):
        raise ValueError(f"{cell!r} is not a number" if cell else "the number is missing")
    if math.fabs(value := float(cell)) > _LARGEST_NUMBER:
        raise ValueError(f"{cell} is beyond the limit of {_LARGEST_NUMBER:,}")
    return value


def whole(cell: str) -> int:
    if cell.isdecimal() and len(cell) < 10:
        return int(cell)
    if _GROUPED_THOUSANDS.fullmatch(cell):
        raise ValueError(f"{cell!r} may or may not be thousands; write it without the point")
    if not (value := number(cell)).is_integer():
        raise ValueError(f"{cell!r} is not a whole number")
    return int(value)


def count(cell: str) -> int:
    if (value := whole(cell)) < 0:
        raise ValueError(f"{cell} is negative")
    return value


def optional_count(cell: str) -> int | None:
    return count(cell) if cell else None


def new_identifier() -> Parser:
    """A parser of ids that refuses one it has seen before."""
    seen: set[str] = set()

    def parse(cell: str) -> str:
        if (name := identifier(cell)) in seen:
            raise ValueError(f"{name!r} is repeated")
        seen.add(name)
        return name

    return parse


def known_identifier(names: Collection[str], listed_in: str) -> Parser:
    def parse(cell: str) -> str:
        if (name := identifier(cell)) not in names:
            raise ValueError(f"{name!r} is not in {listed_in}")
        return name

    return parse


def read_table(
    path: Path, columns: Mapping[str, Parser], optional: Collection[str] = ()
) -> Iterator[list[Any]]:
    """Each row's parsed cells, in the order of `columns`. An absent optional column is empty."""
    rows = _rows(path)
    header = ["_".join(cell.lower().split()) for cell in next(rows, (0, []))[1]]
    readers = [
        (name, _position(path, header, name, name in optional), parse)
        for name, parse in columns.items()
    ]
    for line, cells in rows:
        if len(cells) > len(header) and "".join(cells[len(header) :]).strip():
            raise InputError(f"{path}, row {line}: more cells than the header has columns")
        row = []
        for name, at, parse in readers:
            try:
                row.append(parse(cells[at].strip() if 0 <= at < len(cells) else ""))
            except ValueError as error:
                raise InputError(f"{path}, row {line}, column {name}: {error}") from error
        yield row


def write_table(path: Path, columns: Iterable[str], rows: Iterable[Sequence[object]]) -> None:
    with path.open("w", newline="", encoding="utf-8") as file:
        writer = csv.writer(file)
        writer.writerow(columns)
        writer.writerows(map(_cell, row) for row in rows)


def plain(value: object) -> object:
    """Whole numbers without their ``.0``, as people write them."""
    if isinstance(value, tuple):
        return list(map(plain, value))
    return int(value) if isinstance(value, float) and value.is_integer() else value


def _cell(value: object) -> object:
    if isinstance(value, str) and value.startswith(_FORMULA_STARTS):
        return f"'{value}"
    return plain(value)


def _rows(path: Path) -> Iterator[tuple[int, list[str]]]:
    text = read_text(path)
    delimiter = max(",;\t", key=text.lstrip().partition("\n")[0].count)
    reader = csv.reader(io.StringIO(text, newline=""), delimiter=delimiter, strict=True)
    try:
        for cells in reader:
            if "".join(cells).strip():
                yield reader.line_num, cells
    except csv.Error as error:
        raise InputError(f"{path}, row {reader.line_num}: {error}") from error


def _position(path: Path, header: list[str], name: str, optional: bool) -> int:
    if header.count(name) > 1:
        raise InputError(f"{path}: the column {name!r} is repeated")
    if name in header:
        return header.index(name)
    if optional:
        return -1
    raise InputError(f"{path}: the column {name!r} is missing; found {', '.join(header)[:200]}")
