"""The plan that the search improves, and the names for its parts."""

from collections.abc import Mapping, Sequence
from copy import copy
from itertools import chain, pairwise
from typing import NamedTuple

import numpy as np

from lto.problems.pods.indexed import IndexedInstance
from lto.problems.pods.schedule import Leg, Schedule, Take, is_station, trips_of


class Slot(NamedTuple):
    """A station in one period."""

    station: int
    period: int


class Stop(NamedTuple):
    """A visit that a pod makes, or could make, to a station in a period."""

    pod: int
    station: int
    period: int

    @classmethod
    def left_by(cls, leg: Leg) -> "Stop":
        """The stop that a leg from a station ends."""
        return cls(pod=leg.pod, station=leg.origin, period=leg.period)

    @property
    def slot(self) -> Slot:
        """The station and the period, without the pod."""
        return Slot(self.station, self.period)


class Block(NamedTuple):
    """Some stations over a run of periods: the place where a repair may change the plan.

    Attributes
    ----------
    stations
        The stations' numbers.
    first, last
        The first and the last period, both included.
    retimes
        Whether a pod that visits one of the stations may visit it in other periods instead.
    """

    stations: tuple[int, ...]
    first: int
    last: int
    retimes: bool = True

    @classmethod
    def whole(cls, indexed: IndexedInstance) -> "Block":
        """Every station, in every period in which there can be picks."""
        stations = tuple(range(len(indexed.stations)))
        return cls(stations=stations, first=1, last=indexed.floor.periods)

    @property
    def periods(self) -> range:
        """The periods from the first through the last."""
        return range(self.first, self.last + 1)

    def holds(self, station: int, period: int) -> bool:
        """Whether this slot is one of the block's."""
        return self.first <= period <= self.last and station in self.stations


