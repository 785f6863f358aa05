"""The places in storage that legs leave free."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

import numpy as np

from lto.problems.pods.indexed import IndexedInstance
from lto.problems.pods.indexed.schedule import AT_HOME, Leg, is_station


class VacancyChange(NamedTuple):
    """From a period on, a location has a free place more (`places_freed` is 1) or less (-1)."""

    location: int
    period: int
    places_freed: int


class Vacancies:
    """Counts the free places, once some legs are driven.

    Attributes
    ----------
    free
        By location and period. It is negative where rule 8 is broken. No pod leaves after the
        horizon, so the last period counts all later returns too.
    """

    def __init__(self, indexed: IndexedInstance, legs: Iterable[Leg]) -> None:
        self._indexed = indexed
        locations = len(indexed.locations.hosts)
        changes = np.zeros((locations, indexed.warehouse.periods + 1), np.int32)
        changes[:, 0] = indexed.warehouse.spare_places
        for leg in legs:
            for change in self.effect(leg):
                changes[change.location, change.period] += change.places_freed
        self.free = changes.cumsum(axis=1, out=changes)

    def book(self, leg: Leg, sign: int) -> None:
        """Count one more leg with a `sign` of 1, or take one back with -1."""
        for change in self.effect(leg):
            self.free[change.location, change.period :] += sign * change.places_freed

    def effect(self, leg: Leg) -> Iterator[VacancyChange]:
        """The change that a leg makes. There is none between stations, or at a reserved home."""
        indexed = self._indexed
        if indexed.warehouse.reserved_homes and AT_HOME in (leg.origin, leg.target):
            return
        if not is_station(leg.origin):
            location = indexed.locations.at(leg.pod, leg.origin)
            yield VacancyChange(location, leg.period, places_freed=1)
        elif not is_station(leg.target):
            location = indexed.locations.at(leg.pod, leg.target)
            arrival = min(indexed.arrival(leg), indexed.warehouse.periods)
            yield VacancyChange(location, arrival, places_freed=-1)
