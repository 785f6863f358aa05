"""A multi-tote warehouse with a conveyor, as plain data. All times are whole seconds.

A *tote* is a bin of goods on a shelf. A robot brings it to the *inlet* of the conveyor, which takes
it past the picking *stations* to the *outlet*. From there, any robot takes it back to its shelf.
"""

import math
from collections import defaultdict
from dataclasses import dataclass
from functools import cached_property
from typing import Annotated, ClassVar, NamedTuple

from pydantic import Field, with_config

from lto.files.documents import STRICT
from lto.keys import Number, Whole
from lto.problems.geometry import CrossAisles, Metres, Point, distance_m
from lto.problems.totes.limits import LONGEST_S, MOST_TOTES
from lto.words import sizes

# Drives are rounded up, and an error of floating point must not add a whole second.
ROUNDING_TOLERANCE_S = 1e-6

Seconds = Annotated[Whole, Field(ge=0, le=LONGEST_S)]


@with_config(STRICT)
@dataclass(frozen=True)
class Warehouse:
    """The settings of ``warehouse.yaml``.

    Attributes
    ----------
    capacity
        How many totes a robot can carry at once.
    speed_m_s
        How fast a robot drives.
    level_s
        The time to fetch or store a tote, for each level of its height on the shelf.
    transfer_s
        The time to unload one tote at the inlet, or to load one at the outlet.
    conveyor_s
        The ride from the inlet to the outlet, without stopping.
    inlet_m, outlet_m
        Where the conveyor begins and ends, as x and y.
    cross_aisles_x_m
        Aisles run along x. These are the places at which a robot can change to another.
    """

    capacity: Annotated[Whole, Field(ge=1, le=MOST_TOTES)]
    speed_m_s: Annotated[Number, Field(ge=0.1, le=1_000)]
    level_s: Seconds
    transfer_s: Seconds
    conveyor_s: Seconds
    inlet_m: tuple[Metres, Metres]
    outlet_m: tuple[Metres, Metres]
    cross_aisles_x_m: CrossAisles

    def driving_s(self, origin: Point, target: Point) -> int:
        """The time of the shortest drive between two points, rounded up."""
        way_m = distance_m(origin, target, self.cross_aisles_x_m)
        return math.ceil(way_m / self.speed_m_s - ROUNDING_TOLERANCE_S)


class Tote(NamedTuple):
    """A bin of goods, and its place on the shelves.

    Attributes
    ----------
    x_m, y_m
        Where a robot stands to reach it.
    level
        How high it is on its shelf.
    pick_s
        How long it is picked at each station that it visits.
    """

    x_m: float
    y_m: float
    level: int
    pick_s: int

    @property
    def point(self) -> Point:
        """Where a robot stands to reach it."""
        return Point(self.x_m, self.y_m)


class Station(NamedTuple):
    """A picker's place beside the conveyor.

    Attributes
    ----------
    from_inlet_s
        The ride from the inlet to here, without stopping.
    open_orders
        How many orders may be open here at once. An order is open from its first pick to its last.
    buffer
        Its room for totes. A tote may wait here for ``buffer - 1`` times its own `pick_s`.
    """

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
        By id: the totes that the order needs.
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
        orders_of = defaultdict(list)
        for order, totes in self.orders.items():
            for tote in totes:
                orders_of[tote].append(order)
        return {tote: orders_of[tote] for tote in self.totes if tote in orders_of}

    def __repr__(self) -> str:
        return sizes(
            order=len(self.orders),
            tote=len(self.wanted),
            robot=len(self.robots),
            station=len(self.stations),
        )
