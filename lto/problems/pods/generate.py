"""Random warehouses, with the sizes and distributions of Barnhart, Jacquillat and Schmid."""

from collections import Counter
from dataclasses import replace
from itertools import product
from typing import NamedTuple

import numpy as np

from lto.arrays import Ints, ints
from lto.errors import unknown
from lto.problems.geometry import Point
from lto.problems.pods.instance import Instance, Station, Warehouse

PODS_PER_BLOCK = 24
STATION_SETBACK_M = 3
# The paper's timing, with stand-ins for the streets.
PACE = Warehouse(
    periods=30,
    period_s=30.0,
    pick_s=5.0,
    pod_s=5.0,
    speed_m_s=1.0,
    streets_x_m=(0.0,),
    streets_y_m=(0.0,),
    traffic_slot_s=15.0,
)


class Scale(NamedTuple):
    columns: int
    rows: int
    station_sides: int
    skus: int
    units_per_pod: int
    orders: int
    last_line_chance: float
    tight_capacity: int


SCALES = {
    "small": Scale(4, 4, 1, 1_000, 20, 131, 0.35, 2),
    "medium": Scale(6, 6, 1, 7_500, 50, 200, 0.45, 4),
    "full": Scale(20, 8, 2, 200_000, 200, 1_500, 0.45, 4),
}
_EXTRA_CAPACITY = {"tight": 0, "moderate": 1}
SIZES = tuple(f"{scale}-{traffic}" for scale in SCALES for traffic in _EXTRA_CAPACITY)


def generate(size: str, seed: int) -> Instance:
    if size not in SIZES:
        raise unknown("size", size, SIZES)
    name, traffic = size.split("-")
    return generate_at(SCALES[name], traffic, seed)


def generate_at(scale: Scale, traffic: str, seed: int) -> Instance:
    rng = np.random.default_rng(seed)
    xs = tuple(1.0 + 8 * column for column in range(scale.columns))
    ys = tuple(1.0 + 6 * row for row in range(scale.rows))
    capacity = float(scale.tight_capacity + _EXTRA_CAPACITY[traffic])
    warehouse = replace(PACE, streets_x_m=xs, streets_y_m=ys, intersection_capacity=capacity)
    homes = [Point(x + 1, y + 1) for x, y in product(xs, ys[:-1]) for _ in range(PODS_PER_BLOCK)]
    pods = {f"P{k}": home for k, home in enumerate(homes, 1)}
    inventory = dict(zip(pods, _stock(scale, len(pods), rng), strict=True))
    orders = {f"O{k}": _order(scale, rng) for k in range(1, scale.orders + 1)}
    return Instance(warehouse, _stations(scale, xs, ys), pods, inventory, orders)


def _stations(scale: Scale, xs: tuple[float, ...], ys: tuple[float, ...]) -> dict[str, Station]:
    sides = (ys[0] - STATION_SETBACK_M, ys[-1] + STATION_SETBACK_M)[-scale.station_sides :]
    places = enumerate(product(sides, xs[1::2]), 1)
    return {f"W{k}": Station(x, y, open_orders=3) for k, (y, x) in places}


def _stock(scale: Scale, pods: int, rng: np.random.Generator) -> list[dict[str, int]]:
    popular = _draw_skus(scale, pods * scale.units_per_pod - scale.skus, rng)
    units = rng.permutation(np.concatenate((np.arange(1, scale.skus + 1), popular)))
    shelves = np.sort(units.reshape(pods, -1)).tolist()
    return [dict(Counter(f"S{sku}" for sku in shelf)) for shelf in shelves]


def _order(scale: Scale, rng: np.random.Generator) -> dict[str, int]:
    lines = 1 if rng.random() < 0.5 else 1 + int(rng.geometric(scale.last_line_chance))
    skus: set[int] = set()
    while len(skus) < lines:
        skus.update(_draw_skus(scale, lines - len(skus), rng).tolist())
    return {f"S{sku}": 1 for sku in sorted(skus)}


def _draw_skus(scale: Scale, count: int, rng: np.random.Generator) -> Ints:
    skus = np.zeros(count, np.int64)
    while (outside := (skus < 1) | (skus > scale.skus)).any():
        skus[outside] = ints(np.rint(rng.normal(scale.skus / 2, scale.skus / 6, outside.sum())))
    return skus
