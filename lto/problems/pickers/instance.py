"""A warehouse in which robots assist pickers, as plain data."""

from dataclasses import dataclass, field
from typing import Annotated, ClassVar, NamedTuple

import numpy as np
from numpy.typing import ArrayLike
from pydantic import Field, with_config

from lto.arrays import Ints, ints
from lto.files.documents import STRICT
from lto.keys import Number, Whole
from lto.problems.geometry import CrossAisles, Metres, Point
from lto.words import sizes

MOST_RACKS, MOST_ROBOTS, MOST_PICKERS, MOST_ORDERS, LATEST_S = 2_000, 200, 200, 20_000, 1_000_000
# Whole metres at the paper's 0.7 m/s take whole ticks.
TICKS_PER_S = 700

Speed = Annotated[Number, Field(ge=0.1, le=100)]
Limit = Annotated[Number, Field(gt=0, le=1_000_000)]


def ticks(seconds: ArrayLike) -> Ints:
    return ints(np.ceil(np.multiply(seconds, TICKS_PER_S) - 1e-6)).reshape(np.shape(seconds))


def in_seconds(ticks: int) -> float:
    return round(int(ticks) / TICKS_PER_S, 6)


@with_config(STRICT)
@dataclass(frozen=True)
class Warehouse:
    """The settings of ``warehouse.yaml``."""

    robot_orders: Annotated[Whole, Field(ge=1, le=100)]
    robot_kg: Limit
    robot_dm3: Limit
    robot_speed_m_s: Speed
    picker_speed_m_s: Speed
    handling_s: Annotated[Number, Field(ge=0.1, le=10_000)]
    packing_m: tuple[Metres, Metres]
    cross_aisles_x_m: CrossAisles
    batch_period_s: Annotated[Whole, Field(ge=1, le=LATEST_S)] | None = None

    @property
    def capacity(self) -> tuple[int, int, int]:
        """Orders, grams and millilitres."""
        return self.robot_orders, round(1000 * self.robot_kg), round(1000 * self.robot_dm3)


class Site(NamedTuple):
    """Where a rack stands or a picker starts. A picker without a zone may go anywhere."""

    x_m: float
    y_m: float
    zone: str = ""

    @property
    def point(self) -> Point:
        return Point(self.x_m, self.y_m)


class Sku(NamedTuple):
    weight_kg: float
    volume_dm3: float


@dataclass(frozen=True, repr=False)
class Instance:
    """A problem of robots that assist pickers.

    Attributes
    ----------
    warehouse
        The robots' limits, the pace and the floor.
    racks, robots, pickers, skus
        By id. A robot is its starting point.
    inventory, orders
        Units, by rack or order and then by SKU.
    releases
        The second at which an order arrives, for those that aren't there from the start.
    """

    problem: ClassVar[str] = "pickers"

    warehouse: Warehouse
    racks: dict[str, Site]
    robots: dict[str, Point]
    pickers: dict[str, Site]
    skus: dict[str, Sku]
    inventory: dict[str, dict[str, int]]
    orders: dict[str, dict[str, int]]
    releases: dict[str, int] = field(default_factory=dict)

    def load(self, order: str) -> tuple[int, int, int]:
        """What it takes of a robot's capacity."""
        lines = [(units, *self.skus[sku]) for sku, units in self.orders[order].items()]
        grams = sum(units * round(1000 * kg) for units, kg, _ in lines)
        return 1, grams, sum(units * round(1000 * dm3) for units, _, dm3 in lines)

    def ready(self, order: str) -> int:
        """In ticks: the end of the period in which it arrives."""
        period_s = self.warehouse.batch_period_s or 1
        return -(-self.releases.get(order, 0) // period_s) * period_s * TICKS_PER_S

    def may_serve(self, picker: str, rack: str) -> bool:
        return self.pickers[picker].zone in ("", self.racks[rack].zone)

    def __repr__(self) -> str:
        work = {"order": len(self.orders), "rack": len(self.racks)}
        return sizes(**work, robot=len(self.robots), picker=len(self.pickers))
