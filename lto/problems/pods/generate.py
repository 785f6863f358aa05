"""Random warehouses, with the sizes and distributions of Barnhart, Jacquillat and Schmid.

A *size* such as ``small-tight`` names a scale, and how much traffic the intersections take. The
sizes ``varied`` and ``varied-full`` put the orders and stock of `generate_varied` on those floors.
"""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from itertools import product
from math import ceil, sqrt
from typing import NamedTuple

import numpy as np

from lto.arrays import Ints, ints
from lto.errors import unknown
from lto.problems.counts import refuse_too_much_stock, set_keys
from lto.problems.geometry import Point
from lto.problems.pods import GenerateKeys
from lto.problems.pods.generate_varied import log_uniform, with_varied_business
from lto.problems.pods.instance import Instance, Station, Warehouse

# Up to so many pods have their home beside each intersection, except those of the last row.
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

_COLUMNS_PER_STATION = 2
_MOST_STATIONS_ON_ONE_SIDE = 3
# On average. With one, popular SKUs would have no more stock than the others.
_FEWEST_UNITS_PER_SKU = 2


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
    stations, pods
        How many there are. None is as many as the floor has room for.
    """

    columns: int
    rows: int
    station_sides: int
    skus: int
    units_per_pod: int
    orders: int
    last_line_chance: float
    tight_capacity: int
    stations: int | None = None
    pods: int | None = None

    @property
    def station_count(self) -> int:
        """By default, a station stands at the end of every second street."""
        return self.stations or self.station_sides * (self.columns // _COLUMNS_PER_STATION)

    @property
    def pod_count(self) -> int:
        """By default, every block is full."""
        return self.pods or PODS_PER_BLOCK * self.columns * (self.rows - 1)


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
# These are ours. By name: the scales whose floors each draws from.
_VARIED = {"varied": ("small", "medium"), "varied-full": ("full",)}
# The fewest pods that a varied floor has for each station.
_FEWEST_PODS_PER_STATION = 14
SIZES = (*(f"{scale}-{traffic}" for scale, traffic in product(SCALES, _EXTRA_CAPACITY)), *_VARIED)


def generate(size: str, seed: int, **overrides: object) -> Instance:
    """A random instance of one of the `SIZES`. The same seed gives the same instance.

    `overrides` are values for the `GenerateKeys`.
    """
    if size not in SIZES:
        raise unknown("size", size, SIZES)
    counts = set_keys(GenerateKeys, overrides)
    if size in _VARIED:
        return _generate_varied(_VARIED[size], seed, counts)
    name, traffic = size.split("-")
    scale = _with_counts(SCALES[name], counts)
    refuse_too_much_stock(scale.pod_count, min(scale.units_per_pod, scale.skus))
    return generate_at(scale, traffic, seed)


def generate_at(scale: Scale, traffic: str, seed: int) -> Instance:
    """A random instance at any scale, whose `traffic` is ``"tight"`` or ``"moderate"``."""
    rng = np.random.default_rng(seed)
    warehouse = _warehouse(scale, traffic)
    pods = _pods(scale, warehouse)
    shelves = _draw_shelves(scale, len(pods), rng)
    orders = {f"O{number}": _draw_order(scale, rng) for number in range(1, scale.orders + 1)}
    return Instance(
        warehouse=warehouse,
        stations=_stations(scale, warehouse),
        pods=pods,
        inventory=dict(zip(pods, shelves, strict=True)),
        orders=orders,
    )


def _generate_varied(scales: Sequence[str], seed: int, counts: dict[str, int]) -> Instance:
    """One of the paper's floors, with fewer pods on it, and a business of its own."""
    rng = np.random.default_rng(seed)
    usual = SCALES[rng.choice(scales)]
    traffic = rng.choice(list(_EXTRA_CAPACITY))
    floor_counts = {name: count for name, count in counts.items() if name in ("stations", "pods")}
    scale = _with_counts(usual, floor_counts) if floor_counts else usual
    fewest_pods = min(_FEWEST_PODS_PER_STATION * scale.station_count, scale.pod_count)
    drawn_pods = round(log_uniform(rng, fewest_pods, scale.pod_count))
    scale = scale._replace(pods=counts.get("pods", drawn_pods))

    warehouse = _warehouse(scale, traffic)
    floor = Instance(
        warehouse=warehouse,
        stations=_stations(scale, warehouse),
        pods=_pods(scale, warehouse),
        inventory={},
        orders={},
    )
    return with_varied_business(floor, rng, counts.get("orders"), counts.get("skus"))


def _with_counts(usual: Scale, counts: dict[str, int]) -> Scale:
    """A scale with room for the counts. Its floor keeps its proportions, if the stations allow."""
    wanted = usual._replace(**counts)
    stations = wanted.station_count
    pods = wanted.pod_count

    sides = 1 if stations <= _MOST_STATIONS_ON_ONE_SIDE else 2
    columns_for_stations = _COLUMNS_PER_STATION * ceil(stations / sides)
    columns_for_pods = round(usual.columns * sqrt(pods / usual.pod_count))
    columns = max(columns_for_stations, columns_for_pods)

    units_per_pod = max(usual.units_per_pod, ceil(_FEWEST_UNITS_PER_SKU * wanted.skus / pods))
    return wanted._replace(
        columns=columns,
        rows=1 + ceil(pods / (PODS_PER_BLOCK * columns)),
        station_sides=sides,
        units_per_pod=units_per_pod,
        stations=stations,
        pods=pods,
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


def _pods(scale: Scale, warehouse: Warehouse) -> dict[str, Point]:
    """The blocks share them evenly."""
    blocks = [
        Point(x + _BLOCK_OFFSET_M, y + _BLOCK_OFFSET_M)
        for x, y in product(warehouse.streets_x_m, warehouse.streets_y_m[:-1])
    ]
    count = scale.pod_count
    return {f"P{pod + 1}": blocks[pod * len(blocks) // count] for pod in range(count)}


def _stations(scale: Scale, warehouse: Warehouse) -> dict[str, Station]:
    low_count = 0 if scale.station_sides == 1 else scale.station_count // 2
    high_count = scale.station_count - low_count
    stations = [
        *_stations_in_line(warehouse, low_count, warehouse.streets_y_m[0] - STATION_SETBACK_M),
        *_stations_in_line(warehouse, high_count, warehouse.streets_y_m[-1] + STATION_SETBACK_M),
    ]
    return {f"W{number}": station for number, station in enumerate(stations, 1)}


def _stations_in_line(warehouse: Warehouse, count: int, y_m: float) -> list[Station]:
    """Part the streets into `count` equal groups, with a station at the middle one of each."""
    streets = warehouse.streets_x_m
    middles = [(2 * group + 1) * len(streets) // (2 * count) for group in range(count)]
    return [Station(streets[middle], y_m, _OPEN_ORDERS) for middle in middles]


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
    lines = min(lines, scale.skus)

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
