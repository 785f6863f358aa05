"""Instances and plans on disk, in format 1."""

from pathlib import Path
from typing import Any

from lto.errors import InputError
from lto.files.settings import read_settings, write_settings
from lto.files.tables.column import Parser
from lto.files.tables.ids import Ids, KnownIds, identifier, unique_identifier
from lto.files.tables.limits import check_count
from lto.files.tables.numbers import Within, count, number, optional_count
from lto.files.tables.records import read_records, rows_by_id, write_records
from lto.files.tables.table import holder_rows, read_table, units_by_holder, write_table
from lto.problems.geometry import PLACE_COLUMNS, Point
from lto.problems.pickers import limits
from lto.problems.pickers.instance import Instance, Site, Sku, Warehouse
from lto.problems.pickers.plan import Assignment, Pick, Plan, Stop, Walk

FORMAT = 1
_TABLES = ("racks", "robots", "pickers", "skus", "inventory", "orders")
INSTANCE_FILES = ("warehouse.yaml", *(f"{name}.csv" for name in _TABLES))
PLAN_FILES = {
    "assignments.csv": Assignment,
    "stops.csv": Stop,
    "picks.csv": Pick,
    "walks.csv": Walk,
}

_SITE: dict[str, Parser] = {**PLACE_COLUMNS, "zone": Ids(optional=True)}
_MEASURES: dict[str, Parser] = dict.fromkeys(Sku._fields, Within(number, 0, 10_000))
_UNITS = Within(count, 0, 1_000_000)


def read_instance(folder: Path) -> Instance:
    house = read_settings(folder / "warehouse.yaml", Warehouse, FORMAT)
    racks = _read_things(folder, "rack", Site, _SITE, limits.MOST_RACKS)
    robots = _read_things(folder, "robot", Point, PLACE_COLUMNS, limits.MOST_ROBOTS)
    pickers = _read_things(folder, "picker", Site, _SITE, limits.MOST_PICKERS)
    skus = _read_things(folder, "sku", Sku, _MEASURES, limits.MOST_SKUS)
    line: dict[str, Parser] = {"sku": KnownIds(skus, "skus.csv"), "quantity": _UNITS}
    stock = read_table(folder / "inventory.csv", {"rack": KnownIds(racks, "racks.csv"), **line})
    orders, releases = _read_orders(folder / "orders.csv", line, house)
    return Instance(house, racks, robots, pickers, skus, units_by_holder(stock), orders, releases)


def write_instance(instance: Instance, folder: Path) -> None:
    write_settings(folder / "warehouse.yaml", instance.problem, FORMAT, instance.warehouse)
    write_table(folder / "racks.csv", ("rack", *_SITE), rows_by_id(instance.racks))
    write_table(folder / "robots.csv", ("robot", *PLACE_COLUMNS), rows_by_id(instance.robots))
    write_table(folder / "pickers.csv", ("picker", *_SITE), rows_by_id(instance.pickers))
    write_table(folder / "skus.csv", ("sku", *_MEASURES), rows_by_id(instance.skus))
    write_table(
        folder / "inventory.csv", ("rack", "sku", "quantity"), holder_rows(instance.inventory)
    )
    lines = ((*line, instance.releases.get(line[0])) for line in holder_rows(instance.orders))
    write_table(folder / "orders.csv", ("order", "sku", "quantity", "release_s"), lines)


def read_plan(folder: Path) -> Plan:
    return Plan(*read_records(folder, PLAN_FILES))


def write_plan(instance: Instance, plan: Plan, folder: Path) -> None:
    write_records(folder, PLAN_FILES, plan)


def _read_things(
    folder: Path, thing: str, kind: Any, columns: dict[str, Parser], most: int
) -> dict[str, Any]:
    path = folder / f"{thing}s.csv"
    rows = read_table(path, {thing: unique_identifier, **columns}, optional={"zone"} & {*columns})
    things = {row[0]: kind(*row[1:]) for row in rows}
    check_count(path, len(things), f"{thing}s", 1, most)
    return things


def _read_orders(
    path: Path, line: dict[str, Parser], house: Warehouse
) -> tuple[dict[str, dict[str, int]], dict[str, int]]:
    columns: dict[str, Parser] = {"order": identifier, **line}
    columns |= {"quantity": Within(count, 1, _UNITS.most)}
    columns |= {"release_s": Within(optional_count, 0, limits.LATEST_S)}
    rows, releases = list(read_table(path, columns, ["release_s"])), dict[str, int]()
    for order, *_, release_s in rows:
        if release_s is not None and releases.setdefault(order, release_s) != release_s:
            raise InputError(f"{path}: the rows of order {order!r} differ in release_s")
    if any(releases.values()) and house.batch_period_s is None:
        raise InputError(f"{path}: release_s needs a batch_period_s in warehouse.yaml")
    orders = units_by_holder(row[:3] for row in rows)
    check_count(path, len(orders), "orders", 0, limits.MOST_ORDERS)
    return orders, releases
