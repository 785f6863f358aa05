"""An export with a row for each order line."""

import re
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import asdict, replace

from lto.files.orders import usual_names as usual
from lto.files.orders.choosing import Wanted
from lto.files.orders.export import NO_COLUMN, Export, ExportOptions
from lto.files.orders.sifting import Sieve
from lto.files.orders.terms import TermReader, clock_positions
from lto.files.orders.withdrawals import drop_withdrawn, status_positions
from lto.files.tables.body import read_body
from lto.files.tables.headers import Header, key
from lto.files.tables.numbers import readings
from lto.files.tables.table import add_up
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
_IDS = ("order", "sku")
_SHEETS = usual.UsualNames("", keywords="order orders lines auftrage commandes pedidos")
_LIST_NAMES = ("items", "products", "skus")


def order_lines(options: ExportOptions) -> Wanted:
    asked = {role: name for role, name in asdict(options.columns).items() if name}
    return Wanted(_ROLES, _IDS, _SHEETS, asked)


def read_lines(header: Header, options: ExportOptions, notes: list[str]) -> Export:
    positions = _positions(header, options, notes)
    sieve = Sieve(read_body(header, positions, _IDS), notes)
    notes.insert(0, f"Read {counted(len(sieve), 'row')} from {header.grid.place}.")
    sieve.drop_empty("order", "an order id")
    sieve.drop_empty("sku", "a SKU")
    drop_withdrawn(sieve)
    quantities = [1] * len(sieve)
    if "quantity" in positions:
        quantities = sieve.positive_quantities(
            "with a negative quantity, as returns or cancellations"
        )
    if not sieve:
        reasons = f"; left out {', '.join(sieve.left_out)}" if sieve.left_out else ""
        raise header.error(f"there are no orders to import{reasons}")
    orders, skus = sieve.ids("order"), sieve.ids("sku")
    lines: Iterable[tuple[str, str, int]] = zip(orders, skus, quantities, strict=True)
    if "quantity" not in positions and key(sieve.columns["sku"].name) in _LIST_NAMES:
        notes.append("A cell that lists several SKUs gives a line for each.")
        lines = ((order, sku, 1) for order, cell, _ in lines for sku in _listed(cell))
    terms = TermReader(orders, options, notes).read(sieve.columns)
    locations = _locations(skus, sieve.ids("location")) if "location" in positions else {}
    return Export(add_up(lines), *terms, locations)


def _positions(header: Header, options: ExportOptions, notes: list[str]) -> dict[str, int]:
    if options.columns.order is None and {"Name", "Lineitem sku"} <= set(header.names):
        # Shopify calls an order's number its name.
        options = replace(options, columns=replace(options.columns, order="Name"))
    positions = order_lines(options).positions(header)
    unused = {role: positions.pop(role) for role in options.unused_roles if role in positions}
    positions |= clock_positions(header, positions)
    notes.append(f"Columns: {header.roles(positions)}.")
    if unused:
        notes.append(f"This problem has no use for: {header.roles(unused)}.")
    taken = {*positions.values(), *unused.values()}
    spare = {at: name for at, name in enumerate(header.names) if at not in taken}
    if "quantity" not in positions:
        if options.columns.quantity != NO_COLUMN:
            _refuse_possible_quantity(header, spare)
        notes.append("No column is the quantity, so each row is one unit.")
    if "location" not in (*positions, *options.unused_roles) and options.columns.location is None:
        for name in [name for name in spare.values() if usual.LOCATION.rank(name) is not None][:1]:
            notes.append(f"To store each SKU where {name!r} says, set columns.location to it.")
    return (status_positions(header) if options.columns.status is None else {}) | positions


def _refuse_possible_quantity(header: Header, spare: dict[int, str]) -> None:
    """To count a row as one unit would be a silent misreading if some column is the quantity."""
    sample = header.sample
    for at, name in spare.items():
        cells = [row[at] for row in sample if row[at]]
        numeric = bool(name and cells) and all(map(readings, cells))
        small = numeric and all(cell.lstrip("-").isdecimal() and len(cell) < 5 for cell in cells)
        if (numeric and usual.MAYBE_QUANTITY.rank(name) is not None) or (small and len(spare) == 1):
            raise header.error(
                f"{name!r} may be the quantity; if so set columns.quantity to it, "
                "and if each row is one unit set columns.quantity=none"
            )


def _listed(cell: str) -> list[str]:
    return [sku for part in re.split("[,;|]", cell) if (sku := part.strip(" []{}'\""))]


def _locations(skus: list[str], locations: list[str]) -> dict[str, list[str]]:
    found = defaultdict(list)
    for sku, location in dict.fromkeys(zip(skus, locations, strict=True)):
        if location:
            found[sku].append(location)
    return dict(found)
