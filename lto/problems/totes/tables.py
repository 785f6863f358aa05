"""Instances and plans on disk, in format 1."""

from collections import defaultdict
from pathlib import Path

from lto.errors import InputError
from lto.files.settings import read_settings, write_settings
from lto.files.tables.column import Parser
from lto.files.tables.ids import KnownIds, identifier, unique_identifier
from lto.files.tables.limits import check_count
from lto.files.tables.numbers import Within, count
from lto.files.tables.records import read_records, rows_by_id, write_records
from lto.files.tables.table import read_table, write_table
from lto.problems.geometry import PLACE_COLUMNS, Point
from lto.problems.totes import limits
from lto.problems.totes.instance import Instance, Station, Tote, Warehouse
from lto.problems.totes.plan import Assignment, Entry, Pick, Plan, Stop

FORMAT = 1
INSTANCE_FILES = ("warehouse.yaml", "stations.csv", "totes.csv", "robots.csv", "orders.csv")
PLAN_FILES = {
    "assignments.csv": Assignment,
    "stops.csv": Stop,
    "entries.csv": Entry,
    "picks.csv": Pick,
}

_ROBOT_COLUMNS: dict[str, Parser] = {"robot": unique_identifier, **PLACE_COLUMNS}
_TOTE_COLUMNS: dict[str, Parser] = {
    "tote": unique_identifier,
    **PLACE_COLUMNS,
    "level": Within(count, 0, limits.HIGHEST_LEVEL),
    "pick_s": Within(count, 1, limits.LONGEST_S),
}


def read_instance(folder: Path) -> Instance:
    house = read_settings(folder / "warehouse.yaml", Warehouse, FORMAT)
    totes = {it[0]: Tote(*it[1:]) for it in read_table(folder / "totes.csv", _TOTE_COLUMNS)}
    robots = {it[0]: Point(*it[1:]) for it in read_table(folder / "robots.csv", _ROBOT_COLUMNS)}
    stations = _read_stations(folder / "stations.csv", house)
    instance = Instance(house, stations, totes, robots, _read_orders(folder / "orders.csv", totes))
    for file, things, what, fewest, most in (
        ("stations.csv", stations, "stations", 1, limits.MOST_STATIONS),
        ("robots.csv", robots, "robots", 1, limits.MOST_ROBOTS),
        ("orders.csv", instance.orders, "orders", 0, limits.MOST_ORDERS),
        ("orders.csv", instance.wanted, "totes", 0, limits.MOST_TOTES),
    ):
        check_count(folder / file, len(things), what, fewest, most)
    return instance


def write_instance(instance: Instance, folder: Path) -> None:
    write_settings(folder / "warehouse.yaml", instance.problem, FORMAT, instance.warehouse)
    write_table(
        folder / "stations.csv", ("station", *Station._fields), rows_by_id(instance.stations)
    )
    write_table(folder / "totes.csv", _TOTE_COLUMNS, rows_by_id(instance.totes))
    write_table(folder / "robots.csv", _ROBOT_COLUMNS, rows_by_id(instance.robots))
    lines = ((order, tote) for order, totes in instance.orders.items() for tote in totes)
    write_table(folder / "orders.csv", ("order", "tote"), lines)


def read_plan(folder: Path) -> Plan:
    return Plan(*read_records(folder, PLAN_FILES))


def write_plan(instance: Instance, plan: Plan, folder: Path) -> None:
    write_records(folder, PLAN_FILES, plan)


def _read_stations(path: Path, house: Warehouse) -> dict[str, Station]:
    columns: dict[str, Parser] = {
        "station": unique_identifier,
        "from_inlet_s": Within(count, 0, house.conveyor_s),
        "open_orders": Within(count, 1, limits.MOST_ORDERS),
        "buffer": Within(count, 1, limits.MOST_TOTES),
    }
    stations = {it[0]: Station(*it[1:]) for it in read_table(path, columns)}
    if len({station.from_inlet_s for station in stations.values()}) < len(stations):
        raise InputError(f"{path}: two stations have the same from_inlet_s, so neither comes first")
    return stations


def _read_orders(path: Path, totes: dict[str, Tote]) -> dict[str, tuple[str, ...]]:
    columns: dict[str, Parser] = {"order": identifier, "tote": KnownIds(totes, "totes.csv")}
    orders = defaultdict(list)
    for order, tote in dict.fromkeys(read_table(path, columns)):
        orders[order].append(tote)
    return {order: tuple(own) for order, own in orders.items()}
