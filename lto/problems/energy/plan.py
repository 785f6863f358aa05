"""A plan as plain data, with its energy and its other figures."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

from lto.problems.energy.instance import J_PER_KJ, Instance


class Assignment(NamedTuple):
    """An order is picked in a wave, which counts from 1, at a station."""

    order: str
    wave: int
    station: str


class Visit(NamedTuple):
    """In a wave, a pod goes to a station, and then parks in a slot."""

    wave: int
    pod: str
    station: str
    slot: str


@dataclass(frozen=True)
class Plan:
    """All decisions for all waves.

    Attributes
    ----------
    assignments
        One for each order.
    visits
        At most one for each pod and wave. A pod without one stays in its slot.
    """

    assignments: tuple[Assignment, ...] = ()
    visits: tuple[Visit, ...] = ()

    @property
    def rows(self) -> tuple[Assignment | Visit, ...]:
        """The assignments, and then the visits."""
        return (*self.assignments, *self.visits)


class Journey(NamedTuple):
    """A visit, with what follows from the visits before it.

    Attributes
    ----------
    visit
        The plan's row.
    origin
        The slot from which the pod is fetched.
    fetch_j, back_j
        The energy of the way to the station with the lift, and of the way back with the drop.
    """

    visit: Visit
    origin: str
    fetch_j: int
    back_j: int

    @property
    def energy_j(self) -> int:
        """The energy of the whole visit."""
        return self.fetch_j + self.back_j


def journeys(instance: Instance, plan: Plan) -> Iterator[Journey]:
    """Follow the pods through the plan, wave by wave, and yield a journey for each visit."""
    station_numbers = {name: number for number, name in enumerate(instance.stations)}
    slot_numbers = {name: number for number, name in enumerate(instance.slots)}
    trips = instance.trips

    pod_slot = dict(instance.pods)
    for visit in sorted(plan.visits, key=lambda visit: visit.wave):
        origin = pod_slot[visit.pod]
        pod_slot[visit.pod] = visit.slot
        station = station_numbers[visit.station]
        yield Journey(
            visit=visit,
            origin=origin,
            fetch_j=int(trips.fetch_j[station, slot_numbers[origin]]),
            back_j=int(trips.back_j[station, slot_numbers[visit.slot]]),
        )


def energy_kj(instance: Instance, plan: Plan) -> float:
    """The objective: the energy of all visits."""
    return sum(journey.energy_j for journey in journeys(instance, plan)) / J_PER_KJ


def figures(instance: Instance, plan: Plan) -> dict[str, float]:
    """The measures of a plan that its summary holds besides the energy, by name."""
    all_journeys = list(journeys(instance, plan))
    waited = waves_waited(instance, plan)
    in_first_wave = [journey for journey in all_journeys if journey.visit.wave == waited + 1]
    return {
        "first_wave_kj": sum(journey.energy_j for journey in in_first_wave) / J_PER_KJ,
        "fetch_kj": sum(journey.fetch_j for journey in all_journeys) / J_PER_KJ,
        "visits": len(all_journeys),
        "moved_pods": sum(journey.origin != journey.visit.slot for journey in all_journeys),
        "waves_waited": waited,
    }


def waves_waited(instance: Instance, plan: Plan) -> int:
    """How many waves pass before the plan begins to pick.

    A plan for W waves either picks in waves 1 to W, or *waits* until all orders have arrived and
    picks in waves W to 2W - 1. So any picking after wave W shows that it waits.
    """
    last_arrival = instance.warehouse.waves
    waits = any(assignment.wave > last_arrival for assignment in plan.assignments)
    return last_arrival - 1 if waits else 0
