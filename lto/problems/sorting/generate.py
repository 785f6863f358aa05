"""Random waves, with the sizes and distributions of Boysen, Schwerdfeger and Ulmer."""

import math
import re
from collections import Counter
from collections.abc import Callable

import numpy as np

from lto.arrays import Floats
from lto.errors import InputError
from lto.problems.sorting.instance import MOST_ORDERS, Instance, Warehouse

Orders = dict[str, dict[str, int]]

# Table EC.2, after Zou, de Koster, Gong, Xu and Shen.
SLOT_S, LOADING_S, DROPPING_S, TURN_S = 3.0, 5.0, 2.0, 1.0
AISLE_M = POINT_M = 0.6
ACCELERATION_M_S2, TOP_SPEED_M_S = 1.0, 2.0

ABC_CHANCES = np.repeat([0.8 / 4, 0.15 / 6, 0.05 / 10], [4, 6, 10])
EQ_CHANCES = np.full(20, 1 / 20)
SMALL_FLEET = 5
# The paper's fleets for its real orders, by the size of the wave.
REAL_FLEETS = {50: 5, 100: 10, 200: 15, 500: 30, 1000: 40}
# Our stand-in for those orders, which hold 4.4 pieces on average.
REAL_SKUS, REAL_SKEW = 20_000, 1.0
LAST_LINE_CHANCE, LAST_PIECE_CHANCE, REAL_MOST = 0.62, 0.6, 10


def generate(size: str, seed: int) -> Instance:
    found = re.fullmatch(r"(abc|eq|rw)-([1-9]\d{0,8})", size)
    if not found or int(found[2]) > MOST_ORDERS:
        raise InputError(
            f"unknown size {size!r}; choose abc-N, eq-N or rw-N, for 1 to {MOST_ORDERS:,} orders"
        )
    kind, count, rng = found[1], int(found[2]), np.random.default_rng(seed)
    orders = {f"O{k}": _DRAWS[kind](rng) for k in range(1, count + 1)}
    robots = fleet_for(count) if kind == "rw" else SMALL_FLEET
    return Instance(
        Warehouse(robots, SLOT_S), corridor(count), orders, arrivals(orders, count, rng)
    )


def fleet_for(orders: int) -> int:
    """The paper's fleet, or one between those that it has."""
    return round(float(np.interp(orders, [*REAL_FLEETS], [*REAL_FLEETS.values()])))


def arrivals(orders: Orders, wave: int, rng: np.random.Generator) -> tuple[str, ...]:
    """The pieces of so many orders at a time, shuffled."""
    wanted, sequence = list(orders.values()), list[str]()
    for first in range(0, len(wanted), wave):
        pieces = [
            sku for lines in wanted[first : first + wave] for sku in Counter(lines).elements()
        ]
        sequence += (pieces[k] for k in rng.permutation(len(pieces)))
    return tuple(sequence)


def corridor(points: int, slot_s: float = SLOT_S, abreast: int = 1) -> dict[str, int]:
    """Round trips by (EC.1), with so many points at each position."""
    return {f"C{k + 1}": math.ceil(_round_trip_s(1 + k // abreast) / slot_s) for k in range(points)}


def _round_trip_s(position: int) -> float:
    driving_s = _driving_s(position * (AISLE_M + POINT_M)) + _driving_s(2 * AISLE_M + POINT_M)
    return DROPPING_S + LOADING_S + 4 * TURN_S + 2 * driving_s


def _driving_s(metres: float) -> float:
    """From rest to rest."""
    if metres <= TOP_SPEED_M_S**2 / ACCELERATION_M_S2:
        return 2 * math.sqrt(metres / ACCELERATION_M_S2)
    return TOP_SPEED_M_S / ACCELERATION_M_S2 + metres / TOP_SPEED_M_S


def _small_order(chances: Floats, rng: np.random.Generator) -> dict[str, int]:
    skus = rng.choice(len(chances), rng.integers(2, 4), replace=False, p=chances)
    return {f"S{sku + 1}": int(rng.integers(1, 4)) for sku in sorted(skus)}


def _real_order(rng: np.random.Generator) -> dict[str, int]:
    popularity = np.arange(1, REAL_SKUS + 1) ** -REAL_SKEW
    lines = min(REAL_MOST, 1 + rng.geometric(LAST_LINE_CHANCE))
    skus = rng.choice(REAL_SKUS, lines, replace=False, p=popularity / popularity.sum())
    pieces = np.minimum(REAL_MOST, rng.geometric(LAST_PIECE_CHANCE, lines)).tolist()
    return {f"S{sku + 1}": count for sku, count in zip(sorted(skus), pieces, strict=True)}


_DRAWS: dict[str, Callable[[np.random.Generator], dict[str, int]]] = {
    "abc": lambda rng: _small_order(ABC_CHANCES, rng),
    "eq": lambda rng: _small_order(EQ_CHANCES, rng),
    "rw": _real_order,
}
