"""Shorter drives for a finished plan, by storing its pods elsewhere. No visit changes.

A *stay* is a pod's time in storage after a trip. Where storage is flexible, a local search moves a
stay to a location with a free place, or swaps the locations of two stays, if that saves metres.
"""

import time
from collections.abc import Iterator, Sequence
from itertools import chain, groupby, zip_longest
from typing import NamedTuple

import numpy as np

from lto.arrays import Floats, Ints, ints
from lto.problems.pods.floor.vacancies import Vacancies
from lto.problems.pods.indexed import IndexedInstance
from lto.problems.pods.indexed.conversion import to_plan, to_schedule
from lto.problems.pods.indexed.schedule import Leg, Schedule, is_station
from lto.problems.pods.instance import TOLERANCE
from lto.problems.pods.plan import Plan

# In each round, a stay tries so many free locations, and then so many swaps.
TRIES = 6
# It swaps only with the stays that begin up to so many before or after it.
SWAPPING_REACH = 400
MOST_ROUNDS = 4
# Where a pod goes after its last stay.
NO_STATION = -1


class Stay(NamedTuple):
    """A pod's time in storage, between the leg `back` from a trip and the leg `out`, if any."""

    back: Leg
    out: Leg | None

    @property
    def legs(self) -> list[Leg]:
        """The legs that change if the pod is stored elsewhere."""
        return [self.back, self.out] if self.out else [self.back]


# By the number of a stay: its new location.
Change = dict[int, int]


def repark(indexed: IndexedInstance, plan: Plan, kept: Plan, deadline: float) -> Plan:
    """Shorten a plan's drives until the `deadline` at most. Its moves that are in `kept` stay."""
    legs = to_schedule(indexed, Plan(plan.moves)).legs
    kept_moves = set(plan.moves) & set(kept.moves)
    kept_legs = set(to_schedule(indexed, Plan(tuple(kept_moves))).legs)

    stays = [stay for stay in _stays(legs) if kept_legs.isdisjoint(stay.legs)]
    stays.sort(key=lambda stay: stay.back.period)
    other_legs = set(legs).difference(_legs_of(stays))

    search = _LocalSearch(indexed, legs, stays)
    search.shorten_drives(deadline)
    reparked = Schedule.of(picks=(), legs=chain(other_legs, _legs_of(search.stays)))
    return Plan(moves=to_plan(indexed, reparked).moves, picks=plan.picks)


def _routes(legs: Sequence[Leg]) -> list[list[Leg]]:
    """Sorted legs, pod by pod."""
    return [list(route) for _, route in groupby(legs, key=lambda leg: leg.pod)]


def _stays(legs: Sequence[Leg]) -> Iterator[Stay]:
    for route in _routes(legs):
        for leg, following in zip_longest(route, route[1:]):
            if not is_station(leg.target):
                yield Stay(back=leg, out=following)


def _legs_of(stays: list[Stay]) -> list[Leg]:
    return [leg for stay in stays for leg in stay.legs]


class _LocalSearch:
    """Changes some `stays` of a plan that has these `legs`. A stay's number is its position."""

    def __init__(self, indexed: IndexedInstance, legs: Sequence[Leg], stays: list[Stay]) -> None:
        self.stays = stays
        self._indexed = indexed
        self._usage = _Usage(indexed, legs)

        # By stay.
        self._location = ints([_location_of(indexed, stay) for stay in stays])
        self._last_station = ints([stay.back.origin for stay in stays])
        self._next_station = ints([stay.out.target if stay.out else NO_STATION for stay in stays])
        # By location and station, with a last column of zeros for `NO_STATION`.
        self._metres = np.pad(indexed.metres[indexed.locations.hosts], ((0, 0), (0, 1)))

    def shorten_drives(self, deadline: float) -> None:
        """Give each stay a turn, round after round, until a round changes nothing."""
        for _ in range(MOST_ROUNDS):
            before = self._location.copy()
            for number in range(len(self.stays)):
                if time.monotonic() >= deadline:
                    return
                for change in chain(self._moves(number), self._swaps(number)):
                    if self._try_change(change):
                        break
            if (self._location == before).all():
                return

    def _drive_m(self, stays: Ints | int, locations: Ints | int) -> Floats:
        """The metres into and out of some stays, if they were at these locations."""
        back = self._metres[locations, self._last_station[stays]]
        out = self._metres[locations, self._next_station[stays]]
        return np.asarray(back + out)

    def _moves(self, number: int) -> Iterator[Change]:
        """A stay's most promising moves to a free place."""
        with_room = self._usage.locations_with_room(self.stays[number])
        savings = self._drive_m(number, self._location[number]) - self._drive_m(number, with_room)
        for location in _most_saving(with_room, savings):
            yield {number: location}

    def _swaps(self, number: int) -> Iterator[Change]:
        """A stay's most promising swaps with another."""
        first = max(0, number - SWAPPING_REACH)
        others = np.arange(first, min(len(self.stays), number + SWAPPING_REACH))
        here = self._location.item(number)
        there = self._location[others]

        savings = self._drive_m(number, here) - self._drive_m(number, there)
        savings += self._drive_m(others, there) - self._drive_m(others, here)
        for other in _most_saving(others, savings):
            yield {number: self._location.item(other), other: here}

    def _try_change(self, change: Change) -> bool:
        """Make a change if it keeps every rule. Returns whether it did."""
        old = [self.stays[number] for number in change]
        new = [self._moved(self.stays[number], location) for number, location in change.items()]
        if not self._usage.exchange(old, new):
            return False
        for number, moved in zip(change, new, strict=True):
            self.stays[number] = moved
            self._location[number] = change[number]
        return True

    def _moved(self, stay: Stay, location: int) -> Stay:
        """A stay at another location. The pod still reaches its next station in the same period."""
        place = self._indexed.locations.place(stay.back.pod, location)
        back = stay.back._replace(target=place)
        if stay.out is None:
            return Stay(back=back, out=None)

        out = stay.out._replace(origin=place)
        delay = self._indexed.arrival(out) - self._indexed.arrival(stay.out)
        return Stay(back=back, out=out._replace(period=out.period - delay))


