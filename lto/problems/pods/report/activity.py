"""A valid plan, rearranged as people think of it: visits at stations, and the spans of orders."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from typing import NamedTuple

import numpy as np

from lto.arrays import Ints, ints
from lto.problems.pods.floor.streets import Streets
from lto.problems.pods.instance import Instance
from lto.problems.pods.plan import Move, Plan, lateness
from lto.problems.pods.unserved import unserved


class Line(NamedTuple):
    order: str
    sku: str
    quantity: int


class Visit(NamedTuple):
    period: int
    pod: str
    arrival: int
    lines: list[Line]


class Activity:
    """
    Attributes
    ----------
    visits
        By station, in time order.
    spans
        The periods of each served order's first and last pick.
    robots
        How many pods are away in each period.
    """

    def __init__(self, instance: Instance, plan: Plan) -> None:
        self.instance, self.plan = instance, plan
        self.unserved, self.late = unserved(instance, plan), lateness(instance, plan)
        self.spans = _spans(plan)
        legs = _legs(instance, plan)
        self.visits = self._visits(legs)
        self.robots = self.at_once(_absences(instance, legs))

    def at_once(self, spans: Iterable[tuple[int, int]]) -> Ints:
        """For each period, the spans that cover it. A span leaves out its end."""
        size = self.instance.warehouse.periods + 1
        starts, ends = np.minimum(ints(list(spans)).reshape(-1, 2), size).T
        changes = np.bincount(starts, minlength=size + 1) - np.bincount(ends, minlength=size + 1)
        return ints(changes.cumsum()[:size])

    def _visits(self, legs: list[tuple[Move, int]]) -> dict[str, list[Visit]]:
        picked: dict[tuple[str, int, str], Counter[tuple[str, str]]] = defaultdict(Counter)
        for pick in self.plan.picks:
            picked[pick.station, pick.period, pick.pod][pick.order, pick.sku] += pick.quantity
        visits: dict[str, list[Visit]] = {station: [] for station in self.instance.stations}
        arrived: dict[str, int] = {}
        for (pod, place, _, period), arrival in legs:
            if place in visits:
                lines = [Line(*what, n) for what, n in sorted(picked[place, period, pod].items())]
                visits[place].append(Visit(period, pod, arrived[pod], lines))
            arrived[pod] = arrival
        return visits


def _spans(plan: Plan) -> dict[str, tuple[int, int]]:
    spans: dict[str, tuple[int, int]] = {}
    for pick in plan.picks:
        first, last = spans.get(pick.order, (pick.period, pick.period))
        spans[pick.order] = min(first, pick.period), max(last, pick.period)
    return spans


def _legs(instance: Instance, plan: Plan) -> list[tuple[Move, int]]:
    """Each move with the period of its arrival, in time order."""
    moves = sorted(plan.moves, key=lambda move: (move.period, move.pod))
    metres = [move.metres(instance) for move in moves]
    durations = Streets(instance.warehouse).travel_periods(metres)
    return [(move, move.period + n) for move, n in zip(moves, durations.tolist(), strict=True)]


def _absences(instance: Instance, legs: list[tuple[Move, int]]) -> Iterator[tuple[int, int]]:
    """A pod that leaves again in the period in which it is back is away once."""
    counted_until: dict[str, int] = {}
    for move, arrival in legs:
        since = counted_until.get(move.pod, 0)
        yield since if move.origin in instance.stations else max(since, move.period), arrival + 1
        counted_until[move.pod] = arrival + 1
