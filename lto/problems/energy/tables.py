"""The files of an instance and of a plan."""

from collections.abc import Collection
from pathlib import Path
from typing import TypeVar

from lto.errors import InputError
from lto.files.settings import SettingsFile
from lto.files.tables.column import Parser
from lto.files.tables.ids import identifier, unique_identifier
from lto.files.tables.numbers import Numbers, Within, count, metres
from lto.files.tables.records import IdTable, ListTable, RecordTable, Table
from lto.files.tables.table import ids_by_holder
from lto.problems.energy import limits
from lto.problems.energy.aisles import Aisle, Berth
from lto.problems.energy.instance import Instance, Order, Station, Warehouse
from lto.problems.energy.plan import Assignment, Plan, Visit

FORMAT = 1

_BerthT = TypeVar("_BerthT", Berth, Station)

_COORDINATE = Within(metres, -limits.FARTHEST_M, limits.FARTHEST_M)
_BERTH_FIELDS: dict[str, Parser] = {"x_m": _COORDINATE, "y_m": _COORDINATE, "aisle": identifier}

SETTINGS = SettingsFile(problem=Instance.problem, format=FORMAT, record=Warehouse)
AISLES = IdTable(
    "aisles.csv",
    thing="aisle",
    record=Aisle,
    fields={
        "from_x_m": _COORDINATE,
        "from_y_m": _COORDINATE,
        "to_x_m": _COORDINATE,
        "to_y_m": _COORDINATE,
        "directions": Within(count, 1, 2),
    },
    most=limits.MOST_AISLES,
)
SLOTS = IdTable(
    "slots.csv",
    thing="slot",
    record=Berth,
    fields=_BERTH_FIELDS,
    most=limits.MOST_SLOTS,
)
STATIONS = IdTable(
    "stations.csv",
    thing="station",
    record=Station,
    fields={**_BERTH_FIELDS, "capacity": count},
    most=limits.MOST_STATIONS,
)
PODS = Table[tuple[str, str]]("pods.csv", {"pod": unique_identifier, "slot": unique_identifier})
INVENTORY = ListTable("inventory.csv", holder="pod", item="sku")
ORDERS = Table[tuple[str, str, int]](
    "orders.csv", {"order": identifier, "sku": identifier, "wave": count}
)
# An instance may lack this file.
DEMAND = Table[tuple[str, float]](
    "demand.csv", {"sku": unique_identifier, "weight": Numbers(signed=False)}
)
INSTANCE_FILES = (
    SETTINGS.file,
    AISLES.file,
    SLOTS.file,
    STATIONS.file,
    PODS.file,
    INVENTORY.file,
    ORDERS.file,
    DEMAND.file,
)

ASSIGNMENTS = RecordTable("assignments.csv", Assignment)
VISITS = RecordTable("visits.csv", Visit)
PLAN_FILES = (ASSIGNMENTS.file, VISITS.file)


def read_instance(folder: Path) -> Instance:
    """Read the instance in a folder, or raise an `InputError` that names the file at fault."""
    warehouse = SETTINGS.read(folder)
    aisles = _read_aisles(folder)
    slots = _read_berths(folder, SLOTS, aisles)
    stations = _read_berths(folder, STATIONS, aisles)
    pods = dict(PODS.read_rows(folder, slot=SLOTS.known_ids(slots, unique=True)))
    inventory = INVENTORY.read(folder, pod=PODS.known_ids(pods))
    stocked_skus = {sku for skus in inventory.values() for sku in skus}

    instance = Instance(
        warehouse=warehouse,
        aisles=aisles,
        slots=slots,
        stations=stations,
        pods=pods,
        inventory=inventory,
        orders=_read_orders(folder, warehouse, stocked_skus),
        demand=_read_demand(folder, stocked_skus),
    )
    _check_wave_sizes(folder, instance)
    _check_ways(folder, instance)
    return instance


def write_instance(instance: Instance, folder: Path) -> None:
    """Write an instance's files into a folder that exists."""
    SETTINGS.write(folder, instance.warehouse)
    AISLES.write(folder, instance.aisles)
    SLOTS.write(folder, instance.slots)
    STATIONS.write(folder, instance.stations)
    PODS.write_rows(folder, instance.pods.items())
    INVENTORY.write(folder, instance.inventory)

    order_rows = (
        (name, sku, order.wave) for name, order in instance.orders.items() for sku in order.skus
    )
    ORDERS.write_rows(folder, order_rows)
    if instance.demand:
        DEMAND.write_rows(folder, instance.demand.items())


def read_plan(folder: Path) -> Plan:
    """Read the plan in a folder. Whether it keeps the rules is for `check` to say."""
    return Plan(assignments=ASSIGNMENTS.read(folder), visits=VISITS.read(folder))


def write_plan(instance: Instance, plan: Plan, folder: Path) -> None:
    """Write a plan's tables into a folder that exists."""
    ASSIGNMENTS.write(folder, plan.assignments)
    VISITS.write(folder, plan.visits)


def _read_aisles(folder: Path) -> dict[str, Aisle]:
    aisles = AISLES.read(folder)
    for name, aisle in aisles.items():
        x_changes = aisle.from_x_m != aisle.to_x_m
        y_changes = aisle.from_y_m != aisle.to_y_m
        if x_changes == y_changes:
            raise AISLES.error(folder, f"aisle {name!r} must run along either x or y")
    return aisles


def _read_berths(
    folder: Path, table: IdTable[_BerthT], aisles: dict[str, Aisle]
) -> dict[str, _BerthT]:
    """Read the slots or the stations. Each must lie beside the aisle that it names."""
    berths = table.read(folder, aisle=AISLES.known_ids(aisles))
    for name, berth in berths.items():
        aisle = aisles[berth.aisle]
        if not aisle.holds(aisle.abreast_of(berth.x_m, berth.y_m)):
            fault = f"{table.thing} {name!r} lies past an end of aisle {berth.aisle!r}"
            raise table.error(folder, fault)
    return berths


def _read_orders(
    folder: Path, warehouse: Warehouse, stocked_skus: Collection[str]
) -> dict[str, Order]:
    """All rows of an order must name the same wave."""
    rows = ORDERS.read_rows(
        folder, sku=INVENTORY.known_ids(stocked_skus), wave=Within(count, 1, warehouse.waves)
    )
    wave_of: dict[str, int] = {}
    lines = []
    for order, sku, wave in rows:
        first_wave = wave_of.setdefault(order, wave)
        if wave != first_wave:
            raise ORDERS.error(folder, f"order {order!r} is in waves {first_wave} and {wave}")
        lines.append((order, sku))

    skus_of = ids_by_holder(lines)
    return {order: Order(wave=wave, skus=skus_of[order]) for order, wave in wave_of.items()}


def _read_demand(folder: Path, stocked_skus: Collection[str]) -> dict[str, float]:
    if not (folder / DEMAND.file).exists():
        return {}
    return dict(DEMAND.read_rows(folder, sku=INVENTORY.known_ids(stocked_skus, unique=True)))


def _check_wave_sizes(folder: Path, instance: Instance) -> None:
    for wave, orders in enumerate(instance.arrivals, 1):
        things = f"orders in wave {wave}"
        ORDERS.check_count(folder, len(orders), things, 0, limits.MOST_ORDERS_IN_A_WAVE)


def _check_ways(folder: Path, instance: Instance) -> None:
    """Working out the trips fails unless the aisles join every slot and station, both ways."""
    try:
        _ = instance.trips
    except InputError as error:
        raise AISLES.error(folder, error) from error
