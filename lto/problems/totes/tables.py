"""The files of an instance and of a plan."""

from pathlib import Path

from lto.files.settings import SettingsFile
from lto.files.tables.numbers import Within, count
from lto.files.tables.records import IdTable, ListTable, RecordTable
from lto.problems.geometry import PLACE_COLUMNS, Point
from lto.problems.totes import limits
from lto.problems.totes.instance import Instance, Station, Tote, Warehouse
from lto.problems.totes.plan import Assignment, Entry, Pick, Plan, Stop

FORMAT = 1

SETTINGS = SettingsFile(problem=Instance.problem, format=FORMAT, record=Warehouse)
STATIONS = IdTable(
    "stations.csv",
    thing="station",
    record=Station,
    fields={
        "from_inlet_s": count,
        "open_orders": Within(count, 1, limits.MOST_ORDERS),
        "buffer": Within(count, 1, limits.MOST_TOTES),
    },
)
TOTES = IdTable(
    "totes.csv",
    thing="tote",
    record=Tote,
    fields={
        **PLACE_COLUMNS,
        "level": Within(count, 0, limits.HIGHEST_LEVEL),
        "pick_s": Within(count, 1, limits.LONGEST_S),
    },
)
ROBOTS = IdTable("robots.csv", thing="robot", record=Point, fields=PLACE_COLUMNS)
ORDERS = ListTable("orders.csv", holder="order", item="tote")
INSTANCE_FILES = (SETTINGS.file, STATIONS.file, TOTES.file, ROBOTS.file, ORDERS.file)

ASSIGNMENTS = RecordTable("assignments.csv", Assignment)
STOPS = RecordTable("stops.csv", Stop)
ENTRIES = RecordTable("entries.csv", Entry)
PICKS = RecordTable("picks.csv", Pick)
PLAN_FILES = (ASSIGNMENTS.file, STOPS.file, ENTRIES.file, PICKS.file)


def read_instance(folder: Path) -> Instance:
    """Read the instance in a folder, or raise an `InputError` that names the file at fault."""
    warehouse = SETTINGS.read(folder)
    totes = TOTES.read(folder)
    instance = Instance(
        warehouse=warehouse,
        totes=totes,
        robots=ROBOTS.read(folder),
        stations=_read_stations(folder, warehouse),
        orders=ORDERS.read(folder, tote=TOTES.known_ids(totes)),
    )
    _check_counts(folder, instance)
    return instance


def write_instance(instance: Instance, folder: Path) -> None:
    """Write an instance's files into a folder that exists."""
    SETTINGS.write(folder, instance.warehouse)
    STATIONS.write(folder, instance.stations)
    TOTES.write(folder, instance.totes)
    ROBOTS.write(folder, instance.robots)
    ORDERS.write(folder, instance.orders)


def read_plan(folder: Path) -> Plan:
    """Read the plan in a folder. Whether it keeps the rules is for `check` to say."""
    return Plan(
        assignments=ASSIGNMENTS.read(folder),
        stops=STOPS.read(folder),
        entries=ENTRIES.read(folder),
        picks=PICKS.read(folder),
    )


def write_plan(instance: Instance, plan: Plan, folder: Path) -> None:
    """Write a plan's tables into a folder that exists."""
    ASSIGNMENTS.write(folder, plan.assignments)
    STOPS.write(folder, plan.stops)
    ENTRIES.write(folder, plan.entries)
    PICKS.write(folder, plan.picks)


def _read_stations(folder: Path, warehouse: Warehouse) -> dict[str, Station]:
    """Each station has a place of its own along the conveyor."""
    stations = STATIONS.read(folder, from_inlet_s=Within(count, 0, warehouse.conveyor_s))
    places = {station.from_inlet_s for station in stations.values()}
    if len(places) < len(stations):
        fault = "two stations have the same from_inlet_s, so neither comes first"
        raise STATIONS.error(folder, fault)
    return stations


def _check_counts(folder: Path, instance: Instance) -> None:
    """Of the totes, only those that an order wants count towards the limit."""
    STATIONS.check_count(folder, len(instance.stations), "stations", 1, limits.MOST_STATIONS)
    ROBOTS.check_count(folder, len(instance.robots), "robots", 1, limits.MOST_ROBOTS)
    ORDERS.check_count(folder, len(instance.orders), "orders", 0, limits.MOST_ORDERS)
    ORDERS.check_count(folder, len(instance.wanted), "totes", 0, limits.MOST_TOTES)
