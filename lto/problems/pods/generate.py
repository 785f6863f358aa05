"""Random warehouses, with the sizes and distributions of Barnhart, Jacquillat and Schmid.

A *size* such as ``small-tight`` names a scale, and how much traffic the intersections take.
"""

from collections import Counter
from dataclasses import replace
from itertools import product
from typing import NamedTuple

import numpy as np

from lto.arrays import Ints, ints
from lto.errors import unknown
from lto.problems.geometry import Point
from lto.problems.pods.instance import Instance, Station, Warehouse

# So many pods have their home beside each intersection, except those of the last row.
PODS_PER_BLOCK = 24
# How far a station stands outside the outermost street.
STATION_SETBACK_M = 3
# The paper's timing, with stand-ins for the streets.
PAPER_TIMING = Warehouse(
    periods=30,
    period_s=30.0,
    pick_s=5.0,
    pod_s=5.0,
    speed_m_s=1.0,
    streets_x_m=(0.0,),
    streets_y_m=(0.0,),
    traffic_slot_s=15.0,
)

_FIRST_STREET_M = 1.0
_COLUMN_SPACING_M = 8
_ROW_SPACING_M = 6
# From an intersection to its block of pods, in both x and y.
_BLOCK_OFFSET_M = 1
_OPEN_ORDERS = 3
_SINGLE_LINE_CHANCE = 0.5


class Scale(NamedTuple):
    """How large a generated warehouse is.

    Attributes
    ----------
    columns, rows
        The intersections along x and along y.
    station_sides
        Whether stations line only the side with the highest y (1), or the opposite one too (2).
    skus, units_per_pod, orders
        How many there are of each.
    last_line_chance
        In an order of several lines: the chance that a line after the first is the last.
    tight_capacity
        The pods that an intersection takes in a traffic slot, where traffic is tight.
    """

    columns: int
    rows: int
    station_sides: int
    skus: int
    units_per_pod: int
    orders: int
    last_line_chance: float
    tight_capacity: int


SCALES = {
    "small": Scale(
        columns=4,
        rows=4,
        station_sides=1,
        skus=1_000,
        units_per_pod=20,
        orders=131,
        last_line_chance=0.35,
        tight_capacity=2,
    ),
    "medium": Scale(
        columns=6,
        rows=6,
        station_sides=1,
        skus=7_500,
        units_per_pod=50,
        orders=200,
        last_line_chance=0.45,
        tight_capacity=4,
    ),
    "full": Scale(
        columns=20,
        rows=8,
        station_sides=2,
        skus=200_000,
        units_per_pod=200,
        orders=1_500,
        last_line_chance=0.45,
        tight_capacity=4,
    ),
}
_EXTRA_CAPACITY = {"tight": 0, "moderate": 1}
SIZES = tuple(f"{scale}-{traffic}" for scale, traffic in product(SCALES, _EXTRA_CAPACITY))


def generate(size: str, seed: int) -> Instance:
    """A random instance of one of the `SIZES`. The same seed gives the same instance."""
    if size not in SIZES:
        raise unknown("size", size, SIZES)
    scale, traffic = size.split("-")
    return generate_at(SCALES[scale], traffic, seed)


def generate_at(scale: Scale, traffic: str, seed: int) -> Instance:
    """A random instance at any scale, whose `traffic` is ``"tight"`` or ``"moderate"``."""
    rng = np.random.default_rng(seed)
    warehouse = _warehouse(scale, traffic)
    pods = _pods(warehouse)
    shelves = _draw_shelves(scale, len(pods), rng)
    orders = {f"O{number}": _draw_order(scale, rng) for number in range(1, scale.orders + 1)}
    return Instance(
        warehouse=warehouse,
        stations=_stations(scale, warehouse),
        pods=pods,
        inventory=dict(zip(pods, shelves, strict=True)),
        orders=orders,
    )


def _warehouse(scale: Scale, traffic: str) -> Warehouse:
    xs = [_FIRST_STREET_M + _COLUMN_SPACING_M * column for column in range(scale.columns)]
    ys = [_FIRST_STREET_M + _ROW_SPACING_M * row for row in range(scale.rows)]
    return replace(
        PAPER_TIMING,
        streets_x_m=tuple(xs),
        streets_y_m=tuple(ys),
        intersection_capacity=float(scale.tight_capacity + _EXTRA_CAPACITY[traffic]),
    )


def _pods(warehouse: Warehouse) -> dict[str, Point]:
    homes = []
    for x, y in product(warehouse.streets_x_m, warehouse.streets_y_m[:-1]):
        homes += [Point(x + _BLOCK_OFFSET_M, y + _BLOCK_OFFSET_M)] * PODS_PER_BLOCK
    return {f"P{number}": home for number, home in enumerate(homes, 1)}


def _stations(scale: Scale, warehouse: Warehouse) -> dict[str, Station]:
    """A station at the end of every second street."""
    low_side = warehouse.streets_y_m[0] - STATION_SETBACK_M
    high_side = warehouse.streets_y_m[-1] + STATION_SETBACK_M
    sides = [high_side] if scale.station_sides == 1 else [low_side, high_side]

    stations = [Station(x, y, _OPEN_ORDERS) for y, x in product(sides, warehouse.streets_x_m[1::2])]
    return {f"W{number}": station for number, station in enumerate(stations, 1)}


def _draw_shelves(scale: Scale, pods: int, rng: np.random.Generator) -> list[dict[str, int]]:
    """By pod: its stock. There is a unit of every SKU, and the rest goes by popularity."""
    one_of_each = np.arange(1, scale.skus + 1)
    popular = _draw_skus(scale, pods * scale.units_per_pod - scale.skus, rng)
    sku_of_unit = rng.permutation(np.concatenate((one_of_each, popular)))

    shelves = []
    for skus in np.sort(sku_of_unit.reshape(pods, -1)).tolist():
        shelves.append(dict(Counter(f"S{sku}" for sku in skus)))
    return shelves


def _draw_order(scale: Scale, rng: np.random.Generator) -> dict[str, int]:
    """One unit each of some distinct SKUs."""
    lines = 1
    if rng.random() >= _SINGLE_LINE_CHANCE:
        lines += int(rng.geometric(scale.last_line_chance))

    skus: set[int] = set()
    while len(skus) < lines:
        skus.update(_draw_skus(scale, lines - len(skus), rng).tolist())
    return {f"S{sku}": 1 for sku in sorted(skus)}


def _draw_skus(scale: Scale, count: int, rng: np.random.Generator) -> Ints:
    """SKU numbers from 1 on, normal around the middle one. Those out of range are drawn again."""
    mean = scale.skus / 2
    deviation = scale.skus / 6
    skus = np.zeros(count, np.int64)
    to_draw = np.ones(count, bool)
    while to_draw.any():
        skus[to_draw] = ints(np.rint(rng.normal(mean, deviation, to_draw.sum())))
        to_draw = (skus < 1) | (skus > scale.skus)
    return skus
