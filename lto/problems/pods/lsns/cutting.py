"""What is left of a schedule when its horizon is shortened."""

from collections.abc import Sequence
from itertools import chain

import numpy as np

from lto.problems.pods.floor.vacancies import Vacancies
from lto.problems.pods.indexed import IndexedInstance
from lto.problems.pods.schedule import AT_HOME, Leg, Schedule, trips_of


def cut_short(indexed: IndexedInstance, schedule: Schedule) -> Schedule:
    """Without the picks past the layout's horizon, and the orders and trips that go with them."""
    demand = indexed.demand
    takes = [take for take in schedule.takes if take.period <= indexed.floor.periods]
    while True:
        used = {(demand.bin_pod[take.bin], take.period) for take in takes}
        trips = [t for t in trips_of(schedule.legs) if all(leg[:2] in used for leg in t[1:])]
        trips = _storable(indexed, trips) if indexed.floor.flexible_storage else trips
        visits = {leg[:2] for trip in trips for leg in trip[1:]}
        staying = {take for take in takes if (demand.bin_pod[take.bin], take.period) in visits}
        broken = {demand.line_order[take.line] for take in schedule.takes if take not in staying}
        whole = [take for take in takes if demand.line_order[take.line] not in broken]
        if whole == takes:
            return Schedule.of(takes, chain(*trips))
        takes = whole


def _storable(indexed: IndexedInstance, trips: list[Sequence[Leg]]) -> list[Sequence[Leg]]:
    """Without the trips that relied on a dropped one, to bring their pod or to vacate a place."""
    while True:
        trips = _connected(trips)
        vacancies = Vacancies(indexed, chain(*trips))
        if not len(overfull := np.argwhere(vacancies.free < 0)):
            return trips
        returns = {effect: trip for trip in trips for effect in vacancies.effect(trip[-1])}
        location, period = overfull[0].tolist()
        trips.remove(returns[location, period, -1])


def _connected(trips: list[Sequence[Leg]]) -> list[Sequence[Leg]]:
    connected, places = [], dict[int, int]()
    for trip in trips:
        if trip[0].origin == places.get(trip[0].pod, AT_HOME):
            connected.append(trip)
            places[trip[0].pod] = trip[-1].target
    return connected
