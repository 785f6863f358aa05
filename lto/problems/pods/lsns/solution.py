"""The plan that the search improves, and the names for its parts."""

from collections.abc import Mapping, Sequence
from copy import copy
from itertools import chain, pairwise
from typing import NamedTuple

import numpy as np

from lto.problems.pods.indexed import IndexedInstance
from lto.problems.pods.indexed.schedule import IndexedPick, Leg, Schedule, is_station, trips_of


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
        return cls(stations=stations, first=1, last=indexed.warehouse.periods)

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
    picks
        By order that is served: its picks.
    routes
        By pod that moves: its legs, in sequence.
    units, visits, open_orders, waiting
        By station and period: the units picked, the visits, the orders open and the pods queueing.
    away
        By period: the pods that need a robot.
    traffic
        By traffic cell, which is an intersection in a traffic slot: its load, in ticks.
    bin_left
        By bin: the units that no pick uses.
    """

    def __init__(self, indexed: IndexedInstance) -> None:
        stations = len(indexed.stations)
        periods = indexed.warehouse.periods + 1
        settled = indexed.settled

        self.indexed = indexed
        self.picks: dict[int, Sequence[IndexedPick]] = {}
        self.routes: dict[int, Sequence[Leg]] = {}
        self.units = np.zeros((stations, periods), np.int64)
        self.visits = np.zeros((stations, periods), np.int64)
        self.open_orders = settled.open_orders[:, :periods].copy()
        self.waiting = settled.waiting[:, :periods].copy()
        self.away = settled.away[:periods].copy()
        self.traffic = settled.traffic.copy()
        self.bin_left = indexed.demand.bin_units.copy()

    @classmethod
    def of(cls, indexed: IndexedInstance, schedule: Schedule) -> "Solution":
        """The solution that has a schedule's picks and legs."""
        picks: dict[int, list[IndexedPick]] = {}
        for pick in schedule.picks:
            order = indexed.demand.line_order.item(pick.line)
            picks.setdefault(order, []).append(pick)

        routes: dict[int, list[Leg]] = {}
        for leg in schedule.legs:
            routes.setdefault(leg.pod, []).append(leg)

        return cls(indexed).replace(picks, routes)

    def schedule(self) -> Schedule:
        """The picks and legs alone."""
        return Schedule.of(
            picks=chain.from_iterable(self.picks.values()),
            legs=chain.from_iterable(self.routes.values()),
        )

    def replace(
        self, picks: Mapping[int, Sequence[IndexedPick]], routes: Mapping[int, Sequence[Leg]]
    ) -> "Solution":
        """A copy in which some orders have other picks, and some pods other routes.

        Parameters
        ----------
        picks
            By order: all its picks. An order that is given none is not served.
        routes
            By pod: all its legs, in any sequence. A pod that is given none stays at home.
        """
        new = self._copy()
        for order, order_picks in picks.items():
            new._count_picks(new.picks.pop(order, ()), sign=-1)
            if order_picks:
                new.picks[order] = order_picks
                new._count_picks(order_picks, sign=1)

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
        orders = list(self.picks)
        return int(demand.order_units[orders] @ demand.order_weight[orders])

    def spare_work(self, station: int, period: int) -> int:
        """The picker's idle time in a slot, in the unit of `IndexedWarehouse.period_work`."""
        warehouse = self.indexed.warehouse
        picking = warehouse.pick_work * int(self.units[station, period])
        visiting = warehouse.visit_work * int(self.visits[station, period])
        settled = int(self.indexed.settled.work[station, period])
        return warehouse.period_work - picking - visiting - settled

    def picks_in(self, block: Block) -> list[IndexedPick]:
        """The picks at a block's stations in its periods."""
        inside: list[IndexedPick] = []
        for picks in self.picks.values():
            # All of an order's picks are at one station.
            if picks[0].station in block.stations:
                inside += [pick for pick in picks if block.first <= pick.period <= block.last]
        return inside

    def stop_of(self, pick: IndexedPick) -> Stop:
        """The visit that a pick comes from."""
        pod = self.indexed.demand.bin_pod.item(pick.bin)
        return Stop(pod=pod, station=pick.station, period=pick.period)

    def streets_allow(self, leg: Leg) -> bool:
        """Whether a further leg would leave every intersection within its capacity."""
        cells, loads = self.indexed.footprint(leg)
        return bool((self.traffic[cells] + loads).max() <= self.indexed.warehouse.capacity)

    def absences(self, pod: int) -> list[range]:
        """The runs of periods at whose end a pod is out of storage, so that no trip can begin."""
        planned = [
            range(trip[0].period, self.indexed.arrival(trip[-1]))
            for trip in trips_of(self.routes.get(pod, ()))
        ]
        settled = np.flatnonzero(self.indexed.settled.pod_out[pod]).tolist()
        return planned + [range(period, period + 1) for period in settled]

    def periods_away(self, legs: Sequence[Leg]) -> set[int]:
        """The periods of the horizon in which one pod's sorted legs need a robot."""
        periods: set[int] = set()
        for trip in trips_of(legs):
            last = min(self.indexed.warehouse.periods, self.indexed.arrival(trip[-1]))
            periods.update(range(trip[0].period, last + 1))
        return periods

    def _copy(self) -> "Solution":
        """A solution with tables of its own, which shares only the instance."""
        new = copy(self)
        for name, table in vars(self).items():
            if table is not self.indexed:
                setattr(new, name, copy(table))
        return new

    def _count_picks(self, picks: Sequence[IndexedPick], sign: int) -> None:
        """Add one order's picks to the account, or with a `sign` of -1 remove them."""
        for pick in picks:
            self.units[pick.station, pick.period] += sign * pick.units
            self.bin_left[pick.bin] -= sign * pick.units
        if len(picks) > 1:
            periods = [pick.period for pick in picks]
            self.open_orders[picks[0].station, min(periods) : max(periods)] += sign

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
