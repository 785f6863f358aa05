"""A plan in the numbers of an `IndexedInstance`.

A *place* is where a leg begins or ends. Places from 0 up are the stations. `AT_HOME` is the moving
pod's own home, and those below it are the homes of other pods, which are then its *hosts*.
"""

from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import NamedTuple

AT_HOME = -1


def is_station(place: int) -> bool:
    """Whether a place is a station, and not in storage."""
    return place > AT_HOME


def home_of(host: int) -> int:
    """The place that is this pod's home, for any other pod."""
    return AT_HOME - 1 - host


def host_of(pod: int, place: int) -> int:
    """A pod whose home is at this place in storage, where `pod` is the one that moves."""
    return pod if place == AT_HOME else AT_HOME - 1 - place


class IndexedPick(NamedTuple):
    """So many units go from a bin to a line, at a station in a period."""

    line: int
    bin: int
    station: int
    period: int
    units: int


class Leg(NamedTuple):
    """A `Move` in numbers: in `period`, a pod leaves the place `origin` for the place `target`."""

    pod: int
    period: int
    origin: int
    target: int


class Schedule(NamedTuple):
    """A `Plan` in numbers. Its legs are sorted, so each pod's stand together and in sequence."""

    picks: tuple[IndexedPick, ...] = ()
    legs: tuple[Leg, ...] = ()

    @classmethod
    def of(cls, picks: Iterable[IndexedPick], legs: Iterable[Leg]) -> "Schedule":
        """The schedule with these picks and legs, which need not be sorted."""
        return cls(picks=tuple(picks), legs=tuple(sorted(legs)))

    @property
    def units(self) -> int:
        """Its throughput."""
        return sum(pick.units for pick in self.picks)


# Makes the schedule that a search begins with. The search calls it once it is ready to run.
Start = Callable[[], Schedule]


def trips_of(legs: Sequence[Leg]) -> Iterator[Sequence[Leg]]:
    """Cut sorted legs into *trips*, each of which takes a pod from storage back to storage."""
    start = 0
    for end, leg in enumerate(legs, 1):
        if not is_station(leg.target):
            yield legs[start:end]
            start = end
