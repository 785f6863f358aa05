"""A multi-tote warehouse with a conveyor, as plain data. All times are whole seconds."""

import math
from collections import defaultdict
from dataclasses import dataclass
from functools import cached_property
from typing import Annotated, ClassVar, NamedTuple

from pydantic import Field, with_config

from lto.files.documents import STRICT
from lto.keys import Number, Whole
from lto.problems.geometry import CrossAisles, Metres, Point, distance_m
from lto.words import sizes

MOST_TOTES, MOST_ORDERS, MOST_ROBOTS, MOST_STATIONS = 2_000, 5_000, 500, 100
LONGEST_S, HIGHEST_LEVEL = 10_000, 100
TOLERANCE = 1e-6

Seconds = Annotated[Whole, Field(ge=0, le=LONGEST_S)]


@with_config(STRICT)
@dataclass(frozen=True)
class Warehouse:
    """The settings of ``warehouse.yaml``."""

    capacity: Annotated[Whole, Field(ge=1, le=MOST_TOTES)]
    speed_m_s: Annotated[Number, Field(ge=0.1, le=1_000)]
    level_s: Seconds
    transfer_s: Seconds
    conveyor_s: Seconds
    inlet_m: tuple[Metres, Metres]
    outlet_m: tuple[Metres, Metres]
    cross_aisles_x_m: CrossAisles

    def driving_s(self, origin: Point, target: Point) -> int:
        way_m = distance_m(origin, target, self.cross_aisles_x_m)
        return math.ceil(way_m / self.speed_m_s - TOLERANCE)


class Tote(NamedTuple):
    x_m: float
    y_m: float
    level: int
    pick_s: int

    @property
    def point(self) -> Point:
        return Point(self.x_m, self.y_m)


class Station(NamedTuple):
    from_inlet_s: int
    open_orders: int
    buffer: int


@dataclass(frozen=True, repr=False)
class Instance:
    """A problem of multi-tote storage.

    Attributes
    ----------
    warehouse
        The floor, the conveyor and the pace.
    stations, totes, robots
        By id. A robot is its starting point.
    orders
        The totes that each order needs.
    """

    problem: ClassVar[str] = "totes"

    warehouse: Warehouse
    stations: dict[str, Station]
    totes: dict[str, Tote]
    robots: dict[str, Point]
    orders: dict[str, tuple[str, ...]]

    @cached_property
    def wanted(self) -> dict[str, list[str]]:
        """The orders of each tote that has any. The other totes stay on their shelves."""
        found = defaultdict(list)
        for order, totes in self.orders.items():
            for tote in totes:
                found[tote].append(order)
        return {tote: found[tote] for tote in self.totes if tote in found}

    def __repr__(self) -> str:
        work = {"order": len(self.orders), "tote": len(self.wanted)}
        return sizes(**work, robot=len(self.robots), station=len(self.stations))
