"""Instances and plans on disk, in format 1."""

from collections import defaultdict
from collections.abc import Collection, Iterable
from pathlib import Path
from typing import Any

from lto.errors import InputError
from lto.files.settings import read_settings, write_settings
from lto.files.tables.column import Parser
from lto.files.tables.ids import KnownIds, identifier, unique_identifier
from lto.files.tables.limits import check_count
from lto.files.tables.numbers import Numbers, Within, count, metres
from lto.files.tables.records import read_records, rows_by_id, write_records
from lto.files.tables.table import read_table, write_table
from lto.problems.energy import limits
from lto.problems.energy.aisles import Aisle, Berth
from lto.problems.energy.instance import Instance, Order, Station, Warehouse
from lto.problems.energy.plan import Assignment, Plan, Visit

FORMAT = 1
_TABLES = ("aisles", "slots", "stations", "pods", "inventory", "orders", "demand")
INSTANCE_FILES = ("warehouse.yaml", *(f"{name}.csv" for name in _TABLES))
PLAN_FILES = {"assignments.csv": Assignment, "visits.csv": Visit}

_METRES = Within(metres, -limits.FARTHEST_M, limits.FARTHEST_M)


def read_instance(folder: Path) -> Instance:
    house = read_settings(folder / "warehouse.yaml", Warehouse, FORMAT)
    aisles = _read_aisles(folder / "aisles.csv")
    slots = _read_berths(folder, "slot", Berth, aisles, limits.MOST_SLOTS)
    stations = _read_berths(
        folder, "station", Station, aisles, limits.MOST_STATIONS, capacity=count
    )
    pods = _read_pods(folder / "pods.csv", slots)
    columns: dict[str, Parser] = {"pod": KnownIds(pods, "pods.csv"), "sku": identifier}
    inventory = distinct_by_holder(read_table(folder / "inventory.csv", columns))
    stocked = KnownIds({sku for skus in inventory.values() for sku in skus}, "inventory.csv")
    orders = _read_orders(folder / "orders.csv", house, stocked)
    demand = _read_demand(folder / "demand.csv", stocked)
    instance = Instance(house, aisles, slots, stations, pods, inventory, orders, demand)
    for wave, arrived in enumerate(instance.arrivals, 1):
        what = f"orders in wave {wave}"
        check_count(folder / "orders.csv", len(arrived), what, 0, limits.MOST_ORDERS_IN_A_WAVE)
    try:
        _ = instance.trips
    except InputError as error:
        raise InputError(f"{folder / 'aisles.csv'}: {error}") from error
    return instance


def write_instance(instance: Instance, folder: Path) -> None:
    write_settings(folder / "warehouse.yaml", instance.problem, FORMAT, instance.warehouse)
    write_table(folder / "aisles.csv", ("aisle", *Aisle._fields), rows_by_id(instance.aisles))
    write_table(folder / "slots.csv", ("slot", *Berth._fields), rows_by_id(instance.slots))
    stations = rows_by_id(instance.stations)
    write_table(folder / "stations.csv", ("station", *Station._fields), stations)
    write_table(folder / "pods.csv", ("pod", "slot"), instance.pods.items())
    stock = ((pod, sku) for pod, skus in instance.inventory.items() for sku in skus)
    write_table(folder / "inventory.csv", ("pod", "sku"), stock)
    lines = ((name, sku, it.wave) for name, it in instance.orders.items() for sku in it.skus)
    write_table(folder / "orders.csv", ("order", "sku", "wave"), lines)
    if instance.demand:
        write_table(folder / "demand.csv", ("sku", "weight"), instance.demand.items())


def read_plan(folder: Path) -> Plan:
    return Plan(*read_records(folder, PLAN_FILES))


def write_plan(instance: Instance, plan: Plan, folder: Path) -> None:
    write_records(folder, PLAN_FILES, plan)


def distinct_by_holder(rows: Iterable[tuple[Any, ...]]) -> dict[Any, tuple[str, ...]]:
    found = defaultdict(list)
    for holder, sku in dict.fromkeys(rows):
        found[holder].append(sku)
    return {holder: tuple(skus) for holder, skus in found.items()}


def _read_aisles(path: Path) -> dict[str, Aisle]:
    columns: dict[str, Parser] = {"aisle": unique_identifier}
    columns |= dict.fromkeys(Aisle._fields, _METRES) | {"directions": Within(count, 1, 2)}
    aisles = {row[0]: Aisle(*row[1:]) for row in read_table(path, columns)}
    check_count(path, len(aisles), "aisles", 1, limits.MOST_AISLES)
    for name, it in aisles.items():
        if (it.from_x_m == it.to_x_m) == (it.from_y_m == it.to_y_m):
            raise InputError(f"{path}: aisle {name!r} must run along either x or y")
    return aisles


def _read_berths(
    folder: Path, thing: str, kind: Any, aisles: dict[str, Aisle], most: int, **more: Parser
) -> dict[str, Any]:
    path = folder / f"{thing}s.csv"
    columns: dict[str, Parser] = {thing: unique_identifier, "x_m": _METRES, "y_m": _METRES}
    rows = read_table(path, columns | {"aisle": KnownIds(aisles, "aisles.csv")} | more)
    berths = {row[0]: kind(*row[1:]) for row in rows}
    check_count(path, len(berths), f"{thing}s", 1, most)
    for name, it in berths.items():
        if not aisles[it.aisle].holds(aisles[it.aisle].abreast_of(it.x_m, it.y_m)):
            raise InputError(f"{path}: {thing} {name!r} lies past an end of aisle {it.aisle!r}")
    return berths


def _read_pods(path: Path, slots: Collection[str]) -> dict[str, str]:
    homes = KnownIds(slots, "slots.csv", unique=True)
    return dict(read_table(path, {"pod": unique_identifier, "slot": homes}))


def _read_orders(path: Path, house: Warehouse, stocked: KnownIds) -> dict[str, Order]:
    columns: dict[str, Parser] = {"order": identifier, "sku": stocked}
    rows = read_table(path, columns | {"wave": Within(count, 1, house.waves)})
    orders: dict[str, Order] = {}
    for (name, wave), skus in distinct_by_holder(((o, w), sku) for o, sku, w in rows).items():
        if name in orders:
            raise InputError(f"{path}: order {name!r} is in waves {orders[name].wave} and {wave}")
        orders[name] = Order(wave, skus)
    return orders


def _read_demand(path: Path, stocked: KnownIds) -> dict[str, float]:
    skus = KnownIds(stocked.names, stocked.listed_in, unique=True)
    columns: dict[str, Parser] = {"sku": skus, "weight": Numbers(signed=False)}
    return dict(read_table(path, columns)) if path.exists() else {}
