"""A basket file: an order on each line, and a unit of a SKU, an *item*, in each cell."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterator
from itertools import islice, repeat, zip_longest

from lto.errors import InputError
from lto.files.orders.export import Export
from lto.files.orders.row_filter import RowFilter
from lto.files.tables.body import Body, refuse_doubtful_text
from lto.files.tables.column import Column
from lto.files.tables.dates import is_date_or_time
from lto.files.tables.grid import Grid, Row, filled_cells
from lto.files.tables.headers import name_key
from lto.files.tables.limits import check_rows
from lto.files.tables.non_data_rows import is_comment
from lto.files.tables.numbers import is_number
from lto.files.tables.table import units_by_holder
from lto.words import counted

# The keys of the names in a header, if the file has one.
_ITEM_NAME = re.compile(r"(items?|products?|sku|article|v|col|column)(?P<number>\d+)")
_ITEM_COUNT_NAMES = ("items", "count", "itemcount", "n", "size")

_MARKUP_STARTS = ("{", "[", "<", "%PDF")
_SENTENCE_ENDS = (".", "!", "?", ":")
_LONGEST_ITEM = 100
_YES_OR_NO = {"0", "1", "true", "false", "t", "f", "y", "n", "yes", "no", "?"}
# In more baskets than this, some item turns up twice.
_MOST_ROWS_WITHOUT_REPEATS = 20
# In a table, at least this share of the rows has the full width,
_FULL_WIDTH_SHARE = 0.8
# and at most this share of the words turns up in more than one column.
_MIXED_COLUMNS_SHARE = 0.3


def basket_grid(grids: list[Grid]) -> Grid:
    """The one of a file's grids in which to read it as baskets.

    Spaces separate items only if these are all numbers: "whole milk" is one item.
    """
    last = grids[-1]
    if last.separator == " ":
        items = [cell for row in last.head for cell in filled_cells(row)]
        if all(item.isdecimal() for item in items):
            return last
    return grids[0]


def is_basket_header(row: Row) -> bool:
    """Whether a row is like Item 1, Item 2, Item 3, perhaps after one name of another kind."""
    keys = [name_key(cell) for cell in filled_cells(row)]
    if keys and not _ITEM_NAME.fullmatch(keys[0]):
        keys = keys[1:]
    if len(keys) < 2:
        return False
    for expected, key in enumerate(keys, 1):
        item = _ITEM_NAME.fullmatch(key)
        if not item or item["number"] != str(expected):
            return False
    return True


def looks_like_baskets(grid: Grid) -> bool:
    """Whether the first rows of a file without a known header are baskets.

    A table keeps its width, and each kind of value in one column. Baskets do neither.
    """
    rows = [row for row in grid.head if any(row)]
    if not rows:
        return False
    is_something_else = (
        _is_prose_or_markup(rows)
        or _is_yes_no_matrix(rows)
        or _is_long_without_repeats(rows)
        or _has_column_of_numbers(rows)
    )
    return not is_something_else and (_is_ragged(rows) or _words_change_columns(rows))


def read_baskets(grid: Grid, notes: list[str]) -> Export:
    """Read each row as an order. Unless the file gives them ids, orders are numbered from 1."""
    body = _read_items(grid)
    item_count = len(body.columns["sku"].cells)
    notes.append(
        f"Read {counted(item_count, 'item')} from {grid.place} as baskets: "
        "each row is an order, and each cell is one unit of a SKU."
    )
    for column in body.columns.values():
        refuse_doubtful_text(column)

    items = RowFilter(body, notes)
    items.drop_empty("order", "an order id")
    if not items:
        raise InputError(f"{grid.place}: there are no orders to import")
    lines = zip(items.ids("order"), items.ids("sku"), repeat(1), strict=False)
    return Export(orders=units_by_holder(lines))


def _read_items(grid: Grid) -> Body:
    """The baskets as a table with a row for each item, and the columns "order" and "sku"."""
    top_index = next((index for index, row in enumerate(grid.head) if any(row)), 0)
    top_row = grid.head[top_index] if grid.head else []
    has_header = is_basket_header(top_row)
    has_title = _starts_with_title(grid.head[top_index:])

    # A column before Item 1 holds the order's id, or only a count of the items.
    has_leading_column = has_header and not _ITEM_NAME.fullmatch(name_key(top_row[0]))
    has_ids = has_leading_column and name_key(top_row[0]) not in _ITEM_COUNT_NAMES
    first_item_position = 1 if has_leading_column else 0
    rows_above = top_index + 1 if has_header or has_title else top_index

    orders: list[str] = []
    items: list[str] = []
    row_numbers: list[int] = []
    skipped_rows = [top_index + 1] if has_title else []
    basket_count = 0
    for number, row in _numbered_rows(grid, width=len(top_row), skip=rows_above):
        basket = filled_cells(map(str.strip, row[first_item_position:]))
        if is_comment(basket):
            skipped_rows.append(number)
        elif basket:
            basket_count += 1
            order = row[0].strip() if has_ids else str(basket_count)
            orders += [order] * len(basket)
            items += basket
            row_numbers += [number] * len(basket)
            check_rows(grid.place, len(items), "items")

    return Body(
        columns={
            "order": Column(grid=grid, name="1", cells=orders, rows=row_numbers),
            "sku": Column(grid=grid, name="of items", cells=items, rows=row_numbers),
        },
        skipped={"titles and comments": skipped_rows} if skipped_rows else {},
    )


def _numbered_rows(grid: Grid, width: int, skip: int) -> Iterator[tuple[int, Row]]:
    """Each row after the first `skip`, with its number from 1."""
    return islice(enumerate(grid.rows(range(width)), 1), skip, None)


def _starts_with_title(rows: list[Row]) -> bool:
    """A title is words that stand alone above an empty row, and in no basket."""
    if len(rows) < 3:
        return False
    top_row, next_row = rows[:2]
    if not any(top_row) or any(top_row[1:]) or any(next_row):
        return False
    title = top_row[0]
    return " " in title and not any(title in row for row in rows[1:])


def _is_prose_or_markup(rows: list[Row]) -> bool:
    first_cell = rows[0][0]
    longest_cell = max(len(cell) for row in rows for cell in row)
    sentences = sum(row[-1].endswith(_SENTENCE_ENDS) for row in rows)
    return (
        first_cell.startswith(_MARKUP_STARTS)
        or longest_cell > _LONGEST_ITEM
        or sentences > len(rows) / 2
    )


def _is_yes_no_matrix(rows: list[Row]) -> bool:
    """Such a table has a column for each product, below a header and perhaps after an id."""
    inner_cells = {cell.lower() for row in rows[1:] for cell in filled_cells(row[1:])}
    return len(rows) > 2 and inner_cells <= _YES_OR_NO


def _is_long_without_repeats(rows: list[Row]) -> bool:
    occurrences = Counter(cell for row in rows for cell in filled_cells(row))
    return len(rows) > _MOST_ROWS_WITHOUT_REPEATS and max(occurrences.values()) == 1


def _has_column_of_numbers(rows: list[Row]) -> bool:
    """Names with only numbers below one of them are a header."""
    widest = max(rows, key=len)
    if any(is_number(cell) for cell in widest):
        return False
    below = rows[rows.index(widest) + 1 :]
    for column in zip_longest(*below, fillvalue=""):
        cells = filled_cells(column)
        if len(cells) > 1 and all(is_number(cell) for cell in cells):
            return True
    return False


def _is_ragged(rows: list[Row]) -> bool:
    """Whether the rows differ in length. Those above the first widest may be a table's title."""
    widths = [len(row) for row in rows]
    full_width = max(widths)
    below_title = widths[widths.index(full_width) :]
    if len(below_title) == 1:
        return len(set(widths)) > 1
    return below_title.count(full_width) < _FULL_WIDTH_SHARE * len(below_title)


def _words_change_columns(rows: list[Row]) -> bool:
    """Numbers and dates don't count, as a table may have the same in several columns."""
    positions_by_word = defaultdict(set)
    for row in rows:
        for position, cell in enumerate(row):
            if cell and not is_number(cell) and not is_date_or_time(cell):
                positions_by_word[cell].add(position)
    in_several_columns = sum(len(positions) > 1 for positions in positions_by_word.values())
    return in_several_columns > _MIXED_COLUMNS_SHARE * len(positions_by_word)
