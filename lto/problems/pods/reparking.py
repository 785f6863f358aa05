"""Shorter drives for a finished plan, by storing its pods elsewhere. No visit changes."""

import time
from collections.abc import Iterator, Sequence
from itertools import groupby, pairwise
from typing import NamedTuple

import numpy as np

from lto.arrays import Floats, Ints, ints
from lto.problems.pods.floor.vacancies import Vacancies
from lto.problems.pods.indexed import IndexedInstance
from lto.problems.pods.instance import TOLERANCE
from lto.problems.pods.plan import Plan
from lto.problems.pods.schedule import Leg, Schedule, is_station

# A stay tries so many locations, and so many swaps with the stays that are this near in turn.
TRIES, SWAPPING_REACH = 6, 400
MOST_ROUNDS = 4
NO_STATION = -1


class Stay(NamedTuple):
    """A pod's time in storage after a trip."""

    back: Leg
    out: Leg | None

    @property
    def legs(self) -> list[Leg]:
        return [self.back, self.out] if self.out else [self.back]


Change = dict[int, int]  # By stay, its new location.


def repark(indexed: IndexedInstance, plan: Plan, kept: Plan, deadline: float) -> Plan:
    """The moves that are in `kept` stay as they are."""
    legs = indexed.to_schedule(Plan(plan.moves)).legs
    frozen = set(indexed.to_schedule(Plan(tuple({*plan.moves} & {*kept.moves}))).legs)
    stays = [stay for stay in _stays(legs) if frozen.isdisjoint(stay.legs)]
    others = {*legs} - {leg for stay in stays for leg in stay.legs}
    parking = _Parking(indexed, legs, sorted(stays, key=lambda stay: stay.back.period))
    parking.shorten(deadline)
    reparked = Schedule.of((), [*others, *(leg for stay in parking.stays for leg in stay.legs)])
    return Plan(indexed.to_plan(reparked).moves, plan.picks)


def _stays(legs: Sequence[Leg]) -> Iterator[Stay]:
    for _, route in groupby(legs, key=lambda leg: leg.pod):
        for leg, following in pairwise([*route, None]):
            if leg and not is_station(leg.target):
                yield Stay(leg, following)


class _Parking:
    def __init__(self, indexed: IndexedInstance, legs: Sequence[Leg], stays: list[Stay]) -> None:
        self._indexed, self.stays, self._usage = indexed, stays, _Usage(indexed, legs)
        self._at = ints([indexed.locations.at(back.pod, back.target) for back, _ in stays])
        self._from = ints([back.origin for back, _ in stays])
        self._to = ints([out.target if out else NO_STATION for _, out in stays])
        # By location and station, with a last column of zeros for `NO_STATION`.
        self._metres = np.pad(indexed.metres[indexed.locations.hosts], ((0, 0), (0, 1)))

    def shorten(self, deadline: float) -> None:
        for _ in range(MOST_ROUNDS):
            before = self._at.copy()
            for stay in range(len(self.stays)):
                if time.monotonic() >= deadline:
                    return
                if not any(map(self._make, self._moves(stay))):
                    any(map(self._make, self._swaps(stay)))
            if (self._at == before).all():
                return

    def _drive(self, stays: Ints | int, locations: Ints | int) -> Floats:
        metres = self._metres
        return np.asarray(metres[locations, self._from[stays]] + metres[locations, self._to[stays]])

    def _moves(self, stay: int) -> Iterator[Change]:
        roomy = self._usage.locations_with_room(self.stays[stay])
        savings = self._drive(stay, self._at[stay]) - self._drive(stay, roomy)
        return ({stay: location} for location in _best(roomy, savings))

    def _swaps(self, stay: int) -> Iterator[Change]:
        near = np.arange(max(0, stay - SWAPPING_REACH), min(len(self.stays), stay + SWAPPING_REACH))
        here, there = self._at.item(stay), self._at[near]
        savings = self._drive(stay, here) - self._drive(stay, there)
        savings += self._drive(near, there) - self._drive(near, here)
        return ({stay: self._at.item(other), other: here} for other in _best(near, savings))

    def _make(self, change: Change) -> bool:
        new = [self._moved(self.stays[stay], location) for stay, location in change.items()]
        if not self._usage.exchange([self.stays[stay] for stay in change], new):
            return False
        for (stay, location), moved in zip(change.items(), new, strict=True):
            self.stays[stay], self._at[stay] = moved, location
        return True

    def _moved(self, stay: Stay, location: int) -> Stay:
        """The pod still reaches its next station in the same period."""
        indexed, (back, out) = self._indexed, stay
        place = indexed.locations.place(back.pod, location)
        if out:
            delay = indexed.arrival(out._replace(origin=place)) - indexed.arrival(out)
            out = out._replace(origin=place, period=out.period - delay)
        return Stay(back._replace(target=place), out)


def _best(choices: Ints, savings: Floats) -> list[int]:
    saving = np.flatnonzero(savings > TOLERANCE)
    return list(choices[saving[np.argsort(-savings[saving], kind="stable")[:TRIES]]].tolist())


class _Usage:
    """What the legs use of storage, fleet and streets."""

    def __init__(self, indexed: IndexedInstance, legs: Sequence[Leg]) -> None:
        self._indexed, self._vacancies = indexed, Vacancies(indexed, legs)
        # Our ticks round up, so another planner's valid moves may be a hair over the limit.
        self._traffic = np.minimum(indexed.traffic_of(legs), indexed.floor.capacity)
        self._away = np.zeros(indexed.floor.periods + 1, np.int64)
        for _, route in groupby(legs, key=lambda leg: leg.pod):
            self._away[next(route).period :] += 1
        for stay in _stays(legs):
            self._away[self._without_robot(stay)] -= 1

    def locations_with_room(self, stay: Stay) -> Ints:
        """In the middle of the stay, which a shorter drive would also cover. Or in the end."""
        middle = (stay.back.period + stay.out.period) // 2 if stay.out else -1
        return np.flatnonzero(self._vacancies.free[:, middle] > 0)

    def exchange(self, old: list[Stay], new: list[Stay]) -> bool:
        """False, with nothing changed, if the new stays would break a rule."""
        if any(out and out.period < self._indexed.arrival(back) for back, out in new):
            return False
        self._book(old, -1)
        self._book(new, 1)
        if all(map(self._keeps_limits, new)):
            return True
        self._book(new, -1)
        self._book(old, 1)
        return False

    def _book(self, stays: list[Stay], sign: int) -> None:
        for stay in stays:
            self._away[self._without_robot(stay)] -= sign
            for leg in stay.legs:
                self._vacancies.book(leg, sign)
                cells, loads = self._indexed.footprint(leg)
                self._traffic[cells] += sign * loads

    def _keeps_limits(self, stay: Stay) -> bool:
        indexed, floor = self._indexed, self._indexed.floor
        location = indexed.locations.at(stay.back.pod, stay.back.target)
        loads = (self._traffic[indexed.footprint(leg)[0]] for leg in stay.legs)
        return bool(
            self._vacancies.free[location].min() >= 0
            and self._away.max() <= floor.robots
            and all(load.max() <= floor.capacity for load in loads)
        )

    def _without_robot(self, stay: Stay) -> slice:
        return slice(self._indexed.arrival(stay.back) + 1, stay.out.period if stay.out else None)
