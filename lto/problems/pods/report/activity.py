"""A valid plan, rearranged as people think of it: visits at stations, and the spans of orders."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from typing import NamedTuple

import numpy as np

from lto.arrays import Ints, ints
from lto.problems.pods.floor.streets import Streets
from lto.problems.pods.instance import Instance, Terms
from lto.problems.pods.plan import Move, Plan, lateness
from lto.problems.pods.unserved import unserved


class Line(NamedTuple):
    """All the units of a SKU that one visit gives an order."""

    order: str
    sku: str
    quantity: int


class Visit(NamedTuple):
    """A pod's stay at a station.

    Attributes
    ----------
    period
        When it is picked from, and leaves.
    arrival
        The period in which it reaches the station. It waits in the queue until `period`.
    lines
        What is picked, sorted by order and SKU.
    """

    period: int
    pod: str
    arrival: int
    lines: list[Line]


class Span(NamedTuple):
    """The periods from `start` up to `end`, which is left out."""

    start: int
    end: int


class _Leg(NamedTuple):
    """A move, with the period in which it reaches its target."""

    move: Move
    arrival: int


class Activity:
    """What happens in a valid plan.

    Attributes
    ----------
    visits
        By station: its visits, sorted by period and pod.
    open_spans
        By served order: from its first pick to its last, while it takes a place at its station.
    unserved
        The orders that are left out, each with the reason.
    periods_late
        By order that is finished after its due period: by how much.
    robots_in_use
        By period: how many pods are away from storage.
    """

    def __init__(self, instance: Instance, plan: Plan) -> None:
        legs = _legs(instance, plan)
        self.instance = instance
        self.plan = plan
        self.visits = _visits(instance, plan, legs)
        self.open_spans = _open_spans(plan)
        self.unserved = unserved(instance, plan)
        self.periods_late = lateness(instance, plan)
        self.robots_in_use = self.count_by_period(_absences(instance, legs))

    def count_by_period(self, spans: Iterable[Span]) -> Ints:
        """For each period of the shift, from 0, how many of the spans cover it."""
        periods = self.instance.warehouse.periods + 1
        starts, ends = np.minimum(ints(list(spans)).reshape(-1, 2), periods).T
        starting = np.bincount(starts, minlength=periods + 1)
        ending = np.bincount(ends, minlength=periods + 1)
        return ints((starting - ending).cumsum()[:periods])


def terms_in_use(instance: Instance) -> list[str]:
    """The fields of `Terms` that any order has a value for. The report leaves out the others."""
    return [
        field
        for field, default in Terms._field_defaults.items()
        if any(getattr(terms, field) != default for terms in instance.terms.values())
    ]


def _legs(instance: Instance, plan: Plan) -> list[_Leg]:
    """The legs of all moves, sorted by period and pod."""
    moves = sorted(plan.moves, key=lambda move: (move.period, move.pod))
    metres = [move.metres(instance) for move in moves]
    durations = Streets(instance.warehouse).travel_periods(metres).tolist()
    return [
        _Leg(move=move, arrival=move.period + periods)
        for move, periods in zip(moves, durations, strict=True)
    ]


def _visits(instance: Instance, plan: Plan, legs: list[_Leg]) -> dict[str, list[Visit]]:
    """Each move that leaves a station ends a visit."""
    picked: dict[tuple[str, int, str], Counter[tuple[str, str]]] = defaultdict(Counter)
    for pick in plan.picks:
        picked[pick.station, pick.period, pick.pod][pick.order, pick.sku] += pick.quantity

    visits: dict[str, list[Visit]] = {station: [] for station in instance.stations}
    last_arrival: dict[str, int] = {}
    for move, arrival in legs:
        if move.origin in instance.stations:
            quantities = picked[move.origin, move.period, move.pod]
            lines = [
                Line(order=order, sku=sku, quantity=quantity)
                for (order, sku), quantity in sorted(quantities.items())
            ]
            visits[move.origin].append(
                Visit(period=move.period, pod=move.pod, arrival=last_arrival[move.pod], lines=lines)
            )
        last_arrival[move.pod] = arrival
    return visits


def _open_spans(plan: Plan) -> dict[str, Span]:
    pick_periods = defaultdict(list)
    for pick in plan.picks:
        pick_periods[pick.order].append(pick.period)
    return {
        order: Span(start=min(periods), end=max(periods)) for order, periods in pick_periods.items()
    }


def _absences(instance: Instance, legs: list[_Leg]) -> Iterator[Span]:
    """For each leg, the periods that it adds to its pod's time away from storage."""
    counted_until: dict[str, int] = {}
    for move, arrival in legs:
        # A pod at a station has been away since its last leg.
        start = counted_until.get(move.pod, 0)
        if move.origin not in instance.stations:
            # A pod that leaves again in the period in which it is back is away once.
            start = max(start, move.period)

        end = arrival + 1
        counted_until[move.pod] = end
        yield Span(start=start, end=end)
