"""The rows below a header, as columns, without the rows that hold no data."""

from array import array
from collections import defaultdict
from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass
from itertools import compress, islice
from operator import itemgetter

from lto.errors import InputError
from lto.files.tables.column import Column, quoted
from lto.files.tables.grid import Row
from lto.files.tables.headers import Header
from lto.files.tables.limits import check_rows
from lto.files.tables.remarks import EMPTY, TOTAL, ends_in_total, remark

# Few enough that the garbage collector never sees a batch grow old.
_BATCH_ROWS = 256


@dataclass(frozen=True)
class Body:
    """The columns by the caller's names for them, and the numbers of skipped rows by kind."""

    columns: dict[str, Column]
    skipped: dict[str, list[int]]


def read_body(header: Header, positions: Mapping[str, int], required: Collection[str]) -> Body:
    cells: dict[str, list[str]] = {name: [] for name in positions}
    skipped: defaultdict[str, list[int]] = defaultdict(list)
    numbers = array("i")
    for first, batch in _batches(header, positions.values()):
        picked = {name: _cells_at(at, batch) for name, at in positions.items()}
        keep = [True] * len(batch)
        essential = {positions[name]: picked[name] for name in required}
        for k in _unusual_rows(header, first, essential):
            if kind := remark(batch[k], header.names, list(essential)):
                keep[k] = False
                skipped[kind] += [first + k] * (kind != EMPTY)
        numbers.extend(compress(range(first, first + len(batch)), keep))
        for name, column in cells.items():
            column.extend(compress(picked[name], keep))
    if ends_in_total(list(cells.values())):
        skipped[TOTAL].append(numbers.pop())
        for column in cells.values():
            column.pop()
    columns = {
        name: Column(header.grid, header.names[at], cells[name], numbers)
        for name, at in positions.items()
    }
    for found in columns.values():
        refuse_doubtful_text(found)
    return Body(columns, {kind: rows for kind, rows in skipped.items() if rows})


def refuse_doubtful_text(column: Column) -> None:
    """An uncertain code page matters only where it would change a cell that is used."""
    encoding = column.grid.encoding
    for index, cell in enumerate(column.cells if encoding.doubtful else ()):
        if not cell.isascii():
            raise column.error(
                index,
                f"the encoding is unclear, and {quoted(cell)} in {encoding.name} is only a guess; "
                f"save the file as UTF-8, or import it with a key such as encoding={encoding.name}",
            )


def _batches(header: Header, needed: Collection[int]) -> Iterator[tuple[int, list[Row]]]:
    """Rows that reach the needed columns, with the number of the first."""
    rows = islice(header.grid.rows(needed), header.row, None)
    first, width, reach = header.row + 1, len(header.names), max(needed) + 1
    while batch := list(islice(rows, _BATCH_ROWS)):
        if not all(reach <= length <= width for length in set(map(len, batch))):
            batch = [_fitted(header, k, row, reach) for k, row in enumerate(batch, first)]
        yield first, batch
        first += len(batch)
        check_rows(header.grid.place, first - header.row - 1)


def _fitted(header: Header, number: int, row: Row, reach: int) -> Row:
    width = len(header.names)
    if "".join(row[width:]).strip():
        raise InputError(
            f"{header.grid.place}, row {number}: more cells than the header has columns; "
            f"a cell that holds {header.grid.separator!r} needs quotes"
        )
    return row[:width] + [""] * (reach - len(row))


def _cells_at(position: int, batch: list[Row]) -> list[str]:
    return list(map(str.strip, map(itemgetter(position), batch)))


def _unusual_rows(header: Header, first: int, essential: Mapping[int, list[str]]) -> list[int]:
    """The few that may be remarks: the top row, and any that lacks a cell or repeats its name."""
    rows = {0} if first == header.row + 1 else set()
    for at, cells in essential.items():
        signs = ("", "-", header.names[at])
        if any(sign in cells for sign in signs):
            rows.update(k for k, cell in enumerate(cells) if cell in signs)
    return sorted(rows)