def _location_of(indexed: IndexedInstance, stay: Stay) -> int:
    return indexed.locations.at(stay.back.pod, stay.back.target)


def _most_saving(choices: Ints, savings: Floats) -> list[int]:
    """The few choices that save most, best first. Each of them saves something."""
    worthwhile = np.flatnonzero(savings > TOLERANCE)
    best_first = worthwhile[np.argsort(-savings[worthwhile], kind="stable")]
    return list(choices[best_first[:TRIES]].tolist())


class _Usage:
    """What a plan's legs use of storage, fleet and streets."""

    def __init__(self, indexed: IndexedInstance, legs: Sequence[Leg]) -> None:
        self._indexed = indexed
        self._vacancies = Vacancies(indexed, legs)
        # Our ticks round up, so another planner's valid moves may be a hair over the limit.
        self._traffic = np.minimum(indexed.traffic_of(legs), indexed.warehouse.capacity)

        # By period. A pod is away from its first leg on, except during its stays.
        self._away = np.zeros(indexed.warehouse.periods + 1, np.int64)
        for route in _routes(legs):
            self._away[route[0].period :] += 1
        for stay in _stays(legs):
            self._away[self._periods_without_robot(stay)] -= 1

    def locations_with_room(self, stay: Stay) -> Ints:
        """Those with a free place in a period that the stay would cover wherever it were.

        That is its middle, or for a pod's last stay, the end of the horizon.
        """
        if stay.out:
            period = (stay.back.period + stay.out.period) // 2
        else:
            period = self._indexed.warehouse.periods
        return np.flatnonzero(self._vacancies.free[:, period] > 0)

    def exchange(self, old: list[Stay], new: list[Stay]) -> bool:
        """Replace some stays. Returns False, with nothing changed, if that would break a rule."""
        for stay in new:
            if stay.out and stay.out.period < self._indexed.arrival(stay.back):
                return False

        self._count(old, sign=-1)
        self._count(new, sign=1)
        if all(self._keeps_limits(stay) for stay in new):
            return True
        self._count(new, sign=-1)
        self._count(old, sign=1)
        return False

    def _count(self, stays: list[Stay], sign: int) -> None:
        """Add some stays to the usage, or with a `sign` of -1 remove them."""
        for stay in stays:
            self._away[self._periods_without_robot(stay)] -= sign
            for leg in stay.legs:
                self._vacancies.book(leg, sign)
                cells, loads = self._indexed.footprint(leg)
                self._traffic[cells] += sign * loads

    def _keeps_limits(self, stay: Stay) -> bool:
        """Whether a stay that has been counted overloads no location, fleet or intersection."""
        warehouse = self._indexed.warehouse
        if self._vacancies.free[_location_of(self._indexed, stay)].min() < 0:
            return False
        if self._away.max() > warehouse.robots:
            return False
        for leg in stay.legs:
            cells, _ = self._indexed.footprint(leg)
            if self._traffic[cells].max() > warehouse.capacity:
                return False
        return True

    def _periods_without_robot(self, stay: Stay) -> slice:
        return slice(self._indexed.arrival(stay.back) + 1, stay.out.period if stay.out else None)
