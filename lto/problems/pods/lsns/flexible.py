"""The part of a repair that moves pods where storage is flexible: appendix C.3 of the paper.

A pod may then end a trip at any storage *location* that has a free place, and sets out from there
on its next. Legs name a location by a *place*, which is `AT_HOME` for the pod's own.
"""

from collections import defaultdict
from collections.abc import Collection
from itertools import chain
from typing import NamedTuple

import numpy as np
from ortools.sat.python.cp_model import CpModel, IntVar, LinearExpr

from lto.problems.pods.floor.vacancies import Vacancies
from lto.problems.pods.indexed.schedule import AT_HOME, Leg, host_of, is_station, trips_of
from lto.problems.pods.lsns import prices
from lto.problems.pods.lsns.candidate_legs import CandidateLegs
from lto.problems.pods.lsns.freeing import Freed
from lto.problems.pods.lsns.travel import Travel

# A pod may go from a station to so many of the nearest locations that have a free place,
NEAREST_FREE = 2
# and to so many of the nearest that a pod of the neighbourhood could vacate.
NEAREST_TO_VACATE = 1


class FlexibleCandidateLegs(CandidateLegs):
    """Lists legs to a few promising locations too, or if `exact`, between all of them.

    The `vacancies` are the places that the fixed trips leave free.
    """

    def __init__(
        self, freed: Freed, pods: Collection[int], exact: bool, vacancies: Vacancies
    ) -> None:
        if exact:
            # Any pod's trip may pay, if it makes room for another pod.
            pods = range(len(freed.fixed.indexed.pods))
        super().__init__(freed, pods, exact)
        self._exact = exact
        self._vacancies = vacancies
        self._current_places = {pod: self._places_of(pod) for pod in pods}

        locations = self._indexed.locations
        vacated = {locations.at(pod, places[0]) for pod, places in self._current_places.items()}
        self._promising = {
            station: self._promising_locations(station, vacated) for station in self._block.stations
        }

    def _origins(self, pod: int) -> Collection[int]:
        if self._warehouse.reserved_homes:
            return (AT_HOME,)
        if self._exact:
            # Wherever one trip may end, the next may begin. That is the same for all stations.
            return self._targets(pod, self._block.stations[0])
        return self._current_places[pod]

    def _targets(self, pod: int, station: int) -> Collection[int]:
        # A later trip that stays must find the pod where it is at present.
        if any(leg.period > self._block.last for leg in self._fixed.routes.get(pod, ())):
            return self._current_places[pod]
        locations = self._indexed.locations
        promising = {locations.place(pod, location) for location in self._promising[station]}
        return sorted(promising.union(self._current_places[pod]))

    def _places_of(self, pod: int) -> list[int]:
        """Where the present plan stores a pod: before the block, then after each trip in it."""
        freed_legs = [leg for leg in self._current if leg.pod == pod]
        route = sorted(chain(self._fixed.routes.get(pod, ()), freed_legs))
        places = [AT_HOME]
        for trip in trips_of(route):
            first_visit = trip[1].period
            end = trip[-1].target
            if first_visit < self._block.first:
                places = [end]
            elif first_visit <= self._block.last and end not in places:
                places.append(end)
        return places

    def _promising_locations(self, station: int, vacated: set[int]) -> list[int]:
        """The nearest locations to a station that end up with a free place, or may be `vacated`."""
        metres = self._indexed.metres[self._indexed.locations.hosts, station]
        nearest: list[int] = np.argsort(metres, kind="stable").tolist()
        if self._exact:
            return nearest
        free = [location for location in nearest if self._vacancies.free[location, -1] > 0]
        to_vacate = [location for location in nearest if location in vacated]
        return free[:NEAREST_FREE] + to_vacate[:NEAREST_TO_VACATE]


class _RoomChange(NamedTuple):
    """From a period on, a leg that is driven frees a place at a location (1) or takes one (-1)."""

    period: int
    places_freed: int
    is_driven: IntVar


class FlexibleTravel(Travel):
    """The variables and constraints for trips that may end at another location than they begin."""

    def __init__(self, model: CpModel, freed: Freed, pods: Collection[int], exact: bool) -> None:
        indexed = freed.fixed.indexed
        self._vacancies = Vacancies(indexed, chain.from_iterable(freed.fixed.routes.values()))
        self._longest_drive_m = max(1.0, indexed.metres.max(initial=0))
        super().__init__(model, freed, pods, exact)

    def add_constraints(self) -> None:
        """Add the usual rules on the pods' movements, and the limit on storage."""
        super().add_constraints()
        self._pods_fit_their_locations()

    def _candidates(self, freed: Freed, pods: Collection[int], exact: bool) -> CandidateLegs:
        return FlexibleCandidateLegs(freed, pods, exact, self._vacancies)

    def _price_of_driving(self, leg: Leg) -> int:
        """A leg pays for its length, and if it is to or from storage, half a trip's blocking."""
        price = prices.LONGEST_DRIVE * self._indexed.length_m(leg) / self._longest_drive_m
        # Places in storage have lower numbers than stations.
        place, station = sorted((leg.origin, leg.target))
        if not is_station(place):
            price += prices.BLOCKING / 2 * self._indexed.blocking[host_of(leg.pod, place), station]
        return round(price)

    def _pod_leaves_storage_only_when_there(self, pod: int, legs: list[Leg]) -> None:
        """Equations (5) and (6) at each location, rule 1. The pod's fixed legs must find it too."""
        departures = {
            (leg.origin, leg.period)
            for leg in chain(legs, self._fixed.routes.get(pod, ()))
            if not is_station(leg.origin)
        }
        for place, period in sorted(departures):
            fixed_balance = self._fixed_balance(pod, place, period)
            self._model.add(fixed_balance + self._balance(legs, [place], period) >= 0)

    def _fixed_balance(self, pod: int, place: int, period: int) -> int:
        """A pod's balance at a place by its fixed legs, where its start at home is an arrival."""
        balance = int(place == AT_HOME)
        for leg in self._fixed.routes.get(pod, ()):
            if leg.target == place and self._indexed.arrival(leg) <= period:
                balance += 1
            if leg.origin == place and leg.period <= period:
                balance -= 1
        return balance

    def _pods_fit_their_locations(self) -> None:
        """Equation (79), rule 8: no location holds more pods than it has places."""
        changes_at: dict[int, list[_RoomChange]] = defaultdict(list)
        for leg, is_driven in self.legs.items():
            for location, period, places_freed in self._vacancies.effect(leg):
                changes_at[location].append(_RoomChange(period, places_freed, is_driven))

        for location, changes in changes_at.items():
            self._pods_fit_location(location, changes)

    def _pods_fit_location(self, location: int, changes: list[_RoomChange]) -> None:
        """From one change until the next, the period with the least room stands for all."""
        periods = sorted({change.period for change in changes})
        least_rooms = np.minimum.reduceat(self._vacancies.free[location], periods).tolist()
        for period, least_room in zip(periods, least_rooms, strict=True):
            so_far = [change for change in changes if change.period <= period]
            possible_arrivals = sum(change.places_freed < 0 for change in so_far)
            if possible_arrivals > least_room:
                places_freed = LinearExpr.weighted_sum(
                    [change.is_driven for change in so_far],
                    [change.places_freed for change in so_far],
                )
                self._model.add(least_room + places_freed >= 0)
