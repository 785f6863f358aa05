"""The files of an instance and of a plan."""

from collections.abc import Mapping
from pathlib import Path

from lto.errors import InputError
from lto.files.settings import SettingsFile
from lto.files.tables.column import Column, quoted
from lto.files.tables.ids import identifier, unique_identifier
from lto.files.tables.numbers import count
from lto.files.tables.records import RecordTable, Table, UnitsTable
from lto.files.tables.table import parsed_rows
from lto.problems.sorting.instance import Instance, Warehouse, refuse_mismatch
from lto.problems.sorting.limits import LONGEST_TRIP, refuse_too_large
from lto.problems.sorting.plan import Delivery, Plan

FORMAT = 1

SETTINGS = SettingsFile(problem=Instance.problem, format=FORMAT, record=Warehouse)
POINTS = Table[tuple[str, int]]("points.csv", {"point": unique_identifier, "round_trip": count})
ORDERS = UnitsTable("orders.csv", holder="order")
PIECES = Table[tuple[int, str]]("pieces.csv", {"piece": count, "sku": identifier})
INSTANCE_FILES = (SETTINGS.file, POINTS.file, ORDERS.file, PIECES.file)

DELIVERIES = RecordTable("deliveries.csv", Delivery)
PLAN_FILES = (DELIVERIES.file,)


def read_instance(folder: Path) -> Instance:
    """Read the instance in a folder, or raise an `InputError` that names the file at fault."""
    instance = Instance(
        warehouse=SETTINGS.read(folder),
        points=parse_points(POINTS.read_columns(folder)),
        orders=ORDERS.read(folder),
        pieces=_read_pieces(folder),
    )
    try:
        refuse_too_large(instance.orders)
        refuse_mismatch(instance)
    except InputError as error:
        raise ORDERS.error(folder, error) from error
    return instance


def write_instance(instance: Instance, folder: Path) -> None:
    """Write an instance's files into a folder that exists."""
    SETTINGS.write(folder, instance.warehouse)
    POINTS.write_rows(folder, instance.points.items())
    ORDERS.write(folder, instance.orders)
    PIECES.write_rows(folder, enumerate(instance.pieces, 1))


def read_plan(folder: Path) -> Plan:
    """Read the plan in a folder. Whether it keeps the rules is for `check` to say."""
    return Plan(deliveries=DELIVERIES.read(folder))


def write_plan(instance: Instance, plan: Plan, folder: Path) -> None:
    """Write a plan's table into a folder that exists."""
    DELIVERIES.write(folder, plan.deliveries)


def parse_points(columns: Mapping[str, Column]) -> dict[str, int]:
    """By collection point: its round trip in slots, from the columns of a table like `POINTS`."""
    points: dict[str, int] = dict(parsed_rows(columns, POINTS.columns))
    for index, (point, round_trip) in enumerate(points.items()):
        if not 1 <= round_trip <= LONGEST_TRIP:
            fault = f"the trip to {quoted(point)} must take 1 to {LONGEST_TRIP:,} slots"
            raise columns["round_trip"].error(index, fault)
    if not points:
        raise InputError(f"{columns['point'].grid.place}: there is no collection point")
    return points


def _read_pieces(folder: Path) -> tuple[str, ...]:
    """The SKU of each piece. Their numbers give the sequence, so a user may sort the table."""
    columns = PIECES.read_columns(folder)
    rows = list(parsed_rows(columns, PIECES.columns))

    sku_of_piece: dict[int, str] = {}
    for index, (piece, sku) in enumerate(rows):
        if piece in sku_of_piece or not 1 <= piece <= len(rows):
            fault = f"number the pieces 1 to {len(rows):,}, each once; this is {piece}"
            raise columns["piece"].error(index, fault)
        sku_of_piece[piece] = sku
    return tuple(sku_of_piece[piece] for piece in sorted(sku_of_piece))
