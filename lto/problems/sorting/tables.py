"""Instances and plans on disk, in format 1."""

from pathlib import Path

from lto.errors import InputError
from lto.files.settings import read_settings, write_settings
from lto.files.tables.column import Column, Parser, quoted
from lto.files.tables.ids import identifier, unique_identifier
from lto.files.tables.numbers import count
from lto.files.tables.records import read_records, write_records
from lto.files.tables.table import (
    holder_rows,
    parsed_rows,
    read_columns,
    read_table,
    units_by_holder,
    write_table,
)
from lto.problems.sorting.instance import Instance, Warehouse, refuse_mismatch
from lto.problems.sorting.limits import LONGEST_TRIP, refuse_too_large
from lto.problems.sorting.plan import Delivery, Plan

FORMAT = 1
INSTANCE_FILES = ("warehouse.yaml", "points.csv", "orders.csv", "pieces.csv")
PLAN_FILES = {"deliveries.csv": Delivery}

_POINT_COLUMNS: dict[str, Parser] = {"point": unique_identifier, "round_trip": count}
_LINE_COLUMNS: dict[str, Parser] = {"order": identifier, "sku": identifier, "quantity": count}
_PIECE_COLUMNS: dict[str, Parser] = {"piece": count, "sku": identifier}


def read_instance(folder: Path) -> Instance:
    instance = Instance(
        read_settings(folder / "warehouse.yaml", Warehouse, FORMAT),
        points_in(read_columns(folder / "points.csv", _POINT_COLUMNS)),
        units_by_holder(read_table(folder / "orders.csv", _LINE_COLUMNS)),
        _pieces_in(read_columns(folder / "pieces.csv", _PIECE_COLUMNS)),
    )
    try:
        refuse_too_large(instance.orders)
        refuse_mismatch(instance)
    except InputError as error:
        raise InputError(f"{folder / 'orders.csv'}: {error}") from error
    return instance


def write_instance(instance: Instance, folder: Path) -> None:
    write_settings(folder / "warehouse.yaml", instance.problem, FORMAT, instance.warehouse)
    write_table(folder / "points.csv", _POINT_COLUMNS, instance.points.items())
    write_table(folder / "orders.csv", _LINE_COLUMNS, holder_rows(instance.orders))
    write_table(folder / "pieces.csv", _PIECE_COLUMNS, enumerate(instance.pieces, 1))


def read_plan(folder: Path) -> Plan:
    return Plan(*read_records(folder, PLAN_FILES))


def write_plan(instance: Instance, plan: Plan, folder: Path) -> None:
    write_records(folder, PLAN_FILES, plan)


def points_in(columns: dict[str, Column]) -> dict[str, int]:
    points: dict[str, int] = dict(parsed_rows(columns, _POINT_COLUMNS))
    for index, (point, trip) in enumerate(points.items()):
        if not 1 <= trip <= LONGEST_TRIP:
            fault = f"the trip to {quoted(point)} must take 1 to {LONGEST_TRIP:,} slots"
            raise columns["round_trip"].error(index, fault)
    if not points:
        raise InputError(f"{columns['point'].grid.place}: there is no collection point")
    return points


def _pieces_in(columns: dict[str, Column]) -> tuple[str, ...]:
    """Their numbers give the sequence, so that sorting the table loses nothing."""
    rows, skus = list(parsed_rows(columns, _PIECE_COLUMNS)), dict[int, str]()
    for index, (piece, sku) in enumerate(rows):
        if piece in skus or not 1 <= piece <= len(rows):
            fault = f"number the pieces 1 to {len(rows):,}, each once; this is {piece}"
            raise columns["piece"].error(index, fault)
        skus[piece] = sku
    return tuple(skus[piece] for piece in sorted(skus))
