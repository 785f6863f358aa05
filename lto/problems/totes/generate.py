"""Random instances of the sizes in Table 1 of Shao, Kang and Yang."""

from typing import NamedTuple

import numpy as np

from lto.errors import InputError, unknown
from lto.problems.geometry import Point
from lto.problems.totes.instance import Instance, Station, Tote, Warehouse

BLOCK_LENGTH, BLOCK_WIDTH, LEVELS, CAPACITY = 18, 2, 10, 8
# The paper states none of these. Cells and aisles are 1 m wide.
SPEED_M_S, CONVEYOR_M_S, LEVEL_S, TRANSFER_S, PICK_S, OPEN_ORDERS, BUFFER = 1.0, 0.5, 3, 5, 10, 4, 8


class Shape(NamedTuple):
    width: int  # In blocks, as is the length.
    length: int
    totes: int
    orders: int
    robots: int
    stations: int


_SCALES = {
    "I": [
        *(Shape(2, 4, totes, 2, 2, 2) for totes in (2, 3, 4)),
        *(Shape(4, 4, totes, 5, 4, 4) for totes in (5, 6, 7)),
        *(Shape(6, 6, totes, 8, 6, 6) for totes in (8, 9, 10)),
    ],
    "II": [
        *(Shape(6, 8, totes, 10, 6, 4) for totes in (12, 14, 16)),
        *(Shape(8, 8, totes, 15, 8, 6) for totes in (18, 20, 22)),
        *(Shape(10, 8, totes, 20, 10, 8) for totes in (24, 26, 28)),
    ],
    "III": [
        Shape(10 + 2 * (k // 3), 12, totes, 20 + 10 * k, 10 + 5 * k, 5 + 5 * (k // 3))
        for k, totes in enumerate((30, 60, 90, 110, 140, 170, 210, 240, 270))
    ],
}
SIZES = {f"{name}-{k}": it for name, scale in _SCALES.items() for k, it in enumerate(scale, 1)}


def generate(size: str, seed: int) -> Instance:
    if size not in SIZES:
        raise unknown("size", size, SIZES)
    return draw(SIZES[size], np.random.default_rng(seed))


def draw(shape: Shape, rng: np.random.Generator) -> Instance:
    """The conveyor is a loop on the left, which begins and ends halfway up that side."""
    length_m, width_m = shape.length * (BLOCK_LENGTH + 1), shape.width * (BLOCK_WIDTH + 1)
    loop_s, gate = round(2 * width_m / CONVEYOR_M_S), (0.0, width_m / 2)
    cells = (shape.length, BLOCK_LENGTH, shape.width, BLOCK_WIDTH, LEVELS)
    if not shape.orders <= shape.totes <= np.prod(cells) or shape.stations >= loop_s:
        raise InputError(f"{shape}: each order needs a tote, and each tote and station a place")
    crossings = tuple(map(float, range(0, length_m + 1, BLOCK_LENGTH + 1)))
    house = Warehouse(CAPACITY, SPEED_M_S, LEVEL_S, TRANSFER_S, loop_s, gate, gate, crossings)
    stations = {
        f"W{k}": Station(k * loop_s // (shape.stations + 1), OPEN_ORDERS, BUFFER)
        for k in range(1, shape.stations + 1)
    }
    taken = np.unravel_index(rng.choice(np.prod(cells), shape.totes, replace=False), cells)
    totes = {f"T{k}": _tote(*cell) for k, cell in enumerate(np.transpose(taken).tolist(), 1)}
    starts = rng.integers(0, (length_m + 1, shape.width + 1), (shape.robots, 2)).tolist()
    robots = {f"R{k}": Point(x, y * (BLOCK_WIDTH + 1)) for k, (x, y) in enumerate(starts, 1)}
    return Instance(house, stations, totes, robots, _orders(list(totes), shape.orders, rng))


def _tote(column: int, cell: int, row: int, side: int, level: int) -> Tote:
    """It is reached from the aisle that it faces."""
    x_m = column * (BLOCK_LENGTH + 1) + cell + 1
    return Tote(x_m, (row + side) * (BLOCK_WIDTH + 1), level + 1, PICK_S)


def _orders(totes: list[str], count: int, rng: np.random.Generator) -> dict[str, tuple[str, ...]]:
    """Each tote has one order, and each order a tote at least."""
    owners = np.append(np.arange(count), rng.integers(count, size=len(totes) - count))
    return {f"O{k + 1}": tuple(totes[t] for t in np.flatnonzero(owners == k)) for k in range(count)}
