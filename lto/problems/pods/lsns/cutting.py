"""What is left of a schedule when its horizon is shortened."""

from collections.abc import Sequence
from itertools import chain

import numpy as np

from lto.problems.pods.floor.vacancies import Vacancies
from lto.problems.pods.indexed import IndexedInstance
from lto.problems.pods.indexed.schedule import (
    AT_HOME,
    IndexedPick,
    Leg,
    Schedule,
    is_station,
    trips_of,
)

Trip = Sequence[Leg]
# A pod and a period are enough to name a visit.
Visit = tuple[int, int]


def cut_short(indexed: IndexedInstance, schedule: Schedule) -> Schedule:
    """The valid part of a schedule that fits the shorter horizon of `indexed`.

    The picks past the horizon go. So does each trip with a visit that then gives nothing, and each
    order that has lost a pick or a trip, until nothing more changes.
    """
    line_order = indexed.demand.line_order
    picks = [pick for pick in schedule.picks if pick.period <= indexed.warehouse.periods]
    while True:
        used = {_visit_of(indexed, pick) for pick in picks}
        trips = [trip for trip in trips_of(schedule.legs) if _visits_of(trip) <= used]
        if indexed.warehouse.flexible_storage:
            trips = _storable(indexed, trips)
        legs = list(chain.from_iterable(trips))

        visits = _visits_of(legs)
        supplied = {pick for pick in picks if _visit_of(indexed, pick) in visits}
        broken_orders = {line_order[pick.line] for pick in schedule.picks if pick not in supplied}
        of_whole_orders = [pick for pick in picks if line_order[pick.line] not in broken_orders]
        if of_whole_orders == picks:
            return Schedule.of(picks, legs)
        picks = of_whole_orders


def _visit_of(indexed: IndexedInstance, pick: IndexedPick) -> Visit:
    return indexed.demand.bin_pod.item(pick.bin), pick.period


def _visits_of(legs: Sequence[Leg]) -> set[Visit]:
    return {(leg.pod, leg.period) for leg in legs if is_station(leg.origin)}


def _storable(indexed: IndexedInstance, trips: list[Trip]) -> list[Trip]:
    """Without the trips that relied on a dropped one, to bring their pod or to vacate a place."""
    while True:
        trips = _connected(trips)
        vacancies = Vacancies(indexed, chain.from_iterable(trips))
        overfull = np.argwhere(vacancies.free < 0)
        if not len(overfull):
            return trips

        trip_ending_at = {}
        for trip in trips:
            for location, period, _ in vacancies.effect(trip[-1]):
                trip_ending_at[location, period] = trip
        location, period = overfull[0].tolist()
        trips.remove(trip_ending_at[location, period])


def _connected(trips: list[Trip]) -> list[Trip]:
    """The trips that begin where the ones before them have left their pod."""
    connected = []
    place_of: dict[int, int] = {}
    for trip in trips:
        pod = trip[0].pod
        if trip[0].origin == place_of.get(pod, AT_HOME):
            connected.append(trip)
            place_of[pod] = trip[-1].target
    return connected
