"""Putting an instance together from what the user has and what is generated."""

import math
from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path

from lto.errors import InputError
from lto.problems.base import Imported
from lto.problems.sorting.generate import arrivals, corridor, fleet_for
from lto.problems.sorting.importing.options import Context, Options
from lto.problems.sorting.importing.orders import choose_orders
from lto.problems.sorting.importing.own_tables import read_pieces, read_points
from lto.problems.sorting.instance import Instance, Orders, Warehouse
from lto.problems.sorting.limits import LONGEST_TRIP
from lto.problems.sorting.tables import SETTINGS
from lto.words import counted


def import_orders(file: Path, keys: Mapping[str, object]) -> Imported[Instance]:
    """Make an instance from the export in `file`, as the `keys` of ``lto import`` ask."""
    context = Context(file, keys, Options)
    orders = choose_orders(context)
    warehouse = _warehouse(context, len(orders))

    points = read_points(context, warehouse.slot_s)
    if points is None:
        points = _generate_points(context, len(orders), warehouse.slot_s)

    without_pieces = Instance(warehouse=warehouse, points=points, orders=orders, pieces=())
    pieces = read_pieces(context, without_pieces)
    if pieces is None:
        pieces = _generate_pieces(context, orders)

    return Imported(instance=replace(without_pieces, pieces=pieces), notes=context.notes)


def _warehouse(context: Context, order_count: int) -> Warehouse:
    """The user's settings. By default, there are as many robots as the paper has for a wave."""
    orders_per_wave = min(order_count, context.options.wave)
    settings = context.read_settings(SETTINGS, usual=Warehouse(robots=fleet_for(orders_per_wave)))
    context.note_assumed(settings.assumed, value_format="g")
    return settings.warehouse


def _generate_points(context: Context, order_count: int, slot_s: float) -> dict[str, int]:
    """A collection point for each order, with its round trip in slots."""
    points = corridor(order_count, slot_s)
    if max(points.values()) > LONGEST_TRIP:
        raise InputError(f"slot_s: at {slot_s:g}, a trip takes over {LONGEST_TRIP:,} slots")
    context.note(
        f"Generated {counted(order_count, 'collection point')} along a corridor; "
        "points=FILE takes your own."
    )
    return points


def _generate_pieces(context: Context, orders: Orders) -> tuple[str, ...]:
    """The SKUs of the orders' pieces, in a random sequence of arrival."""
    orders_per_wave = context.options.wave
    waves = math.ceil(len(orders) / orders_per_wave)
    within = f" within {waves:,} waves of up to {orders_per_wave:,} orders" if waves > 1 else ""
    context.note(f"Shuffled the pieces{within}; pieces=FILE takes your own sequence.")
    return arrivals(orders, orders_per_wave, context.rng)
