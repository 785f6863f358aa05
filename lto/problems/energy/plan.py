"""A plan, as plain data."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

from lto.problems.energy.instance import Instance


class Assignment(NamedTuple):
    order: str
    wave: int
    station: str


class Visit(NamedTuple):
    """A pod goes to a station, and then parks in a slot."""

    wave: int
    pod: str
    station: str
    slot: str


@dataclass(frozen=True)
class Plan:
    assignments: tuple[Assignment, ...] = ()
    visits: tuple[Visit, ...] = ()

    @property
    def rows(self) -> tuple[Assignment | Visit, ...]:
        return (*self.assignments, *self.visits)


class Journey(NamedTuple):
    visit: Visit
    origin: str
    fetch_j: int
    back_j: int


def journeys(instance: Instance, plan: Plan) -> Iterator[Journey]:
    """By wave."""
    stations, slots = (
        {n: k for k, n in enumerate(it)} for it in (instance.stations, instance.slots)
    )
    homes, trips = dict(instance.pods), instance.trips
    for visit in sorted(plan.visits, key=lambda it: it.wave):
        origin, homes[visit.pod], at = homes[visit.pod], visit.slot, stations[visit.station]
        fetch_j, back_j = trips.fetch_j[at, slots[origin]], trips.back_j[at, slots[visit.slot]]
        yield Journey(visit, origin, int(fetch_j), int(back_j))


def energy_kj(instance: Instance, plan: Plan) -> float:
    return sum(it.fetch_j + it.back_j for it in journeys(instance, plan)) / 1000


def figures(instance: Instance, plan: Plan) -> dict[str, float]:
    """What a planner wants to know about a plan, besides its energy."""
    made, first = list(journeys(instance, plan)), 1 + waves_waited(instance, plan)
    return {
        "first_wave_kj": sum(it.fetch_j + it.back_j for it in made if it.visit.wave == first)
        / 1000,
        "fetch_kj": sum(it.fetch_j for it in made) / 1000,
        "visits": len(made),
        "moved_pods": sum(it.origin != it.visit.slot for it in made),
        "waves_waited": first - 1,
    }


def waves_waited(instance: Instance, plan: Plan) -> int:
    """A plan that picks after the last wave has arrived is one that waits for that wave."""
    waves = instance.warehouse.waves
    return waves - 1 if any(it.wave > waves for it in plan.assignments) else 0
