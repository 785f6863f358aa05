"""The plan that the search improves, and the names for its parts."""

from collections.abc import Mapping, Sequence
from copy import copy
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from lto.arrays import Flags, Ints
from lto.problems.pods.indexed import IndexedInstance
from lto.problems.pods.indexed.schedule import IndexedPick, Leg, Schedule, is_station, trips_of
from lto.problems.pods.lsns.tables import LegColumns, PickColumns, Table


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
    slots_per_pod, guests
        As in `shapes.Shape`.
    """

    stations: tuple[int, ...]
    first: int
    last: int
    retimes: bool = True
    slots_per_pod: int = 10**6
    guests: int = 0

    @classmethod
    def whole(cls, indexed: IndexedInstance) -> "Block":
        """Every station, in every period in which there can be picks."""
        stations = tuple(range(len(indexed.stations)))
        return cls(stations=stations, first=1, last=indexed.warehouse.periods)

    @property
    def periods(self) -> range:
        """The periods from the first through the last."""
        return range(self.first, self.last + 1)

    @property
    def slots(self) -> int:
        """How many it has."""
        return len(self.stations) * len(self.periods)

    def holds(self, station: int, period: int) -> bool:
        """Whether this slot is one of the block's."""
        return self.first <= period <= self.last and station in self.stations


class Change(NamedTuple):
    """New picks by order, and new routes by pod. See `Solution.replace`."""

    picks: Mapping[int, Sequence[IndexedPick]]
    routes: Mapping[int, Sequence[Leg]]


class Accounts(NamedTuple):
    """A `Solution` for kernels. A slot's number is ``station * (periods + 1) + period``.

    Attributes
    ----------
    room
        By slot: the picker's spare work.
    """

    picks: PickColumns
    legs: LegColumns
    is_served: Flags
    room: Ints
    units: Ints
    visits: Ints
    open_orders: Ints
    waiting: Ints
    away: Ints
    traffic: Ints
    bin_left: Ints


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
    is_served
        By order.
    last_change
        The arguments of the `replace` that made it.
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
        self.picks = Table.empty(IndexedPick)
        self.routes = Table.empty(Leg)
        self.is_served = np.zeros(len(indexed.orders), bool)
        self.last_change = Change(picks={}, routes={})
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
        return Schedule.of(picks=self.picks.rows(), legs=self.routes.rows())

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
            new._count_picks(self.picks.get(order, ()), sign=-1)
            new._count_picks(order_picks, sign=1)
            new.is_served[order] = bool(order_picks)

        routes = {pod: sorted(legs) for pod, legs in routes.items()}
        for pod, legs in routes.items():
            new._count_route(self.routes.get(pod, ()), sign=-1)
            new._count_route(legs, sign=1)

        new.picks = self.picks.replace(picks)
        new.routes = self.routes.replace(routes)
        new.last_change = Change(picks=picks, routes=routes)
        return new

    @cached_property
    def accounts(self) -> Accounts:
        """The same arrays, in the form that kernels read."""
        warehouse = self.indexed.warehouse
        work = warehouse.pick_work * self.units + warehouse.visit_work * self.visits
        work += self.indexed.settled.work[:, : warehouse.periods + 1]
        return Accounts(
            picks=PickColumns(self.picks.owners, *self.picks.columns),
            legs=LegColumns(*self.routes.columns),
            is_served=self.is_served,
            room=(warehouse.period_work - work).ravel(),
            units=self.units.ravel(),
            visits=self.visits.ravel(),
            open_orders=self.open_orders.ravel(),
            waiting=self.waiting.ravel(),
            away=self.away,
            traffic=self.traffic,
            bin_left=self.bin_left,
        )

    @property
    def throughput(self) -> int:
        """The units picked."""
        return int(self.units.sum())

    @property
    def weighted_units(self) -> int:
        """The units picked, each weighted by its order's priority."""
        picks = self.accounts.picks
        return int(picks.units @ self.indexed.demand.order_weight[picks.order])

    def spare_work(self, station: int, period: int) -> int:
        """The picker's idle time in a slot, in the unit of `IndexedWarehouse.period_work`."""
        warehouse = self.indexed.warehouse
        picking = warehouse.pick_work * int(self.units[station, period])
        visiting = warehouse.visit_work * int(self.visits[station, period])
        settled = int(self.indexed.settled.work[station, period])
        return warehouse.period_work - picking - visiting - settled

    def picks_in(self, block: Block) -> list[IndexedPick]:
        """The picks at a block's stations in its periods."""
        picks = self.accounts.picks
        is_in_time = (block.first <= picks.period) & (picks.period <= block.last)
        return self.picks.rows(is_in_time & np.isin(picks.station, block.stations))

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
        """A solution with counts of its own."""
        new = copy(self)
        vars(new).pop("accounts", None)
        for name, counts in list(vars(new).items()):
            if isinstance(counts, np.ndarray):
                setattr(new, name, counts.copy())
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
