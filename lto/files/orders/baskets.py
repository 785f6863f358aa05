"""A basket file: an order on each line, and a unit of a SKU in each cell."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterator
from itertools import islice, repeat, zip_longest

from lto.errors import InputError
from lto.files.orders.export import Export
from lto.files.orders.sifting import Sieve
from lto.files.tables.body import Body, refuse_doubtful_text
from lto.files.tables.column import Column
from lto.files.tables.grid import Grid, Row
from lto.files.tables.headers import key
from lto.files.tables.limits import check_rows
from lto.files.tables.moments import is_moment
from lto.files.tables.numbers import readings
from lto.files.tables.remarks import is_comment
from lto.files.tables.table import add_up
from lto.words import counted

_NUMBERED_NAME = re.compile(r"(items?|products?|sku|article|v|col|column)\d+")
_COUNT_NAMES = ("items", "count", "itemcount", "n", "size")
_MARKUP = ("{", "[", "<", "%PDF")
_FLAGS = {"0", "1", "true", "false", "t", "f", "y", "n", "yes", "no", "?"}
_LONGEST_ITEM = 100
_USUAL_WIDTH_SHARE = 0.8
_WANDERING_SHARE = 0.3
_FEW_ROWS = 20


def basket_grid(grids: list[Grid]) -> Grid:
    """Spaces separate items only if these are all numbers: "whole milk" is one item."""
    spaced = grids[-1]
    numbers = all(cell.isdecimal() for row in spaced.head for cell in row if cell)
    return spaced if spaced.separator == " " and numbers else grids[0]


def looks_like_baskets(grid: Grid) -> bool:
    """A table keeps its width, and each kind of value in one column. Baskets do neither."""
    rows = [row for row in grid.head if any(row)]
    if not rows:
        return False
    items = Counter(cell for row in rows for cell in row if cell)
    if _is_prose_or_markup(rows):
        return False
    below = {cell.lower() for row in rows[1:] for cell in row[1:] if cell}
    if (len(rows) > 2 and below <= _FLAGS) or (len(rows) > _FEW_ROWS and max(items.values()) == 1):
        return False
    return not _has_column_of_numbers(rows) and (_is_ragged(rows) or _items_wander(rows))


def read_baskets(grid: Grid, notes: list[str]) -> Export:
    skipped: list[int] = []
    orders, items, rows = [], [], []
    for count, (row, order, basket) in enumerate(_baskets(grid, skipped), 1):
        orders += [str(count) if order is None else order] * len(basket)
        items += basket
        rows += [row] * len(basket)
        check_rows(grid.place, len(items), "items")
    notes.append(
        f"Read {counted(len(items), 'item')} from {grid.place} as baskets: "
        "each row is an order, and each cell is one unit of a SKU."
    )
    columns = {
        "order": Column(grid, "1", orders, rows),
        "sku": Column(grid, "of items", items, rows),
    }
    for column in columns.values():
        refuse_doubtful_text(column)
    sieve = Sieve(Body(columns, {"titles and comments": skipped} if skipped else {}), notes)
    sieve.drop_empty("order", "an order id")
    if not sieve:
        raise InputError(f"{grid.place}: there are no orders to import")
    return Export(add_up(zip(sieve.ids("order"), sieve.ids("sku"), repeat(1), strict=False)))


def _baskets(grid: Grid, skipped: list[int]) -> Iterator[tuple[int, str | None, Row]]:
    """Each basket's row number, its id if it has one, and its items."""
    first = next((k for k, row in enumerate(grid.head) if any(row)), 0)
    top = grid.head[first] if grid.head else []
    # A column before Item 1 holds the order's id, or only a count of the items.
    leading = int(is_basket_header(top) and not _NUMBERED_NAME.fullmatch(key(top[0])))
    has_ids = leading and key(top[0]) not in _COUNT_NAMES
    if has_title := _has_title(grid.head[first:]):
        skipped.append(first + 1)
    rows = enumerate(grid.rows(range(len(top))), 1)
    for number, row in islice(rows, first + (has_title or is_basket_header(top)), None):
        basket = list(filter(None, map(str.strip, row[leading:])))
        if is_comment(basket):
            skipped.append(number)
        elif basket:
            yield number, row[0].strip() if has_ids else None, basket


def _has_title(rows: list[Row]) -> bool:
    """Words that stand alone above an empty row, and in no basket."""
    if len(rows) < 3 or not any(rows[0]) or any(rows[0][1:]) or any(rows[1]):
        return False
    return " " in rows[0][0] and not any(rows[0][0] in row for row in rows[1:])


def is_basket_header(row: Row) -> bool:
    """Such as Item 1, Item 2 and Item 3, which count up from 1."""
    names = [key(cell) for cell in row if cell]
    names = names[1:] if names and not _NUMBERED_NAME.fullmatch(names[0]) else names
    numbers = [re.sub(r"\D", "", name) for name in names if _NUMBERED_NAME.fullmatch(name)]
    return len(names) > 1 and numbers == [str(k) for k in range(1, len(names) + 1)]


def _is_prose_or_markup(rows: list[Row]) -> bool:
    sentences = sum(row[-1].endswith((".", "!", "?", ":")) for row in rows)
    longest = max(len(cell) for row in rows for cell in row)
    return rows[0][0].startswith(_MARKUP) or longest > _LONGEST_ITEM or 2 * sentences > len(rows)


def _has_column_of_numbers(rows: list[Row]) -> bool:
    """Names with only numbers below one of them are a header."""
    names = max(rows, key=len)
    below = rows[rows.index(names) + 1 :]
    columns = (list(filter(None, cells)) for cells in zip_longest(*below))
    numeric = (len(cells) > 1 and all(map(readings, cells)) for cells in columns)
    return not any(map(readings, names)) and any(numeric)


def _is_ragged(rows: list[Row]) -> bool:
    widths = list(map(len, rows))
    below_title = widths[widths.index(max(widths)) :]
    if len(below_title) == 1:
        return len(set(widths)) > 1
    return below_title.count(max(widths)) < _USUAL_WIDTH_SHARE * len(below_title)


def _items_wander(rows: list[Row]) -> bool:
    places = defaultdict(set)
    for row in rows:
        for at, cell in enumerate(row):
            if cell and not readings(cell) and not is_moment(cell):
                places[cell].add(at)
    wandering = sum(len(columns) > 1 for columns in places.values())
    return wandering > _WANDERING_SHARE * len(places)
