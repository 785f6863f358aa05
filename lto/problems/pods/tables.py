"""Instances and plans on disk, in format 1."""

from pathlib import Path
from typing import Any

from lto.errors import InputError
from lto.files.settings import read_settings, write_settings
from lto.files.tables.column import Column, Parser, quoted
from lto.files.tables.ids import KnownIds, identifier, unique_identifier
from lto.files.tables.numbers import count, metres, optional_count, optional_number, whole
from lto.files.tables.table import (
    holder_rows,
    parsed_rows,
    plain_value,
    read_columns,
    read_table,
    units_by_holder,
    write_table,
)
from lto.problems.geometry import Point
from lto.problems.pods.instance import NO_TERMS, Instance, Station, Terms, Warehouse
from lto.problems.pods.plan import Move, Pick, Plan
from lto.problems.pods.unserved import Unserved, unserved

FORMAT = 1
INSTANCE_FILES = ("warehouse.yaml", "stations.csv", "pods.csv", "inventory.csv", "orders.csv")
PLAN_FILES = ("moves.csv", "picks.csv", "unserved.csv")

_LINE_COLUMNS: dict[str, Parser] = {"order": identifier, "sku": identifier, "quantity": count}
_TERM_COLUMNS = {
    "release_period": optional_count,
    "due_period": optional_count,
    "priority": optional_number,
}
_MOVE_COLUMNS: dict[str, Parser] = {
    **dict.fromkeys(("pod", "from", "to"), identifier),
    "period": whole,
}
_PICK_COLUMNS: dict[str, Parser] = {
    **dict.fromkeys(("order", "sku", "pod", "station"), identifier),
    **dict.fromkeys(("period", "quantity"), whole),
}


def read_instance(folder: Path) -> Instance:
    warehouse = read_settings(folder / "warehouse.yaml", Warehouse, FORMAT)
    stations = _read_stations(folder / "stations.csv", warehouse)
    homes: dict[str, Parser] = {"pod": unique_identifier, "x_m": metres, "y_m": metres}
    pods = {pod: Point(x, y) for pod, x, y in read_table(folder / "pods.csv", homes)}
    stock: dict[str, Parser] = {
        "pod": KnownIds(pods, "pods.csv"),
        "sku": identifier,
        "quantity": count,
    }
    inventory = units_by_holder(read_table(folder / "inventory.csv", stock))
    lines = read_columns(folder / "orders.csv", [*_LINE_COLUMNS, *_TERM_COLUMNS], _TERM_COLUMNS)
    orders = units_by_holder(parsed_rows(lines, _LINE_COLUMNS))
    return Instance(warehouse, stations, pods, inventory, orders, _read_terms(lines))


def write_instance(instance: Instance, folder: Path) -> None:
    write_settings(folder / "warehouse.yaml", instance.problem, FORMAT, instance.warehouse)
    stations = ((name, *station) for name, station in instance.stations.items())
    write_table(folder / "stations.csv", ("station", *Station._fields), stations)
    homes = ((pod, *home) for pod, home in instance.pods.items())
    write_table(folder / "pods.csv", ("pod", *Point._fields), homes)
    write_table(
        folder / "inventory.csv", ("pod", "sku", "quantity"), holder_rows(instance.inventory)
    )
    _write_orders(instance, folder / "orders.csv")


def read_plan(folder: Path) -> Plan:
    return Plan(
        tuple(Move(*row) for row in read_table(folder / "moves.csv", _MOVE_COLUMNS)),
        tuple(Pick(*row) for row in read_table(folder / "picks.csv", _PICK_COLUMNS)),
    )


def write_plan(instance: Instance, plan: Plan, folder: Path) -> None:
    write_table(folder / "moves.csv", _MOVE_COLUMNS, plan.moves)
    write_table(folder / "picks.csv", _PICK_COLUMNS, plan.picks)
    write_table(folder / "unserved.csv", Unserved._fields, unserved(instance, plan))


def _read_stations(path: Path, warehouse: Warehouse) -> dict[str, Station]:
    columns: dict[str, Parser] = {
        "station": unique_identifier,
        "x_m": metres,
        "y_m": metres,
        "open_orders": count,
        "queue_places": optional_count,
    }
    stations = {name: Station(*rest) for name, *rest in read_table(path, columns, ["queue_places"])}
    for name in filter(warehouse.is_storage, stations):
        raise InputError(f"{path}: no station may be called {quoted(name)}, which means storage")
    if not stations:
        raise InputError(f"{path}: there is no station")
    return stations


def _read_terms(lines: dict[str, Column]) -> dict[str, Terms]:
    """A term may stand on one row of an order, or on all of them."""
    given: dict[str, dict[str, Any]] = {}
    for name in filter(lines.__contains__, _TERM_COLUMNS):
        rows = parsed_rows(lines, {"order": identifier, name: _TERM_COLUMNS[name]})
        for index, (order, value) in enumerate(rows):
            if value is None:
                continue
            if (earlier := given.setdefault(order, {}).setdefault(name, value)) != value:
                conflict = f"order {quoted(order)} has {plain_value(earlier)} on an earlier row"
                raise lines[name].error(index, f"{conflict}, and {plain_value(value)} here")
    terms = {order: Terms(**values) for order, values in given.items()}
    return {order: own for order, own in terms.items() if own != NO_TERMS}


def _write_orders(instance: Instance, path: Path) -> None:
    lines = holder_rows(instance.orders)
    if instance.terms:
        rows = (line + instance.terms_of(line[0]) for line in lines)
        write_table(path, [*_LINE_COLUMNS, *_TERM_COLUMNS], rows)
    else:
        write_table(path, _LINE_COLUMNS, lines)
