"""A plan in the numbers of a `Layout`."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import NamedTuple

# Places from 0 up are stations. Those below `AT_HOME` are other pods' homes.
AT_HOME = -1


def is_station(place: int) -> bool:
    return place > AT_HOME


def home_of(host: int) -> int:
    """The place that is this pod's home, for any other pod."""
    return AT_HOME - 1 - host


def host_of(pod: int, place: int) -> int:
    """A pod whose home is at this place in storage."""
    return pod if place == AT_HOME else AT_HOME - 1 - place


class Take(NamedTuple):
    """Units that go from a bin to a line."""

    line: int
    bin: int
    station: int
    period: int
    units: int


class Leg(NamedTuple):
    pod: int
    period: int
    origin: int
    target: int


class Schedule(NamedTuple):
    """Legs are sorted, so each pod's stand together and in sequence."""

    takes: tuple[Take, ...] = ()
    legs: tuple[Leg, ...] = ()

    @classmethod
    def of(cls, takes: Iterable[Take], legs: Iterable[Leg]) -> "Schedule":
        return cls(tuple(takes), tuple(sorted(legs)))

    @property
    def units(self) -> int:
        return sum(take.units for take in self.takes)


def trips_of(legs: Sequence[Leg]) -> Iterator[Sequence[Leg]]:
    """Sorted legs' runs of legs from storage to storage."""
    start = 0
    for end, leg in enumerate(legs, 1):
        if not is_station(leg.target):
            yield legs[start:end]
            start = end


# Makes the schedule that a search begins with. The search calls it once it is ready to run.
Start = Callable[[], Schedule]
