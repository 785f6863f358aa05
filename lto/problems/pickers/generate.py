"""Random instances of the sizes in Table 1 of Zhen, Tan, de Koster, He, Wang and Wang."""

import math
from typing import NamedTuple

import numpy as np

from lto.errors import InputError, unknown
from lto.problems.geometry import Point
from lto.problems.pickers.batching import first_batch
from lto.problems.pickers.instance import Instance, Site, Sku, Warehouse

ROBOT_ORDERS = 6
ROBOT_KG = 36.0
ROBOT_DM3 = 100.0
ROBOT_M_S = 0.7
PICKER_M_S = 1.0
HANDLING_S = 10.0
# The paper states none of these.
RACK_M, AISLE_M, RACKS_PER_SKU = 2, 3, 2
_MOST_DRAWS = 100


class Shape(NamedTuple):
    orders: int
    robots: int
    pickers: int
    racks: int
    skus: int


SIZES = {
    "isg1": Shape(10, 2, 1, 5, 8),
    "isg2": Shape(20, 4, 2, 8, 14),
    "isg3": Shape(30, 5, 3, 12, 21),
    "isg4": Shape(40, 8, 4, 15, 27),
    "isg4x10": Shape(400, 80, 40, 150, 270),
}


def generate(size: str, seed: int) -> Instance:
    """Draws again until the racks hold the orders, and the robots can carry them."""
    if size not in SIZES:
        raise unknown("size", size, SIZES)
    rng = np.random.default_rng(seed)
    for _ in range(_MOST_DRAWS):
        try:
            first_batch(instance := draw(SIZES[size], rng))
            return instance
        except InputError:
            continue
    raise InputError(f"none of {_MOST_DRAWS} draws had a plan")


def draw(shape: Shape, rng: np.random.Generator) -> Instance:
    """The floor is about square. Packing is at the front, and a third cross aisle halfway back."""
    per_aisle = math.ceil(shape.racks / round(math.sqrt(shape.racks * RACK_M / AISLE_M)))
    aisles, back_m = math.ceil(shape.racks / per_aisle), RACK_M * (per_aisle + 1)
    racks = {
        f"K{k + 1}": Site(RACK_M * (1 + k % per_aisle), AISLE_M * (k // per_aisle))
        for k in range(shape.racks)
    }
    floor = (0, AISLE_M * (aisles - 1) // 2), (0, RACK_M * (per_aisle // 2) + 1, back_m)
    house = Warehouse(ROBOT_ORDERS, ROBOT_KG, ROBOT_DM3, ROBOT_M_S, PICKER_M_S, HANDLING_S, *floor)
    starts = rng.integers(0, (back_m + 1, aisles), (shape.robots + shape.pickers, 2)) * (1, AISLE_M)
    robots = {f"R{k}": Point(*it) for k, it in enumerate(starts[: shape.robots].tolist(), 1)}
    pickers = {f"P{k}": Site(*it) for k, it in enumerate(starts[shape.robots :].tolist(), 1)}
    measures = rng.integers((1, 2), (21, 101), (shape.skus, 2)) / 10
    skus = {f"S{k}": Sku(*it) for k, it in enumerate(measures.tolist(), 1)}
    inventory: dict[str, dict[str, int]] = {}
    for sku in skus:
        for rack in rng.choice(list(racks), RACKS_PER_SKU, replace=False).tolist():
            inventory.setdefault(rack, {})[sku] = int(rng.integers(10, 19))
    lines = rng.integers(1, (shape.skus + 1, 6), (shape.orders, 2)).tolist()
    orders = {f"O{k}": {f"S{sku}": units} for k, (sku, units) in enumerate(lines, 1)}
    return Instance(house, racks, robots, pickers, skus, inventory, orders)
