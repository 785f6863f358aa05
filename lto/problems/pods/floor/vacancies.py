"""The places in storage that legs leave free."""

from collections.abc import Iterable, Iterator

import numpy as np

from lto.problems.pods.indexed import IndexedInstance
from lto.problems.pods.schedule import AT_HOME, Leg, is_station


class Vacancies:
    """`free` is by location and period.

    No pod leaves after the horizon, so the last period counts all later returns too.
    """

    def __init__(self, indexed: IndexedInstance, legs: Iterable[Leg]) -> None:
        self._indexed, floor = indexed, indexed.floor
        changes = np.zeros((len(indexed.locations.hosts), floor.periods + 1), np.int32)
        changes[:, 0] = floor.spare_places
        for leg in legs:
            for location, period, freed in self.effect(leg):
                changes[location, period] += freed
        self.free = changes.cumsum(axis=1, out=changes)

    def book(self, leg: Leg, sign: int) -> None:
        for location, period, freed in self.effect(leg):
            self.free[location, period:] += sign * freed

    def effect(self, leg: Leg) -> Iterator[tuple[int, int, int]]:
        """The location at which a leg frees (1) or takes (-1) a place, and from which period."""
        indexed = self._indexed
        if indexed.floor.reserved_homes and AT_HOME in (leg.origin, leg.target):
            return
        if not is_station(leg.origin):
            yield indexed.locations.at(leg.pod, leg.origin), leg.period, 1
        elif not is_station(leg.target):
            arrival = min(indexed.arrival(leg), indexed.floor.periods)
            yield indexed.locations.at(leg.pod, leg.target), arrival, -1
