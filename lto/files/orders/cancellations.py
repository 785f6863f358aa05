"""Columns that mark a row as cancelled or returned.

They are of two sorts. A *status* column, such as Order Status, has a word for it in the cell. A
*flag* column, such as Cancelled or Returned At, has the word in its name, and a yes or a date in
the cell. All patterns here apply to the keys of names and cells, as `name_key` makes them.
"""

import re

from lto.files.orders.placeholders import without_placeholders
from lto.files.orders.row_filter import RowFilter
from lto.files.tables.column import Column
from lto.files.tables.headers import Header, name_key

# By what the notes call it: the words for a row that is not to be picked.
_WORDS = {
    "cancelled": (
        "cancel+(ed|ation)?|void(ed)?|deleted|storn(o|iert)|annul+(e|ee|ato)|(cancel|anul)ad[oa]"
        "|geannuleerd"
    ),
    "returned": (
        "return(ed)?|refund(ed)?|credit(note|memo)|retoure?|gutschrift|devolucion|devuelto"
    ),
}
_STATUS_NAME = re.compile(
    r".*status(code|name)?|statut|estado|stato|(order|line)?state"
    r"|(order|line|transaction|document|doc|invoice)?type"
)
# WooCommerce puts wc- before its statuses.
_STATUS_CELLS = {
    kind: re.compile(f"(wc|order|line|fully)?({words})(by[a-z]+)?")
    for kind, words in _WORDS.items()
}
_FLAG_NAMES = {
    kind: re.compile(f"(is|order|line)?({words})(flag|at|on|date)?")
    for kind, words in _WORDS.items()
}
# A yes, a 1 or a 1.0, or enough digits for a date.
_SET_FLAG = re.compile(r"y|yes|true|t|x|ja|oui|si|1|10|\d*[1-9]\d{3}.*")
# These hold for a whole order, though an export may fill them on its first row only.
_WHOLE_ORDER_NAME = re.compile(r"order.*|financialstatus|cancel+ed(at|on)")


def status_positions(header: Header) -> dict[str, int]:
    """The position of every status or flag column, each under a role that starts with "status"."""
    patterns = [_STATUS_NAME, *_FLAG_NAMES.values()]
    positions = {}
    for position, name in enumerate(header.names):
        key = name_key(name)
        if any(pattern.fullmatch(key) for pattern in patterns):
            positions[f"status {position}"] = position
    return positions


def drop_cancelled_and_returned(rows: RowFilter) -> None:
    """Leave out the rows that are marked in a column whose role starts with "status"."""
    status_roles = [role for role in rows.columns if role.startswith("status")]
    for role in status_roles:
        for kind in _WORDS:
            column = rows.columns[role]
            is_marked = _marked_rows(column, kind)
            if any(is_marked) and _WHOLE_ORDER_NAME.fullmatch(name_key(column.name)):
                is_marked = _spread_over_orders(is_marked, column, rows.columns["order"])
            rows.drop(f"that {column.name!r} marks as {kind}", is_marked)


def _marked_rows(column: Column, kind: str) -> list[bool]:
    """By row: whether the column marks it as this `kind`, which is cancelled or returned."""
    is_flag_column = _FLAG_NAMES[kind].fullmatch(name_key(column.name))

    def is_mark(cell: str) -> bool:
        key = name_key(cell)
        if _STATUS_CELLS[kind].fullmatch(key):
            return True
        return bool(is_flag_column and _SET_FLAG.fullmatch(key))

    return without_placeholders(column).map(is_mark)


def _spread_over_orders(is_marked: list[bool], status: Column, orders: Column) -> list[bool]:
    """Also mark each row with an empty status whose order is marked in another row."""
    rows = list(zip(orders.cells, status.cells, is_marked, strict=True))
    marked_orders = {order for order, _, marked in rows if marked}
    return [marked or (not cell and order in marked_orders) for order, cell, marked in rows]
