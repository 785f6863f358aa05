"""A warehouse that picks in waves, as plain data."""

from dataclasses import dataclass, field
from functools import cached_property
from typing import Annotated, ClassVar, NamedTuple

import numpy as np
from numpy.typing import ArrayLike
from pydantic import Field, with_config

from lto.arrays import Ints, ints
from lto.files.documents import STRICT
from lto.keys import Count, Number, Whole
from lto.problems.energy.aisles import Aisle, Berth, least_energies
from lto.problems.energy.limits import (
    MOST_WAVES,
)
from lto.words import sizes

Rate = Annotated[Number, Field(ge=0.01, le=100)]
Work = Annotated[Number, Field(ge=0, le=1_000)]


@with_config(STRICT)
@dataclass(frozen=True)
class Warehouse:
    """The settings of ``warehouse.yaml``."""

    waves: Annotated[Whole, Field(ge=1, le=MOST_WAVES)]
    balance_lines: Count | None = None
    power_kw: Rate = 0.4
    speed_m_s: Rate = 2.0
    acceleration_m_s2: Rate = 1.0
    lift_kj: Work = 0.8
    drop_kj: Work = 0.8

    def leg_j(self, length_m: ArrayLike) -> Ints:
        """A straight drive from rest to rest. A short one never reaches top speed."""
        length_m, top, rate = np.asarray(length_m), self.speed_m_s, self.acceleration_m_s2
        is_short = length_m < top**2 / rate
        seconds = np.where(is_short, 2 * np.sqrt(length_m / rate), length_m / top + top / rate)
        return ints(np.rint(1000 * self.power_kw * seconds))


class Station(NamedTuple):
    x_m: float
    y_m: float
    aisle: str
    capacity: int


class Order(NamedTuple):
    wave: int
    skus: tuple[str, ...]


class Trips(NamedTuple):
    """Joules by station and slot, in the instance's sequence of both."""

    fetch_j: Ints  # With the lift.
    back_j: Ints  # With the drop.


@dataclass(frozen=True, repr=False)
class Instance:
    """A problem of pod repositioning.

    Attributes
    ----------
    warehouse
        The number of waves, the balance and the physics.
    aisles, slots, stations, orders
        By id.
    pods
        The slot in which each starts.
    inventory
        The SKUs of each pod that has any.
    demand
        A forecast of how often each SKU is ordered. It may be empty.
    """

    problem: ClassVar[str] = "energy"

    warehouse: Warehouse
    aisles: dict[str, Aisle]
    slots: dict[str, Berth]
    stations: dict[str, Station]
    pods: dict[str, str]
    inventory: dict[str, tuple[str, ...]]
    orders: dict[str, Order]
    demand: dict[str, float] = field(default_factory=dict)

    @cached_property
    def trips(self) -> Trips:
        house, stations = self.warehouse, {k: Berth(*it[:3]) for k, it in self.stations.items()}
        there, back = least_energies(self.aisles, self.slots, stations, house.leg_j)
        return Trips(there + round(1000 * house.lift_kj), back + round(1000 * house.drop_kj))

    @cached_property
    def arrivals(self) -> list[list[str]]:
        """The orders of each wave, from the first."""
        found: list[list[str]] = [[] for _ in range(self.warehouse.waves)]
        for name, order in self.orders.items():
            found[order.wave - 1].append(name)
        return found

    def __repr__(self) -> str:
        work = {"order": len(self.orders), "wave": self.warehouse.waves}
        return sizes(**work, pod=len(self.pods), slot=len(self.slots), station=len(self.stations))
