"""The files of an instance and of a plan."""

from collections.abc import Iterable
from pathlib import Path

from lto.files.settings import SettingsFile
from lto.files.tables.column import Parser
from lto.files.tables.ids import Ids, identifier
from lto.files.tables.numbers import Within, count, number, optional_count
from lto.files.tables.records import IdTable, RecordTable, Table, UnitsTable
from lto.files.tables.table import holder_rows, units_by_holder
from lto.problems.geometry import PLACE_COLUMNS, Point
from lto.problems.pickers import limits
from lto.problems.pickers.instance import Instance, Site, Sku, Warehouse
from lto.problems.pickers.plan import Assignment, Pick, Plan, Stop, Walk

FORMAT = 1

_MOST_UNITS = 1_000_000
_WEIGHT_OR_VOLUME = Within(number, 0, 10_000)
_SITE_FIELDS: dict[str, Parser] = {**PLACE_COLUMNS, "zone": Ids(optional=True)}
_OrderRow = tuple[str, str, int, int | None]

SETTINGS = SettingsFile(problem=Instance.problem, format=FORMAT, record=Warehouse)
RACKS = IdTable(
    "racks.csv",
    thing="rack",
    record=Site,
    fields=_SITE_FIELDS,
    optional=["zone"],
    most=limits.MOST_RACKS,
)
ROBOTS = IdTable(
    "robots.csv",
    thing="robot",
    record=Point,
    fields=PLACE_COLUMNS,
    most=limits.MOST_ROBOTS,
)
PICKERS = IdTable(
    "pickers.csv",
    thing="picker",
    record=Site,
    fields=_SITE_FIELDS,
    optional=["zone"],
    most=limits.MOST_PICKERS,
)
SKUS = IdTable(
    "skus.csv",
    thing="sku",
    record=Sku,
    fields={"weight_kg": _WEIGHT_OR_VOLUME, "volume_dm3": _WEIGHT_OR_VOLUME},
    most=limits.MOST_SKUS,
)
INVENTORY = UnitsTable("inventory.csv", holder="rack", quantity=Within(count, 0, _MOST_UNITS))
ORDERS = Table[_OrderRow](
    "orders.csv",
    columns={
        "order": identifier,
        "sku": identifier,
        "quantity": Within(count, 1, _MOST_UNITS),
        "release_s": Within(optional_count, 0, limits.LATEST_S),
    },
    optional=["release_s"],
)
INSTANCE_FILES = (
    SETTINGS.file,
    RACKS.file,
    ROBOTS.file,
    PICKERS.file,
    SKUS.file,
    INVENTORY.file,
    ORDERS.file,
)

ASSIGNMENTS = RecordTable("assignments.csv", Assignment)
STOPS = RecordTable("stops.csv", Stop)
PICKS = RecordTable("picks.csv", Pick)
WALKS = RecordTable("walks.csv", Walk)
PLAN_FILES = (ASSIGNMENTS.file, STOPS.file, PICKS.file, WALKS.file)


def read_instance(folder: Path) -> Instance:
    """Read the instance in a folder, or raise an `InputError` that names the file at fault."""
    warehouse = SETTINGS.read(folder)
    racks = RACKS.read(folder)
    robots = ROBOTS.read(folder)
    pickers = PICKERS.read(folder)
    skus = SKUS.read(folder)
    inventory = INVENTORY.read(folder, rack=RACKS.known_ids(racks), sku=SKUS.known_ids(skus))

    order_rows = list(ORDERS.read_rows(folder, sku=SKUS.known_ids(skus)))
    releases = _releases(folder, order_rows, warehouse)
    orders = units_by_holder((order, sku, units) for order, sku, units, _ in order_rows)
    ORDERS.check_count(folder, len(orders), "orders", 0, limits.MOST_ORDERS)

    return Instance(
        warehouse=warehouse,
        racks=racks,
        robots=robots,
        pickers=pickers,
        skus=skus,
        inventory=inventory,
        orders=orders,
        releases=releases,
    )


def write_instance(instance: Instance, folder: Path) -> None:
    """Write an instance's files into a folder that exists."""
    SETTINGS.write(folder, instance.warehouse)
    RACKS.write(folder, instance.racks)
    ROBOTS.write(folder, instance.robots)
    PICKERS.write(folder, instance.pickers)
    SKUS.write(folder, instance.skus)
    INVENTORY.write(folder, instance.inventory)

    order_rows = (
        (order, sku, units, instance.releases.get(order))
        for order, sku, units in holder_rows(instance.orders)
    )
    ORDERS.write_rows(folder, order_rows)


def read_plan(folder: Path) -> Plan:
    """Read the plan in a folder. Whether it keeps the rules is for `check` to say."""
    return Plan(
        assignments=ASSIGNMENTS.read(folder),
        stops=STOPS.read(folder),
        picks=PICKS.read(folder),
        walks=WALKS.read(folder),
    )


def write_plan(instance: Instance, plan: Plan, folder: Path) -> None:
    """Write a plan's tables into a folder that exists."""
    ASSIGNMENTS.write(folder, plan.assignments)
    STOPS.write(folder, plan.stops)
    PICKS.write(folder, plan.picks)
    WALKS.write(folder, plan.walks)


def _releases(folder: Path, rows: Iterable[_OrderRow], warehouse: Warehouse) -> dict[str, int]:
    """By order, for those that have one: its release, which may stand on any of its rows."""
    releases: dict[str, int] = {}
    for order, _sku, _units, release_s in rows:
        if release_s is None:
            continue
        first_release_s = releases.setdefault(order, release_s)
        if release_s != first_release_s:
            raise ORDERS.error(folder, f"the rows of order {order!r} differ in release_s")

    if any(releases.values()) and warehouse.batch_period_s is None:
        raise ORDERS.error(folder, f"release_s needs a batch_period_s in {SETTINGS.file}")
    return releases
