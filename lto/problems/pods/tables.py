"""The files of an instance and of a plan."""

from collections.abc import Mapping
from pathlib import Path
from typing import TypeVar

from lto.files.settings import SettingsFile
from lto.files.tables.column import Column, Parser, quoted
from lto.files.tables.ids import identifier
from lto.files.tables.numbers import count, metres, optional_count, optional_number
from lto.files.tables.records import IdTable, RecordTable, Table, UnitsTable
from lto.files.tables.table import holder_rows, parsed_rows, plain_value, units_by_holder
from lto.problems.geometry import Point
from lto.problems.pods.instance import NO_TERMS, Instance, Station, Terms, Warehouse
from lto.problems.pods.plan import Move, Pick, Plan
from lto.problems.pods.unserved import Unserved, unserved

FORMAT = 1

_TermT = TypeVar("_TermT", int, float)

_TERM_COLUMNS: dict[str, Parser] = {
    "release_period": optional_count,
    "due_period": optional_count,
    "priority": optional_number,
}

SETTINGS = SettingsFile(problem=Instance.problem, format=FORMAT, record=Warehouse)
STATIONS = IdTable(
    "stations.csv",
    thing="station",
    record=Station,
    fields={"x_m": metres, "y_m": metres, "open_orders": count, "queue_places": optional_count},
    optional=["queue_places"],
)
PODS = IdTable("pods.csv", thing="pod", record=Point, fields={"x_m": metres, "y_m": metres})
INVENTORY = UnitsTable("inventory.csv", holder="pod")
ORDERS = UnitsTable("orders.csv", holder="order")
# The same file. The columns for terms are written only if some order has any.
ORDERS_WITH_TERMS = Table[tuple[str, str, int, int | None, int | None, float]](
    ORDERS.file, columns=ORDERS.columns | _TERM_COLUMNS, optional=_TERM_COLUMNS
)
INSTANCE_FILES = (SETTINGS.file, STATIONS.file, PODS.file, INVENTORY.file, ORDERS.file)

MOVES = RecordTable("moves.csv", Move, column_names={"origin": "from", "target": "to"})
PICKS = RecordTable("picks.csv", Pick)
# This one is for people. It follows from the others, and is never read.
UNSERVED = RecordTable("unserved.csv", Unserved)
PLAN_FILES = (MOVES.file, PICKS.file, UNSERVED.file)


def read_instance(folder: Path) -> Instance:
    """Read the instance in a folder, or raise an `InputError` that names the file at fault."""
    warehouse = SETTINGS.read(folder)
    stations = _read_stations(folder, warehouse)
    pods = PODS.read(folder)
    inventory = INVENTORY.read(folder, pod=PODS.known_ids(pods))
    order_columns = ORDERS_WITH_TERMS.read_columns(folder)
    return Instance(
        warehouse=warehouse,
        stations=stations,
        pods=pods,
        inventory=inventory,
        orders=units_by_holder(parsed_rows(order_columns, ORDERS.columns)),
        terms=_parse_terms(order_columns),
    )


def write_instance(instance: Instance, folder: Path) -> None:
    """Write an instance's files into a folder that exists."""
    SETTINGS.write(folder, instance.warehouse)
    STATIONS.write(folder, instance.stations)
    PODS.write(folder, instance.pods)
    INVENTORY.write(folder, instance.inventory)

    if instance.terms:
        order_rows = (
            (order, sku, units, *instance.terms_of(order))
            for order, sku, units in holder_rows(instance.orders)
        )
        ORDERS_WITH_TERMS.write_rows(folder, order_rows)
    else:
        ORDERS.write(folder, instance.orders)


def read_plan(folder: Path) -> Plan:
    """Read the plan in a folder. Whether it keeps the rules is for `check` to say."""
    return Plan(moves=MOVES.read(folder), picks=PICKS.read(folder))


def write_plan(instance: Instance, plan: Plan, folder: Path) -> None:
    """Write a plan's tables into a folder that exists, and why it leaves out each other order."""
    MOVES.write(folder, plan.moves)
    PICKS.write(folder, plan.picks)
    UNSERVED.write(folder, unserved(instance, plan))


def reserved_name_fault(station: str) -> str:
    """Why a station can't have a name that a move uses for a place in storage."""
    return f"no station may be called {quoted(station)}, which means storage"


def _read_stations(folder: Path, warehouse: Warehouse) -> dict[str, Station]:
    stations = STATIONS.read(folder)
    for name in stations:
        if warehouse.is_storage(name):
            raise STATIONS.error(folder, reserved_name_fault(name))
    if not stations:
        raise STATIONS.error(folder, "there is no station")
    return stations


def _parse_terms(columns: Mapping[str, Column]) -> dict[str, Terms]:
    """By order, for those that have any: its terms, from the columns of ``orders.csv``."""
    releases: dict[str, int] = _parse_term(columns, "release_period")
    dues: dict[str, int] = _parse_term(columns, "due_period")
    priorities: dict[str, float] = _parse_term(columns, "priority")

    terms_by_order = {}
    for order in releases | dues | priorities:
        terms = Terms(
            release_period=releases.get(order),
            due_period=dues.get(order),
            priority=priorities.get(order, 0),
        )
        if terms != NO_TERMS:
            terms_by_order[order] = terms
    return terms_by_order


def _parse_term(columns: Mapping[str, Column], name: str) -> dict[str, _TermT]:
    """By order: its value in one column. That may stand on one of its rows, or on all of them."""
    if name not in columns:
        return {}

    values: dict[str, _TermT] = {}
    rows = parsed_rows(columns, {"order": identifier, name: _TERM_COLUMNS[name]})
    for index, (order, value) in enumerate(rows):
        if value is None:
            continue
        earlier = values.setdefault(order, value)
        if value != earlier:
            conflict = f"order {quoted(order)} has {plain_value(earlier)} on an earlier row"
            raise columns[name].error(index, f"{conflict}, and {plain_value(value)} here")
    return values
