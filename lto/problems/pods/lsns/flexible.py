"""The part of a repair that moves pods where storage is flexible: rule 8 too, or equation (79)."""

from collections import defaultdict
from collections.abc import Collection, Iterable
from itertools import chain

import numpy as np
from ortools.sat.python.cp_model import CpModel, IntVar, LinearExpr

from lto.problems.pods.floor.vacancies import Vacancies
from lto.problems.pods.lsns import prices
from lto.problems.pods.lsns.solution import Block, Solution
from lto.problems.pods.lsns.travel import Travel
from lto.problems.pods.schedule import AT_HOME, Leg, host_of, is_station, trips_of

# For each station: the nearest locations with a free place, and those that a pod could vacate.
NEAREST_FREE, NEAREST_TO_VACATE = 2, 1


class FlexibleTravel(Travel):
    """A trip may also end at a few promising locations. If `exact`, it may use any."""

    def __init__(
        self,
        model: CpModel,
        fixed: Solution,
        block: Block,
        pods: Collection[int],
        current: set[Leg],
        exact: bool,
    ) -> None:
        indexed, self._exact = fixed.indexed, exact
        self._vacancies = Vacancies(indexed, chain(*fixed.routes.values()))
        self._longest_m = max(1.0, indexed.metres.max(initial=0))
        # Any pod's trip may pay, if it makes room for another pod.
        pods = range(len(indexed.pods)) if exact else pods
        self._stands = {pod: _stands(pod, fixed, current, block) for pod in pods}
        vacated = {indexed.locations.at(pod, self._stands[pod][0]) for pod in pods}
        self._promising = {s: self._locations_for(fixed, s, vacated) for s in block.stations}
        super().__init__(model, fixed, block, pods, current, exact)

    def constrain(self) -> None:
        super().constrain()
        self._storage_has_room()

    def _locations_for(self, fixed: Solution, station: int, vacated: set[int]) -> list[int]:
        metres = fixed.indexed.metres[fixed.indexed.locations.hosts, station]
        nearest = np.argsort(metres, kind="stable").tolist()
        if self._exact:
            return list(nearest)
        free = [location for location in nearest if self._vacancies.free[location, -1] > 0]
        return free[:NEAREST_FREE] + [k for k in nearest if k in vacated][:NEAREST_TO_VACATE]

    def _origins(self, pod: int) -> Collection[int]:
        if self._floor.reserved_homes:
            return (AT_HOME,)
        return self._targets(pod, self._block.stations[0]) if self._exact else self._stands[pod]

    def _targets(self, pod: int, station: int) -> Collection[int]:
        # A later trip that stays must find the pod where it is now.
        if any(leg.period > self._block.last for leg in self._fixed.routes.get(pod, ())):
            return self._stands[pod]
        places = (self._indexed.locations.place(pod, k) for k in self._promising[station])
        return sorted({*self._stands[pod], *places})

    def _driving_cost(self, leg: Leg) -> int:
        """Each leg to or from storage bears half of a round trip's blocking."""
        cost = prices.LONGEST_DRIVE * self._indexed.length(leg) / self._longest_m
        place, station = sorted((leg.origin, leg.target))
        if not is_station(place):
            cost += prices.BLOCKING / 2 * self._indexed.blocking[host_of(leg.pod, place), station]
        return round(cost)

    def _leaves_storage_only_when_there(self, pod: int, legs: list[Leg]) -> None:
        fixed = self._fixed.routes.get(pod, ())
        departures = {(leg.origin, leg.period) for leg in chain(legs, fixed)}
        for place, period in sorted(departures):
            if not is_station(place):
                came = sum(g.target == place and self._indexed.arrival(g) <= period for g in fixed)
                left = sum(g.origin == place and g.period <= period for g in fixed)
                there = (place == AT_HOME) + came - left
                self._model.add(there + self._balance(legs, [place], period) >= 0)

    def _storage_has_room(self) -> None:
        effects: dict[int, list[tuple[int, int, IntVar]]] = defaultdict(list)
        for leg, chosen in self.legs.items():
            for location, period, freed in self._vacancies.effect(leg):
                effects[location].append((period, freed, chosen))
        for location, changes in effects.items():
            self._location_has_room(location, changes)

    def _location_has_room(self, location: int, changes: list[tuple[int, int, IntVar]]) -> None:
        """From one change until the next, the period with the least room holds for all."""
        free, periods = self._vacancies.free[location], sorted({change[0] for change in changes})
        for period, least in zip(periods, np.minimum.reduceat(free, periods).tolist(), strict=True):
            _, freed, legs = zip(*(c for c in changes if c[0] <= period), strict=True)
            if freed.count(-1) > least:
                self._model.add(least + LinearExpr.weighted_sum(legs, freed) >= 0)


def _stands(pod: int, fixed: Solution, current: Iterable[Leg], block: Block) -> list[int]:
    """Where the pod is now stored before the block, and after each of its trips in it."""
    route = sorted([*fixed.routes.get(pod, ()), *(leg for leg in current if leg.pod == pod)])
    places = [AT_HOME]
    for trip in trips_of(route):
        if trip[1].period < block.first:
            places = [trip[-1].target]
        elif trip[1].period <= block.last and trip[-1].target not in places:
            places.append(trip[-1].target)
    return places
