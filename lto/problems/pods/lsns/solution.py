"""A schedule, with a running account of what it uses."""

from collections.abc import Mapping, Sequence
from copy import copy
from itertools import chain, pairwise
from typing import NamedTuple

import numpy as np

from lto.problems.pods.indexed import IndexedInstance
from lto.problems.pods.schedule import Leg, Schedule, Take, is_station, trips_of


class Block(NamedTuple):
    """Some stations, over the periods from `first` through `last`.

    Unless `retimes`, a pod that visits one of the stations can't visit it in other periods.
    """

    stations: tuple[int, ...]
    first: int
    last: int
    retimes: bool = True

    @property
    def periods(self) -> range:
        return range(self.first, self.last + 1)

    def holds(self, station: int, period: int) -> bool:
        return self.first <= period <= self.last and station in self.stations


class Solution:
    """Never changes once made. Arrays by slot are indexed ``[station, period]``."""

    def __init__(self, indexed: IndexedInstance) -> None:
        floor, taken = indexed.floor, indexed.taken
        slots = (len(indexed.stations), floor.periods + 1)
        self.indexed = indexed
        self.takes: dict[int, Sequence[Take]] = {}  # By order.
        self.routes: dict[int, Sequence[Leg]] = {}  # By pod, in sequence.
        self.units = np.zeros(slots, np.int64)
        self.visits = np.zeros(slots, np.int64)
        self.open_orders = taken.open_orders[:, : slots[1]].copy()
        self.waiting = taken.waiting[:, : slots[1]].copy()
        self.away = taken.away[: slots[1]].copy()
        self.traffic = taken.traffic.copy()
        self.bin_left = indexed.demand.bin_units.copy()

    @classmethod
    def of(cls, indexed: IndexedInstance, schedule: Schedule) -> "Solution":
        takes: dict[int, list[Take]] = {}
        routes: dict[int, list[Leg]] = {}
        for take in schedule.takes:
            takes.setdefault(int(indexed.demand.line_order[take.line]), []).append(take)
        for leg in schedule.legs:
            routes.setdefault(leg.pod, []).append(leg)
        return cls(indexed).replace(takes, routes)

    def schedule(self) -> Schedule:
        return Schedule.of(chain(*self.takes.values()), chain(*self.routes.values()))

    def replace(
        self, takes: Mapping[int, Sequence[Take]], routes: Mapping[int, Sequence[Leg]]
    ) -> "Solution":
        """A copy in which these orders have these takes, and these pods these routes."""
        new = copy(self)
        vars(new).update({name: copy(it) for name, it in vars(self).items() if name != "layout"})
        for order, order_takes in takes.items():
            new._book_takes(new.takes.pop(order, ()), -1)
            if order_takes:
                new._book_takes(new.takes.setdefault(order, order_takes), 1)
        for pod, legs in routes.items():
            new._book_route(new.routes.pop(pod, ()), -1)
            if legs:
                new._book_route(new.routes.setdefault(pod, sorted(legs)), 1)
        return new

    @property
    def merit(self) -> int:
        """The units, weighted by priority."""
        demand, orders = self.indexed.demand, list(self.takes)
        return int(demand.order_units[orders] @ demand.order_weight[orders])

    def room(self, station: int, period: int) -> int:
        floor = self.indexed.floor
        picking = floor.pick_work * int(self.units[station, period])
        visiting = floor.visit_work * int(self.visits[station, period])
        return (
            floor.period_work - picking - visiting - self.indexed.taken.work.item(station, period)
        )

    def takes_in(self, block: Block) -> list[Take]:
        return [
            take
            for takes in self.takes.values()
            if takes[0].station in block.stations
            for take in takes
            if block.first <= take.period <= block.last
        ]

    def streets_allow(self, leg: Leg) -> bool:
        cells, loads = self.indexed.footprint(leg)
        return bool((self.traffic[cells] + loads).max() <= self.indexed.floor.capacity)

    def periods_away(self, legs: Sequence[Leg]) -> set[int]:
        """The periods of the horizon in which a route needs a robot."""
        last = self.indexed.floor.periods
        return {
            period
            for trip in trips_of(legs)
            for period in range(trip[0].period, min(last, self.indexed.arrival(trip[-1])) + 1)
        }

    def _book_takes(self, takes: Sequence[Take], sign: int) -> None:
        for take in takes:
            self.units[take.station, take.period] += sign * take.units
            self.bin_left[take.bin] -= sign * take.units
        if len(takes) > 1:
            periods = [take.period for take in takes]
            self.open_orders[takes[0].station, min(periods) : max(periods)] += sign

    def _book_route(self, legs: Sequence[Leg], sign: int) -> None:
        for leg in legs:
            cells, loads = self.indexed.footprint(leg)
            self.traffic[cells] += sign * loads
        for before, leg in pairwise(legs):
            if is_station(leg.origin):
                self.visits[leg.origin, leg.period] += sign
                self.waiting[leg.origin, self.indexed.arrival(before) : leg.period] += sign
        for period in self.periods_away(legs):
            self.away[period] += sign
