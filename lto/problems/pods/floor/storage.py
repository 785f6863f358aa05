"""How full the storage locations are, as rule 8 counts it."""

from collections import Counter
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from lto.problems.geometry import Point
from lto.problems.pods.floor.streets import Streets
from lto.problems.pods.instance import Instance
from lto.problems.pods.plan import Move


class Overfill(NamedTuple):
    """At the end of a period, a location holds more `pods` than it has `places`."""

    location: Point
    period: int
    pods: int
    places: int


def overfills(instance: Instance, moves: Sequence[Move]) -> Iterator[Overfill]:
    """In time order, each period in which a location gains pods, and ends with too many."""
    stored_at_first = Counter(instance.pods.values())
    stored = stored_at_first.copy()
    for (period, location), gain in sorted(_gains(instance, moves).items()):
        stored[location] += gain
        places = stored_at_first[location] + instance.warehouse.spare_places
        if gain > 0 and stored[location] > places:
            yield Overfill(location=location, period=period, pods=stored[location], places=places)


def _gains(instance: Instance, moves: Sequence[Move]) -> Counter[tuple[int, Point]]:
    """By period and location: arrivals less departures."""
    metres = [move.metres(instance) for move in moves]
    durations = Streets(instance.warehouse).travel_periods(metres).tolist()

    gains: Counter[tuple[int, Point]] = Counter()
    for move, duration in zip(moves, durations, strict=True):
        origin, target = move.ends(instance)
        if move.origin not in instance.stations:
            gains[move.period, origin] -= 1
        if move.target not in instance.stations:
            gains[move.period + duration, target] += 1
    return gains
