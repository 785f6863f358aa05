"""Instances and plans on disk, in format 1."""

from collections.abc import Iterable, Iterator
from dataclasses import asdict
from pathlib import Path
from typing import Any

import yaml

from lto.errors import InputError
from lto.files import tables
from lto.files.documents import read_document, validate
from lto.files.tables import count, identifier, number, read_table, whole, write_table
from lto.problems.pods.instance import HOME, Instance, Point, Station, Warehouse
from lto.problems.pods.plan import Move, Pick, Plan
from lto.problems.pods.unserved import Unserved, unserved

FORMAT = 1
INSTANCE_FILES = ("warehouse.yaml", "stations.csv", "pods.csv", "inventory.csv", "orders.csv")
PLAN_FILES = ("moves.csv", "picks.csv", "unserved.csv")

_MOVE_COLUMNS = {"pod": identifier, "from": identifier, "to": identifier, "period": whole}
_PICK_COLUMNS = {
    **dict.fromkeys(("order", "sku", "pod", "station"), identifier),
    **dict.fromkeys(("period", "quantity"), whole),
}


def read_instance(folder: Path) -> Instance:
    warehouse = _read_warehouse(folder / "warehouse.yaml")
    stations = _read_stations(folder / "stations.csv")
    homes = {"pod": tables.new_identifier(), "x_m": number, "y_m": number}
    pods = {pod: Point(x, y) for pod, x, y in read_table(folder / "pods.csv", homes)}
    units = {"sku": identifier, "quantity": count}
    stock = {"pod": tables.known_identifier(pods, "pods.csv"), **units}
    inventory = _add_up(read_table(folder / "inventory.csv", stock))
    orders = _add_up(read_table(folder / "orders.csv", {"order": identifier, **units}))
    return Instance(warehouse, stations, pods, inventory, orders)


def write_instance(instance: Instance, folder: Path) -> None:
    given = {key: value for key, value in asdict(instance.warehouse).items() if value is not None}
    settings = {"format": FORMAT, "problem": instance.problem, **given}
    settings = {key: tables.plain(value) for key, value in settings.items()}
    text = yaml.safe_dump(settings, sort_keys=False, default_flow_style=None)
    (folder / "warehouse.yaml").write_text(text, encoding="utf-8")
    stations = ((name, *station) for name, station in instance.stations.items())
    write_table(folder / "stations.csv", ("station", *Station._fields), stations)
    homes = ((pod, *home) for pod, home in instance.pods.items())
    write_table(folder / "pods.csv", ("pod", *Point._fields), homes)
    write_table(folder / "inventory.csv", ("pod", "sku", "quantity"), _flatten(instance.inventory))
    write_table(folder / "orders.csv", ("order", "sku", "quantity"), _flatten(instance.orders))


def read_plan(folder: Path) -> Plan:
    return Plan(
        tuple(Move(*row) for row in read_table(folder / "moves.csv", _MOVE_COLUMNS)),
        tuple(Pick(*row) for row in read_table(folder / "picks.csv", _PICK_COLUMNS)),
    )


def write_plan(instance: Instance, plan: Plan, folder: Path) -> None:
    write_table(folder / "moves.csv", _MOVE_COLUMNS, plan.moves)
    write_table(folder / "picks.csv", _PICK_COLUMNS, plan.picks)
    write_table(folder / "unserved.csv", Unserved._fields, unserved(instance, plan))


def _read_warehouse(path: Path) -> Warehouse:
    settings = read_document(path, FORMAT)
    settings.pop("problem", None)
    given = {key: None if value == "" else value for key, value in settings.items()}
    return validate(Warehouse, given, path)


def _read_stations(path: Path) -> dict[str, Station]:
    columns = {
        "station": tables.new_identifier(),
        "x_m": number,
        "y_m": number,
        "open_orders": count,
        "queue_places": tables.optional_count,
    }
    stations = {name: Station(*rest) for name, *rest in read_table(path, columns, ["queue_places"])}
    if HOME in stations:
        raise InputError(f"{path}: no station may be called {HOME!r}")
    if not stations:
        raise InputError(f"{path}: there is no station")
    return stations


def _add_up(rows: Iterable[list[Any]]) -> dict[str, dict[str, int]]:
    holders: dict[str, dict[str, int]] = {}
    for holder, sku, quantity in rows:
        units = holders.setdefault(holder, {})
        units[sku] = units.get(sku, 0) + quantity
    return holders


def _flatten(holders: dict[str, dict[str, int]]) -> Iterator[tuple[str, str, int]]:
    for holder, units in holders.items():
        for sku, quantity in units.items():
            yield holder, sku, quantity
