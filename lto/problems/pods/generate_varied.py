"""Random warehouses of many kinds, so that a model is trained on more than the paper's.

Each draws its own character first: how skewed its demand is, how large its orders are, how many
pods hold a SKU, and whether it is short of robots or of streets.
"""

from dataclasses import replace
from math import ceil, exp, log
from typing import NamedTuple

import numpy as np

from lto.arrays import Floats, Ints
from lto.problems.counts import refuse_too_much_stock
from lto.problems.pods.instance import Instance

# The shares of the warehouses that limit their robots, and their queues.
_FEW_ROBOTS_CHANCE = 0.2
_SHORT_QUEUES_CHANCE = 0.2
# About what a station picks in a period.
_UNITS_PER_SLOT = 4.5


class Character(NamedTuple):
    """What kind of business a warehouse has.

    Attributes
    ----------
    load
        The units that are ordered, as a multiple of what the stations could pick.
    single_line_chance, last_line_chance
        That an order has one line, and that a later line is its last.
    last_unit_chance
        That a unit of a line is its last.
    skus_per_unit
        How many SKUs there are, for each unit that is ordered.
    skew
        A SKU's popularity falls with this power of its rank.
    holders
        How many pods hold a SKU, on average.
    pod_spread
        The deviation of the logarithm of how many SKUs a pod holds.
    """

    load: float
    single_line_chance: float
    last_line_chance: float
    last_unit_chance: float
    skus_per_unit: float
    skew: float
    holders: float
    pod_spread: float

    @classmethod
    def drawn(cls, rng: np.random.Generator) -> "Character":
        """A random one."""
        return cls(
            load=log_uniform(rng, 1.0, 2.5),
            single_line_chance=max(0.0, rng.uniform(-0.3, 0.7)),
            last_line_chance=rng.uniform(0.3, 0.75),
            last_unit_chance=min(1.0, rng.uniform(0.6, 1.3)),
            skus_per_unit=log_uniform(rng, 0.3, 8.0),
            skew=rng.uniform(0.0, 0.9),
            holders=log_uniform(rng, 2.0, 10.0),
            pod_spread=rng.uniform(0.0, 1.0),
        )


def log_uniform(rng: np.random.Generator, least: float, most: float) -> float:
    """A number whose logarithm is uniform."""
    return exp(rng.uniform(log(least), log(most)))


def with_varied_business(
    floor: Instance, rng: np.random.Generator, orders: int | None, skus: int | None
) -> Instance:
    """A `floor` with orders, stock and limits. A count that is None is drawn."""
    character = Character.drawn(rng)
    slots = len(floor.stations) * floor.warehouse.periods
    units = character.load * _UNITS_PER_SLOT * slots
    skus = skus or round(character.skus_per_unit * units)
    pods = len(floor.pods)
    refuse_too_much_stock(pods, ceil(skus * min(1, character.holders / pods)))

    popularity = np.asarray(np.arange(1, skus + 1) ** -character.skew, np.float64)
    popularity /= popularity.sum()
    wanted = _draw_orders(character, popularity, orders or _orders_for(units, character), rng)
    shelves = _draw_shelves(character, popularity, wanted, pods, rng)
    by_pod = zip(floor.pods, shelves, strict=True)
    return replace(
        _with_limits(floor, rng),
        # An instance that is read from its files has no entry for an empty pod either.
        inventory={pod: _named(shelf) for pod, shelf in by_pod if shelf},
        orders={f"O{number}": _named(lines) for number, lines in enumerate(wanted, 1)},
    )


def _orders_for(units: float, character: Character) -> int:
    """How many orders have so many units, on average."""
    lines = 1 + (1 - character.single_line_chance) / character.last_line_chance
    return max(1, round(units * character.last_unit_chance / lines))


def _draw_orders(
    character: Character, popularity: Floats, count: int, rng: np.random.Generator
) -> list[dict[int, int]]:
    """By order: its units by SKU."""
    has_more_lines = rng.random(count) >= character.single_line_chance
    lines = 1 + has_more_lines * rng.geometric(character.last_line_chance, count)
    skus = rng.choice(len(popularity), lines.sum(), p=popularity)
    units = rng.geometric(character.last_unit_chance, lines.sum())
    return _grouped(np.repeat(np.arange(count), lines), skus, units, count)


def _draw_shelves(
    character: Character,
    popularity: Floats,
    orders: list[dict[int, int]],
    pods: int,
    rng: np.random.Generator,
) -> list[dict[int, int]]:
    """By pod: its units by SKU. A popular SKU is on more pods, and each has enough in all."""
    ordered = np.zeros(len(popularity), np.int64)
    for lines in orders:
        ordered[list(lines)] += list(lines.values())

    spread = np.sqrt(popularity)
    holders = 1 + rng.poisson((character.holders - 1) * spread / (spread @ popularity))
    skus = np.repeat(np.arange(len(popularity)), holders)
    units = -(-ordered // holders)[skus] + rng.integers(1, 3, len(skus))

    sizes = rng.lognormal(sigma=character.pod_spread, size=pods)
    return _grouped(rng.choice(pods, len(skus), p=sizes / sizes.sum()), skus, units, pods)


def _grouped(holders: Ints, skus: Ints, units: Ints, count: int) -> list[dict[int, int]]:
    """By each of `count` holders: its units by SKU. Repeated rows add up."""
    groups: list[dict[int, int]] = [{} for _ in range(count)]
    for holder, sku, more in zip(holders.tolist(), skus.tolist(), units.tolist(), strict=True):
        groups[holder][sku] = groups[holder].get(sku, 0) + more
    return groups


def _named(units_by_sku: dict[int, int]) -> dict[str, int]:
    return {f"S{sku + 1}": units for sku, units in sorted(units_by_sku.items())}


def _with_limits(floor: Instance, rng: np.random.Generator) -> Instance:
    warehouse = floor.warehouse
    stations = floor.stations
    if rng.random() < _FEW_ROBOTS_CHANCE:
        warehouse = replace(warehouse, robots=round(len(stations) * rng.uniform(5, 10)))
    if rng.random() < _SHORT_QUEUES_CHANCE:
        places = int(rng.integers(1, 4))
        stations = {
            name: station._replace(queue_places=places) for name, station in stations.items()
        }
    return replace(floor, warehouse=warehouse, stations=stations)
