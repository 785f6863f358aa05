"""The rows below a header, as columns, without the rows that hold no data.

A table may have millions of rows. They are taken in batches, and by column, so that Python looks
at a single row only if something about it is unusual.
"""

from array import array
from collections import defaultdict
from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass
from itertools import compress, islice
from operator import itemgetter
from typing import NamedTuple

from lto.errors import InputError
from lto.files.tables.column import Column, quoted
from lto.files.tables.grid import Row
from lto.files.tables.headers import Header
from lto.files.tables.limits import check_rows
from lto.files.tables.non_data_rows import EMPTY, TOTAL, ends_in_total, non_data_kind

# Few enough that the garbage collector never sees a batch grow old.
_BATCH_ROWS = 256


@dataclass(frozen=True)
class Body:
    """The data of a table.

    Attributes
    ----------
    columns
        By the caller's names for them.
    skipped
        By kind, such as "totals": the numbers of the rows that hold no data, empty ones aside.
    """

    columns: dict[str, Column]
    skipped: dict[str, list[int]]


class _Batch(NamedTuple):
    """Consecutive rows, and the number of each in the file."""

    rows: list[Row]
    numbers: range


def read_body(header: Header, positions: Mapping[str, int], required: Collection[str]) -> Body:
    """Read some columns of the table below a header.

    Parameters
    ----------
    header
        The table's header.
    positions
        The position of each column to read, by the name that it gets in the body.
    required
        The names of those that every row of data fills. A gap in one marks a row as a possible
        total or comment.
    """
    cells: dict[str, list[str]] = {name: [] for name in positions}
    row_numbers = array("i")
    skipped: defaultdict[str, list[int]] = defaultdict(list)

    for batch in _batches(header, positions.values()):
        batch_cells = {name: _trimmed_cells(batch, positions[name]) for name in positions}
        required_cells = {positions[name]: batch_cells[name] for name in required}

        is_data = [True] * len(batch.rows)
        for index in _unusual_rows(header, batch, required_cells):
            if kind := non_data_kind(batch.rows[index], header.names, list(required_cells)):
                is_data[index] = False
                if kind != EMPTY:
                    skipped[kind].append(batch.numbers[index])

        row_numbers.extend(compress(batch.numbers, is_data))
        for name in positions:
            cells[name].extend(compress(batch_cells[name], is_data))

    if ends_in_total(list(cells.values())):
        skipped[TOTAL].append(row_numbers.pop())
        for name in positions:
            cells[name].pop()

    columns = {
        name: Column(
            grid=header.grid, name=header.names[position], cells=cells[name], rows=row_numbers
        )
        for name, position in positions.items()
    }
    for column in columns.values():
        refuse_doubtful_text(column)
    return Body(columns=columns, skipped=dict(skipped))


def refuse_doubtful_text(column: Column) -> None:
    """Refuse a cell that would read otherwise if a weak guess at the code page is wrong.

    Such a guess does no harm to the columns that aren't used, or to cells in plain ASCII.
    """
    encoding = column.grid.encoding
    if not encoding.doubtful:
        return
    for index, cell in enumerate(column.cells):
        if not cell.isascii():
            raise column.error(
                index,
                f"the encoding is unclear, and {quoted(cell)} in {encoding.name} is only a guess; "
                f"save the file as UTF-8, or import it with a key such as encoding={encoding.name}",
            )


def _batches(header: Header, needed: Collection[int]) -> Iterator[_Batch]:
    """The rows below the header. Each reaches the `needed` positions, and is no wider than it."""
    remaining = islice(header.grid.rows(needed), header.row, None)
    least_width = max(needed) + 1
    last_number = header.row

    while rows := list(islice(remaining, _BATCH_ROWS)):
        numbers = range(last_number + 1, last_number + 1 + len(rows))
        widths = set(map(len, rows))
        if min(widths) < least_width or max(widths) > len(header.names):
            rows = [
                _fitted_row(header, number, row, least_width)
                for number, row in zip(numbers, rows, strict=True)
            ]
        yield _Batch(rows=rows, numbers=numbers)

        last_number += len(rows)
        check_rows(header.grid.place, last_number - header.row)


def _fitted_row(header: Header, number: int, row: Row, least_width: int) -> Row:
    """Pad a short row, or drop the empty cells that stand past the header's last."""
    width = len(header.names)
    if "".join(row[width:]).strip():
        raise InputError(
            f"{header.grid.place}, row {number}: more cells than the header has columns; "
            f"a cell that holds {header.grid.separator!r} needs quotes"
        )
    return row[:width] + [""] * (least_width - len(row))


def _trimmed_cells(batch: _Batch, position: int) -> list[str]:
    return list(map(str.strip, map(itemgetter(position), batch.rows)))


def _unusual_rows(
    header: Header, batch: _Batch, required_cells: Mapping[int, list[str]]
) -> list[int]:
    """The indices of the few rows that may hold no data.

    They are the table's top row, which may give units, and any row in which a required cell is
    missing or repeats its column's name. `required_cells` are the batch's, by position.
    """
    is_top_batch = batch.numbers.start == header.row + 1
    indices = {0} if is_top_batch else set()
    for position, cells in required_cells.items():
        signs = ("", "-", header.names[position])
        if any(sign in cells for sign in signs):
            indices.update(index for index, cell in enumerate(cells) if cell in signs)
    return sorted(indices)
