"""An export with a row for each order line: an order, a SKU and usually a quantity."""

import re
from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import asdict, replace

from lto.files.orders import usual_names as usual
from lto.files.orders.cancellations import drop_cancelled_and_returned, status_positions
from lto.files.orders.export import NO_COLUMN, Export, ExportOptions
from lto.files.orders.row_filter import RowFilter
from lto.files.orders.table_spec import TableSpec
from lto.files.orders.terms import TermsReader, time_of_day_positions
from lto.files.tables.body import read_body
from lto.files.tables.grid import filled_cells
from lto.files.tables.headers import Header, name_key
from lto.files.tables.numbers import is_number
from lto.files.tables.table import units_by_holder
from lto.words import counted

_ROLES = {
    "order": usual.ORDER,
    "sku": usual.SKU,
    "quantity": usual.QUANTITY,
    "release": usual.RELEASE,
    "due": usual.DUE,
    "priority": usual.PRIORITY,
    "location": usual.POD,
}
_REQUIRED_ROLES = ("order", "sku")
_SHEETS = usual.UsualNames(keywords="order orders lines auftrage commandes pedidos")

# A column with one of these names may list several SKUs in a cell, as in a|b or ['a', 'b'].
_SKU_LIST_NAMES = ("items", "products", "skus")
_LIST_SEPARATOR = re.compile("[,;|]")
_LIST_PUNCTUATION = " []{}'\""

# Longer whole numbers are more likely ids.
_LONGEST_QUANTITY = 4


def order_lines_table(options: ExportOptions) -> TableSpec:
    """The table of order lines to look for, with the columns that the user chose."""
    asked = {role: name for role, name in asdict(options.columns).items() if name}
    return TableSpec(roles=_ROLES, required=_REQUIRED_ROLES, sheets=_SHEETS, asked=asked)


def read_order_lines(header: Header, options: ExportOptions, notes: list[str]) -> Export:
    """Read the table below a header, less the rows that give nothing to pick."""
    positions = _choose_columns(header, options, notes)
    rows = RowFilter(read_body(header, positions, _REQUIRED_ROLES), notes)
    notes.insert(0, f"Read {counted(len(rows), 'row')} from {header.grid.place}.")

    rows.drop_empty("order", "an order id")
    rows.drop_empty("sku", "a SKU")
    drop_cancelled_and_returned(rows)
    if "quantity" in positions:
        reason = "with a negative quantity, as returns or cancellations"
        quantities = rows.positive_quantities(reason)
    else:
        quantities = [1] * len(rows)
    if not rows:
        reasons = f"; left out {', '.join(rows.left_out)}" if rows.left_out else ""
        raise header.error(f"there are no orders to import{reasons}")

    orders = rows.ids("order")
    skus = rows.ids("sku")
    if "quantity" not in positions and name_key(rows.columns["sku"].name) in _SKU_LIST_NAMES:
        notes.append("A cell that lists several SKUs gives a line for each.")
        lines = _lines_from_lists(orders, skus)
    else:
        lines = zip(orders, skus, quantities, strict=True)

    terms = TermsReader(orders, options, notes).read(rows.columns)
    locations = _locations_by_sku(skus, rows.ids("location")) if "location" in positions else {}
    return Export(
        orders=units_by_holder(lines),
        releases=terms.releases,
        dues=terms.dues,
        priorities=terms.priorities,
        locations=locations,
    )


def _choose_columns(header: Header, options: ExportOptions, notes: list[str]) -> dict[str, int]:
    """By role: the position of each column to read."""
    if options.columns.order is None and {"Name", "Lineitem sku"} <= set(header.names):
        # Shopify calls an order's number its name.
        options = replace(options, columns=replace(options.columns, order="Name"))

    positions = order_lines_table(options).find_positions(header)
    unused = {role: positions.pop(role) for role in options.unused_roles if role in positions}
    positions |= time_of_day_positions(header, positions)
    notes.append(f"Columns: {header.describe(positions)}.")
    if unused:
        notes.append(f"This problem has no use for: {header.describe(unused)}.")

    taken = {*positions.values(), *unused.values()}
    extra = {position: name for position, name in enumerate(header.names) if position not in taken}
    if "quantity" not in positions:
        if options.columns.quantity != NO_COLUMN:
            _refuse_possible_quantity(header, extra)
        notes.append("No column is the quantity, so each row is one unit.")

    could_use_location = "location" not in positions and "location" not in options.unused_roles
    if could_use_location and options.columns.location is None:
        _suggest_location(extra, notes)

    if options.columns.status is None:
        return status_positions(header) | positions
    return positions


def _refuse_possible_quantity(header: Header, extra: Mapping[int, str]) -> None:
    """To count a row as one unit would be a silent misreading if some column is the quantity.

    `extra` are the names of the columns that have no role, by position.
    """
    sample_rows = header.sample_rows
    for position, name in extra.items():
        cells = filled_cells(row[position] for row in sample_rows)
        if not name or not cells or not all(is_number(cell) for cell in cells):
            continue
        are_small_and_whole = all(
            cell.lstrip("-").isdecimal() and len(cell) <= _LONGEST_QUANTITY for cell in cells
        )
        if usual.MAYBE_QUANTITY.matches(name) or (are_small_and_whole and len(extra) == 1):
            raise header.error(
                f"{name!r} may be the quantity; if so set columns.quantity to it, "
                "and if each row is one unit set columns.quantity=none"
            )


def _suggest_location(extra: Mapping[int, str], notes: list[str]) -> None:
    """A column such as Bin is read only when the user asks, so tell them how."""
    for name in extra.values():
        if usual.LOCATION.matches(name):
            notes.append(f"To store each SKU where {name!r} says, set columns.location to it.")
            return


def _lines_from_lists(orders: list[str], sku_lists: list[str]) -> Iterator[tuple[str, str, int]]:
    """A line of one unit for each SKU that a row lists."""
    for order, sku_list in zip(orders, sku_lists, strict=True):
        for part in _LIST_SEPARATOR.split(sku_list):
            if sku := part.strip(_LIST_PUNCTUATION):
                yield order, sku, 1


def _locations_by_sku(skus: list[str], locations: list[str]) -> dict[str, list[str]]:
    """The distinct locations of each SKU, from the SKU and the location of every row."""
    by_sku = defaultdict(list)
    for sku, location in dict.fromkeys(zip(skus, locations, strict=True)):
        if location:
            by_sku[sku].append(location)
    return dict(by_sku)
