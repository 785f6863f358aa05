"""A basket file: an order on each line, and a unit of a SKU in each cell."""

import re
from collections import Counter, defaultdict
from itertools import islice, repeat

from lto.errors import InputError
from lto.files.body import refuse_doubtful_text
from lto.files.column import Column
from lto.files.exports.export import Export
from lto.files.exports.sifting import counted, read_ids
from lto.files.exports.usual_names import ORDER
from lto.files.grid import Grid, Row
from lto.files.headers import key
from lto.files.ids import identifier
from lto.files.limits import MOST_ROWS
from lto.files.moments import is_moment
from lto.files.numbers import readings
from lto.files.tables import add_up

_NUMBERED_NAME = re.compile(r"(items?|products?|sku|article|v|col|column)\d+")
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
    if not rows or _has_header(rows[0]):
        return bool(rows)
    items = Counter(cell for row in rows for cell in row if cell)
    if rows[0][0].startswith(_MARKUP) or max(map(len, items)) > _LONGEST_ITEM:
        return False
    below = {cell.lower() for row in rows[1:] for cell in row[1:] if cell}
    if (len(rows) > 2 and below <= _FLAGS) or (len(rows) > _FEW_ROWS and max(items.values()) == 1):
        return False
    return _is_ragged(rows) or _items_wander(rows)


def read_baskets(grid: Grid, notes: list[str]) -> Export:
    first = next((k for k, row in enumerate(grid.head) if any(row)), 0)
    header = grid.head[first] if grid.head and _has_header(grid.head[first]) else []
    # A column before Item 1 holds the order's id, or only a count of the items.
    leading = int(bool(header) and not _NUMBERED_NAME.fullmatch(key(header[0])))
    has_ids = leading and ORDER.rank(header[0]) is not None
    orders, items, numbers = [], [], []
    rows = enumerate(grid.rows(range(max(map(len, grid.head), default=0))), 1)
    for number, row in islice(rows, first + bool(header), None):
        if basket := list(filter(None, map(str.strip, row[leading:]))):
            orders += [row[0].strip() if has_ids else str(number)] * len(basket)
            items += basket
            numbers += [number] * len(basket)
        if len(items) > MOST_ROWS:
            raise InputError(f"{grid.place}: it has more than the limit of {MOST_ROWS:,} items")
    if not items:
        raise InputError(f"{grid.place}: there are no orders to import")
    skus = Column(grid, "items", items, numbers)
    refuse_doubtful_text(skus)
    ids = identifier.read(Column(grid, "order", orders, numbers))
    notes.append(
        f"Read {counted(len(items), 'item')} from {grid.place} as baskets: each row is an order"
        f"{'' if has_ids else ', named by its number'}, and each cell is one unit of a SKU."
    )
    return Export(add_up(zip(ids, read_ids(skus), repeat(1), strict=False)))


def _has_header(row: Row) -> bool:
    """Such as Item 1, Item 2 and Item 3, which count up from 1."""
    names = [key(cell) for cell in row if cell]
    names = names[1:] if names and not _NUMBERED_NAME.fullmatch(names[0]) else names
    numbers = [re.sub(r"\D", "", name) for name in names if _NUMBERED_NAME.fullmatch(name)]
    return len(names) > 1 and numbers == [str(k) for k in range(1, len(names) + 1)]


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
