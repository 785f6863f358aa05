"""A plan in the numbers of a `Layout`."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import NamedTuple

AT_HOME = -1


class Take(NamedTuple):
    """Units that go from a bin to a line."""

    line: int
    bin: int
    station: int
    period: int
    units: int


class Leg(NamedTuple):
    """A move. A place is a station or `AT_HOME`."""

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
    """Sorted legs' runs of legs from home to home."""
    start = 0
    for end, leg in enumerate(legs, 1):
        if leg.target == AT_HOME:
            yield legs[start:end]
            start = end


# Makes the schedule that a search begins with. The search calls it once it is ready to run.
Start = Callable[[], Schedule]
