"""How much a pod's trip gets in the way of other visits.

Every visit ends in the first traffic slot of its period, on the intersections next to its station.
Where capacity is tight, a trip that crosses those intersections in such a slot takes a place that
a visit needs. Each method prefers trips that don't.
"""

import numpy as np

from lto.arrays import Floats, Ints
from lto.problems.pods.instance import TOLERANCE, Warehouse
from lto.problems.pods.streets import Streets


def blocking(house: Warehouse, streets: Streets, pods: Ints, stations: Ints) -> Floats:
    """By pod and station, both given as intersections: roughly, the places that a trip takes."""
    if house.intersection_capacity is None or not len(pods):
        return np.zeros((len(pods), len(stations)))
    homes, home_of = np.unique(pods, return_inverse=True)
    homes, corners = homes[:, None], np.arange(streets.corners)
    pressure = np.zeros(streets.corners)
    for station in stations:
        near = corners[streets.seconds(station, corners) < house.traffic_slot_s]
        pressure[near] = np.maximum(
            pressure[near], streets.shares(station, homes, near).mean(axis=0)
        )
    exits = np.flatnonzero(pressure)

    def in_first_slot(origin: Ints) -> Floats:
        clock = (streets.seconds(origin, exits) + TOLERANCE) % house.period_s
        return (clock < house.traffic_slot_s).astype(float)

    inbound = in_first_slot(homes)
    taken = np.transpose(
        [
            (streets.shares(homes, station, exits) * (inbound + in_first_slot(station)))
            @ pressure[exits]
            for station in stations
        ]
    )
    visits = house.period_s / max(TOLERANCE, house.pick_s + house.pod_s)
    scarcity = min(1.0, visits / (1 + house.intersection_capacity)) ** 3
    result: Floats = scarcity * (taken - taken.min())[home_of]
    return result