class Solution:
    """A valid schedule, with an account of how much it uses of each limit.

    ``Solution(indexed)`` is the empty plan. A solution never changes once it is made: `replace`
    returns a new one. Where the instance is a window of a longer horizon, the counts of open
    orders, queues, robots and traffic include what earlier windows have settled.

    Attributes
    ----------
    indexed
        The instance.
    takes
        By order that is served: its takes.
    routes
        By pod that moves: its legs, in sequence.
    units, visits, open_orders, waiting
        By station and period: the units picked, the visits, the orders open and the pods queueing.
    away
        By period: the pods that need a robot.
    traffic
        By traffic cell, which is an intersection in a traffic slot: its load, in ticks.
    bin_left
        By bin: the units that no take uses.
    """

    def __init__(self, indexed: IndexedInstance) -> None:
        stations = len(indexed.stations)
        periods = indexed.floor.periods + 1
        taken = indexed.taken

        self.indexed = indexed
        self.takes: dict[int, Sequence[Take]] = {}
        self.routes: dict[int, Sequence[Leg]] = {}
        self.units = np.zeros((stations, periods), np.int64)
        self.visits = np.zeros((stations, periods), np.int64)
        self.open_orders = taken.open_orders[:, :periods].copy()
        self.waiting = taken.waiting[:, :periods].copy()
        self.away = taken.away[:periods].copy()
        self.traffic = taken.traffic.copy()
        self.bin_left = indexed.demand.bin_units.copy()

    @classmethod
    def of(cls, indexed: IndexedInstance, schedule: Schedule) -> "Solution":
        """The solution that has a schedule's takes and legs."""
        takes: dict[int, list[Take]] = {}
        for take in schedule.takes:
            order = indexed.demand.line_order.item(take.line)
            takes.setdefault(order, []).append(take)

        routes: dict[int, list[Leg]] = {}
        for leg in schedule.legs:
            routes.setdefault(leg.pod, []).append(leg)

        return cls(indexed).replace(takes, routes)

    def schedule(self) -> Schedule:
        """The takes and legs alone."""
        return Schedule.of(
            takes=chain.from_iterable(self.takes.values()),
            legs=chain.from_iterable(self.routes.values()),
        )

    def replace(
        self, takes: Mapping[int, Sequence[Take]], routes: Mapping[int, Sequence[Leg]]
    ) -> "Solution":
        """A copy in which some orders have other takes, and some pods other routes.

        Parameters
        ----------
        takes
            By order: all its takes. An order that is given none is not served.
        routes
            By pod: all its legs, in any sequence. A pod that is given none stays at home.
        """
        new = self._copy()
        for order, order_takes in takes.items():
            new._count_takes(new.takes.pop(order, ()), sign=-1)
            if order_takes:
                new.takes[order] = order_takes
                new._count_takes(order_takes, sign=1)

        for pod, legs in routes.items():
            new._count_route(new.routes.pop(pod, ()), sign=-1)
            if legs:
                new.routes[pod] = sorted(legs)
                new._count_route(new.routes[pod], sign=1)
        return new

    @property
    def throughput(self) -> int:
        """The units picked."""
        return int(self.units.sum())

    @property
    def weighted_units(self) -> int:
        """The units picked, each weighted by its order's priority."""
        demand = self.indexed.demand
        orders = list(self.takes)
        return int(demand.order_units[orders] @ demand.order_weight[orders])

    def spare_work(self, station: int, period: int) -> int:
        """The picker's idle time in a slot, in the ticks of `Floor.period_work`."""
        floor = self.indexed.floor
        picking = floor.pick_work * int(self.units[station, period])
        visiting = floor.visit_work * int(self.visits[station, period])
        settled = int(self.indexed.taken.work[station, period])
        return floor.period_work - picking - visiting - settled

    def takes_in(self, block: Block) -> list[Take]:
        """The takes at a block's stations in its periods."""
        inside: list[Take] = []
        for takes in self.takes.values():
            # All of an order's takes are at one station.
            if takes[0].station in block.stations:
                inside += [take for take in takes if block.first <= take.period <= block.last]
        return inside

    def stop_of(self, take: Take) -> Stop:
        """The visit that a take comes from."""
        pod = self.indexed.demand.bin_pod.item(take.bin)
        return Stop(pod=pod, station=take.station, period=take.period)

    def streets_allow(self, leg: Leg) -> bool:
        """Whether a further leg would leave every intersection within its capacity."""
        cells, loads = self.indexed.footprint(leg)
        return bool((self.traffic[cells] + loads).max() <= self.indexed.floor.capacity)

    def absences(self, pod: int) -> list[range]:
        """The runs of periods at whose end a pod is out of storage, so that no trip can begin."""
        planned = [
            range(trip[0].period, self.indexed.arrival(trip[-1]))
            for trip in trips_of(self.routes.get(pod, ()))
        ]
        settled = np.flatnonzero(self.indexed.taken.pod_out[pod]).tolist()
        return planned + [range(period, period + 1) for period in settled]

    def periods_away(self, legs: Sequence[Leg]) -> set[int]:
        """The periods of the horizon in which one pod's sorted legs need a robot."""
        periods: set[int] = set()
        for trip in trips_of(legs):
            last = min(self.indexed.floor.periods, self.indexed.arrival(trip[-1]))
            periods.update(range(trip[0].period, last + 1))
        return periods

    def _copy(self) -> "Solution":
        """A solution with tables of its own, which shares only the instance."""
        new = copy(self)
        for name, table in vars(self).items():
            if table is not self.indexed:
                setattr(new, name, copy(table))
        return new

    def _count_takes(self, takes: Sequence[Take], sign: int) -> None:
        """Add one order's takes to the account, or with a `sign` of -1 remove them."""
        for take in takes:
            self.units[take.station, take.period] += sign * take.units
            self.bin_left[take.bin] -= sign * take.units
        if len(takes) > 1:
            periods = [take.period for take in takes]
            self.open_orders[takes[0].station, min(periods) : max(periods)] += sign

    def _count_route(self, legs: Sequence[Leg], sign: int) -> None:
        """Add one pod's route to the account, or with a `sign` of -1 remove it."""
        for leg in legs:
            cells, loads = self.indexed.footprint(leg)
            self.traffic[cells] += sign * loads
        for previous, leg in pairwise(legs):
            if is_station(leg.origin):
                self.visits[leg.origin, leg.period] += sign
                self.waiting[leg.origin, self.indexed.arrival(previous) : leg.period] += sign
        for period in self.periods_away(legs):
            self.away[period] += sign
