"""Random instances of the sizes in Table 4 of Silva, Coelho, Darvish and Rei."""

from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from lto.arrays import Floats
from lto.errors import InputError, unknown
from lto.files.documents import validate
from lto.problems.energy import GenerateKeys
from lto.problems.energy.aisles import Aisle, Berth
from lto.problems.energy.instance import Instance, Order, Station, Warehouse
from lto.problems.energy.limits import MOST_LINES

WAVES, BALANCE_LINES, FILLED_SHARE, BUFFER_M = 2, 4, 0.85, 5
SINGLE_LINE_CHANCE = 1 / 1.73
_MOST_DRAWS = 200


class Shape(NamedTuple):
    aisles: int
    blocks: int  # Along each aisle.
    rows: int  # In each block, with a slot on either side.
    stations: int
    capacity: int


@dataclass(frozen=True)
class Assortment:
    skus: int
    skus_per_pod: int
    skew: float = 0.333

    @property
    def shares(self) -> Floats:
        """Of demand, by SKU: the steps of the curve (40)."""
        rank = np.linspace(0, 1, self.skus + 1)
        return np.diff((1 + self.skew) * rank / (self.skew + rank))


class Size(NamedTuple):
    shape: Shape
    orders: int  # In a wave.
    assortment: Assortment


SIZES = {
    "tiny": Size(Shape(2, 2, 2, 2, 3), 5, Assortment(10, 3)),
    "small": Size(Shape(3, 3, 4, 2, 6), 10, Assortment(20, 5)),
    "medium": Size(Shape(5, 5, 4, 3, 10), 25, Assortment(50, 7)),
    "large": Size(Shape(9, 7, 4, 4, 15), 50, Assortment(200, 10)),
}


def generate(size: str, seed: int, **overrides: object) -> Instance:
    """Draws again until each wave has a plan."""
    from lto.problems.energy.first_picking import refuse_impossible_waves

    if size not in SIZES:
        raise unknown("size", size, SIZES)
    keys = validate(GenerateKeys, overrides)
    changes = {name: value for name, value in vars(keys).items() if value is not None}
    assortment = replace(SIZES[size].assortment, **changes)
    rng = np.random.default_rng(seed)
    for _ in range(_MOST_DRAWS):
        instance = _draw(SIZES[size]._replace(assortment=assortment), rng)
        try:
            refuse_impossible_waves(instance)
            return instance
        except InputError:
            continue
    raise InputError(
        f"none of {_MOST_DRAWS} draws had a plan; take more skus_per_pod or fewer skus"
    )


def floor_plan(shape: Shape) -> tuple[dict[str, Aisle], dict[str, Berth], dict[str, Station]]:
    """Cells are 1 m wide. Only the front and back aisles and the buffer have two directions."""
    depth, right = shape.blocks * (shape.rows + 1), 3 * shape.aisles - 2
    aisles, slots = {"lane": Aisle(0, -BUFFER_M, right + 1, -BUFFER_M, 2)}, dict[str, Berth]()
    for k, y in enumerate(range(0, depth + 1, shape.rows + 1)):
        start, end = (1, right) if k % 2 else (right, 1)
        aisles[f"cross-{k}"] = Aisle(start, y, end, y, 2 if y in (0, depth) else 1)
    for k, x in enumerate(range(1, right + 1, 3), 1):
        start, end = (depth, 0) if k % 2 else (0, depth)
        aisles[f"A{k}"] = Aisle(x, start, x, end, 1)
        aisles[f"buffer-{k}"] = Aisle(x, 0, x, -BUFFER_M, 2)
        for y in (y for y in range(depth) if y % (shape.rows + 1)):
            slots |= {
                f"A{k}-{y}{side}": Berth(x + step, y, f"A{k}")
                for side, step in (("L", -1), ("R", 1))
            }
    columns = ((2 * k + 1) * (right + 2) // (2 * shape.stations) for k in range(shape.stations))
    stations = {
        f"W{k}": Station(x, -BUFFER_M - 1, "lane", shape.capacity) for k, x in enumerate(columns, 1)
    }
    return aisles, slots, stations


def parked(pods: list[str], slots: list[str], rng: np.random.Generator) -> dict[str, str]:
    return {pod: slots[k] for pod, k in zip(pods, rng.permutation(len(slots)), strict=False)}


def _draw(size: Size, rng: np.random.Generator) -> Instance:
    (aisles, slots, stations), shares = floor_plan(size.shape), size.assortment.shares
    pods = [f"P{k + 1}" for k in range(int(FILLED_SHARE * len(slots)))]
    skus = np.array([f"S{k + 1}" for k in range(len(shares))])
    stock = _stock(len(pods), size.assortment, rng)
    inventory = {pod: tuple(skus[own].tolist()) for pod, own in zip(pods, stock, strict=True)}
    chances = (1 - SINGLE_LINE_CHANCE) ** np.arange(MOST_LINES)
    lengths = 1 + rng.choice(MOST_LINES, WAVES * size.orders, p=chances / chances.sum())
    orders = {
        f"O{k + 1}": Order(
            1 + k // size.orders, tuple(rng.choice(skus, lines, False, shares).tolist())
        )
        for k, lines in enumerate(lengths)
    }
    house, homes = Warehouse(WAVES, BALANCE_LINES), parked(pods, list(slots), rng)
    demand = dict(zip(skus.tolist(), (100 * shares).round(8).tolist(), strict=True))
    return Instance(house, aisles, slots, stations, homes, inventory, orders, demand)


def _stock(pods: int, assortment: Assortment, rng: np.random.Generator) -> list[list[int]]:
    """Each SKU is dealt to a pod, and each pod is then filled at random."""
    skus, room = assortment.skus, assortment.skus_per_pod
    if not room <= skus <= pods * room:
        raise InputError(f"skus: {pods} pods of {room} SKUs each take {room} to {pods * room} SKUs")
    dealt = rng.permutation(skus).tolist()
    drawn = ([*dealt[pod::pods], *rng.choice(skus, room, False).tolist()] for pod in range(pods))
    return [sorted([*dict.fromkeys(own)][:room]) for own in drawn]
