"""The part of a repair that moves pods: rules 1, 6 and 7."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator

import numpy as np
from ortools.sat.python.cp_model import CpModel, IntVar, LinearExpr

from lto.problems.pods.indexed import UNLIMITED
from lto.problems.pods.lsns import prices
from lto.problems.pods.lsns.solution import Block, Solution
from lto.problems.pods.schedule import AT_HOME, Leg, host_of, is_station, trips_of

Stop = tuple[int, int, int]  # A pod, a station and a period.

LONGEST_WAIT = 10
EARLY_ARRIVALS = 2


class Travel:
    """One Boolean for each leg that could serve a block, around the legs that stay `fixed`.

    Every trip begins and ends at its pod's home.
    """

    def __init__(
        self,
        model: CpModel,
        fixed: Solution,
        block: Block,
        pods: Iterable[int],
        current: set[Leg],
        exact: bool,
    ) -> None:
        self._model, self._fixed, self._block, self._current = model, fixed, block, current
        self._indexed, self._floor = fixed.indexed, fixed.indexed.floor
        self._least_work = self._floor.visit_work + (0 if exact else self._floor.pick_work)
        self._allowed: dict[tuple[int, int, int, int], bool] = {}
        self.legs: dict[Leg, IntVar] = {}
        self._legs_of: dict[int, list[Leg]] = {pod: self._possible_legs(pod) for pod in pods}
        departures: dict[Stop, list[IntVar]] = defaultdict(list)
        for leg in (leg for legs in self._legs_of.values() for leg in legs):
            self.legs[leg] = model.new_bool_var("")
            model.add_hint(self.legs[leg], leg in current)
            if is_station(leg.origin):
                departures[leg.pod, leg.origin, leg.period].append(self.legs[leg])
        self.visits = {stop: self._any_of(stop, legs) for stop, legs in departures.items()}
        self._arrival = {leg: self._indexed.arrival(leg) for leg in self.legs}
        self._storage = {p for leg in self.legs for p in leg[2:] if not is_station(p)}

    def constrain(self) -> None:
        for pod, legs in self._legs_of.items():
            self._leaves_stations_after_arriving(legs)
            self._leaves_storage_only_when_there(pod, legs)
        if self._floor.capacity != UNLIMITED:
            self._traffic()
        if self._floor.robots != UNLIMITED:
            self._fleet()
        for station in self._block.stations:
            if self._floor.queue_limit[station] != UNLIMITED:
                self._queue(station)

    def cost(self) -> LinearExpr:
        """The price of blocking trips, and of each period from an arrival to its visit."""
        costs, first = [], self._block.first
        for leg in self.legs:
            cost = self._driving_cost(leg)
            if is_station(leg.origin):
                cost += prices.WAITING_PERIOD * (leg.period - first)
            if is_station(leg.target):
                cost += prices.WAITING_PERIOD * (first - self._arrival[leg])
            costs.append(cost)
        return LinearExpr.weighted_sum(list(self.legs.values()), costs)

    def _driving_cost(self, leg: Leg) -> int:
        if is_station(leg.origin):
            return 0
        return round(prices.BLOCKING * self._indexed.blocking.item(leg.pod, leg.target))

    def _origins(self, pod: int) -> Collection[int]:
        """The places in storage at which a trip may begin."""
        return (AT_HOME,)

    def _targets(self, pod: int, station: int) -> Collection[int]:
        """Those at which it may end."""
        return (AT_HOME,)

    def _any_of(self, stop: Stop, departures: list[IntVar]) -> IntVar:
        if len(departures) == 1:
            return departures[0]
        visit = self._model.new_bool_var("")
        self._model.add_hint(visit, any((g.pod, g.origin, g.period) == stop for g in self._current))
        self._model.add_exactly_one([~visit, *departures])
        return visit

    def _possible_legs(self, pod: int) -> list[Leg]:
        legs = {leg for leg in self._current if leg.pod == pod}
        busy = {period for away in self._absences(pod) for period in away}
        for station in self._block.stations:
            exits = [leg for leg in self._exits(pod, station, busy) if self._streets_allow(leg)]
            legs.update(exits)
            for origin in self._origins(pod) if exits else ():
                legs.update(self._fetches(origin, exits[0], exits[-1], busy))
        return sorted(legs)

    def _absences(self, pod: int) -> list[range]:
        """For each trip that stays, the periods at whose end the pod is out."""
        trips = trips_of(self._fixed.routes.get(pod, ()))
        fixed = [range(trip[0].period, self._indexed.arrival(trip[-1])) for trip in trips]
        taken = np.flatnonzero(self._indexed.taken.pod_out[pod]).tolist()
        return fixed + [range(period, period + 1) for period in taken]

    def _fetches(self, origin: int, first: Leg, last: Leg, busy: set[int]) -> Iterator[Leg]:
        """Legs that arrive from the `first` exit through the `last`, and the latest few before."""
        pod, station, early = first.pod, first.origin, EARLY_ARRIVALS
        duration = self._floor.home_travel.item(host_of(pod, origin), station)
        on_time = first.period - duration
        for period in range(last.period - duration, max(0, on_time - LONGEST_WAIT) - 1, -1):
            leg = Leg(pod, period, origin, station)
            if period < on_time and (early == 0 or period in busy):
                return
            if period not in busy and self._streets_allow(leg):
                early -= period < on_time
                yield leg

    def _exits(self, pod: int, station: int, busy: set[int]) -> Iterator[Leg]:
        floor, targets = self._floor, self._targets(pod, station)
        now = [leg.period for leg in self._current if (leg.pod, leg.origin) == (pod, station)]
        for period in self._block.periods:
            if now and period not in now and not self._block.retimes:
                continue
            if period in busy or self._fixed.room(station, period) < self._least_work:
                continue
            for target in targets:
                yield Leg(pod, period, station, target)
            for other in self._block.stations if floor.multi_stop else ():
                in_time = period + floor.hop_travel[station, other] <= self._block.last
                if other != station and in_time:
                    yield Leg(pod, period, station, other)

    def _streets_allow(self, leg: Leg) -> bool:
        key = (self._floor.pod_corner[leg.pod], *leg[1:])
        if key not in self._allowed:
            self._allowed[key] = self._fixed.streets_allow(leg)
        return self._allowed[key]

    def _balance(self, legs: Iterable[Leg], places: Collection[int], period: int) -> LinearExpr:
        """Arrivals at some places less departures from them, up to and including a period."""
        signs = {leg: 1 for leg in legs if leg.target in places and self._arrival[leg] <= period}
        signs |= {leg: -1 for leg in legs if leg.origin in places and leg.period <= period}
        return LinearExpr.weighted_sum([self.legs[leg] for leg in signs], list(signs.values()))

    def _leaves_stations_after_arriving(self, legs: list[Leg]) -> None:
        for station in self._block.stations:
            for period in self._block.periods[:-1]:
                self._model.add(self._balance(legs, [station], period) >= 0)
            self._model.add(self._balance(legs, [station], self._block.last) == 0)

    def _leaves_storage_only_when_there(self, pod: int, legs: list[Leg]) -> None:
        departures = sorted({leg.period for leg in legs if leg.origin == AT_HOME})
        returns = {self._arrival[leg] for leg in legs if leg.target == AT_HOME}
        for period, following in zip(departures, [*departures[1:], None], strict=False):
            # Until the pod can be back, a later departure's constraint holds this one's.
            if following is None or not returns.isdisjoint(range(period + 1, following + 1)):
                self._model.add(self._balance(legs, self._storage, period) >= -1)
        for away in self._absences(pod):
            self._model.add(self._balance(legs, self._storage, away.start) >= 0)

    def _traffic(self) -> None:
        if not self.legs:
            return
        footprints = [self._indexed.footprint(leg) for leg in self.legs]
        cells, loads = map(np.concatenate, zip(*footprints, strict=True))
        legs = np.repeat(np.array([*self.legs.values()]), [len(load) for _, load in footprints])
        order = np.argsort(cells, kind="stable")
        cells, loads, legs = cells[order], loads[order], legs[order]
        starts = np.flatnonzero(np.diff(cells, prepend=-1))
        spare = self._floor.capacity - self._fixed.traffic[cells[starts]]
        ends = np.append(starts[1:], len(cells))
        for k in np.flatnonzero(np.add.reduceat(loads, starts) > spare):
            here = slice(starts[k], ends[k])
            load = LinearExpr.weighted_sum(legs[here].tolist(), loads[here].tolist())
            self._model.add(load <= int(spare[k]))

    def _fleet(self) -> None:
        away: dict[int, list[IntVar]] = defaultdict(list)
        for pod, legs in self._legs_of.items():
            counted = self._fixed.periods_away(self._fixed.routes.get(pod, ()))
            now = self._fixed.periods_away([leg for leg in legs if leg in self._current])
            last = min(self._floor.periods, max(map(self._arrival.__getitem__, legs), default=-1))
            for period in range(legs[0].period if legs else 0, last + 1):
                if period not in counted:
                    away[period].append(self._is_away(legs, period))
                    self._model.add_hint(away[period][-1], period in now)
        for period, pods in away.items():
            spare = self._floor.robots - int(self._fixed.away[period])
            self._model.add(LinearExpr.sum(pods) <= spare)

    def _is_away(self, legs: list[Leg], period: int) -> IntVar:
        """True if the pod is out at the end of this period, or was at the end of the last."""
        away = self._model.new_bool_var("")
        for end in (period - 1, period):
            self._model.add(away + self._balance(legs, self._storage, end) >= 0)
        return away

    def _queue(self, station: int) -> None:
        arrivals = [self._arrival[leg] for leg in self.legs if leg.target == station]
        for period in range(min(arrivals, default=self._block.last), self._block.last):
            spare = int(self._floor.queue_limit[station] - self._fixed.waiting[station, period])
            self._model.add(self._balance(self.legs, [station], period) <= spare)
