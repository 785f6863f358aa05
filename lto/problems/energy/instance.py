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
from lto.problems.energy.aisles import Aisle, Berth, least_drives
from lto.problems.energy.limits import MOST_WAVES
from lto.words import sizes

# Users see kilojoules. Methods count whole joules, so that sums are exact.
J_PER_KJ = 1000

Rate = Annotated[Number, Field(ge=0.01, le=100)]
Work = Annotated[Number, Field(ge=0, le=1_000)]


@with_config(STRICT)
@dataclass(frozen=True)
class Warehouse:
    """The settings of ``warehouse.yaml``. The defaults for robots are those of section 3.2.

    Attributes
    ----------
    waves
        How many waves of orders there are.
    balance_lines
        How many more order lines one station may have than another in a wave. None is no limit.
    power_kw
        What a robot draws while it carries a pod. An empty robot costs nothing.
    speed_m_s
        A robot's top speed.
    acceleration_m_s2
        The rate at which it speeds up, and slows down.
    lift_kj, drop_kj
        The energy to lift a pod, and to set it down.
    """

    waves: Annotated[Whole, Field(ge=1, le=MOST_WAVES)]
    balance_lines: Count | None = None
    power_kw: Rate = 0.4
    speed_m_s: Rate = 2.0
    acceleration_m_s2: Rate = 1.0
    lift_kj: Work = 0.8
    drop_kj: Work = 0.8

    def leg_j(self, length_m: ArrayLike) -> Ints:
        """The energy of a straight drive from rest to rest, for each of the given lengths."""
        length_m = np.asarray(length_m)
        speed = self.speed_m_s
        acceleration = self.acceleration_m_s2

        # On a short leg, a robot must brake before it has reached its top speed.
        is_short = length_m < speed**2 / acceleration
        short_s = 2 * np.sqrt(length_m / acceleration)
        long_s = length_m / speed + speed / acceleration
        seconds = np.where(is_short, short_s, long_s)
        return ints(np.rint(J_PER_KJ * self.power_kw * seconds))


class Station(NamedTuple):
    """Where a picker takes items from pods.

    Attributes
    ----------
    x_m, y_m, aisle
        Its position and the aisle that leads to it, as for a `Berth`.
    capacity
        The most orders that it takes in one wave.
    """

    x_m: float
    y_m: float
    aisle: str
    capacity: int

    @property
    def berth(self) -> Berth:
        """Where a pod stands while it visits this station."""
        return Berth(x_m=self.x_m, y_m=self.y_m, aisle=self.aisle)


class Order(NamedTuple):
    """What one customer wants.

    Attributes
    ----------
    wave
        The wave in which it arrives, from 1.
    skus
        One for each of its lines. Quantities don't count, since stock never runs out.
    """

    wave: int
    skus: tuple[str, ...]


class Trips(NamedTuple):
    """The energy of the two halves of a visit. Stations and slots are in the instance's sequence.

    Attributes
    ----------
    fetch_j
        By station and slot: to lift a pod in the slot, and carry it to the station.
    back_j
        By station and slot: to carry a pod from the station to the slot, and set it down.
    """

    fetch_j: Ints
    back_j: Ints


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
        By id: the slot in which the pod starts.
    inventory
        The SKUs of each pod that has any.
    demand
        By SKU: a forecast of how often it is ordered, in any unit. It may be empty.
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
        """The least energy between each station and each slot.

        Raises
        ------
        InputError
            If the aisles give no way between some station and some slot.
        """
        warehouse = self.warehouse
        stations = {name: station.berth for name, station in self.stations.items()}
        drives = least_drives(self.aisles, self.slots, stations, warehouse.leg_j)
        return Trips(
            fetch_j=drives.to_station_j + round(J_PER_KJ * warehouse.lift_kj),
            back_j=drives.from_station_j + round(J_PER_KJ * warehouse.drop_kj),
        )

    @cached_property
    def arrivals(self) -> list[list[str]]:
        """The ids of the orders of each wave. Wave 1 is at index 0."""
        arrivals: list[list[str]] = [[] for _ in range(self.warehouse.waves)]
        for name, order in self.orders.items():
            arrivals[order.wave - 1].append(name)
        return arrivals

    def __repr__(self) -> str:
        return sizes(
            order=len(self.orders),
            wave=self.warehouse.waves,
            pod=len(self.pods),
            slot=len(self.slots),
            station=len(self.stations),
        )
