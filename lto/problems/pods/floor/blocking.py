"""How much a pod's trip gets in the way of other visits.

Every visit ends in the first traffic slot of its period, on the intersections next to its station.
Where capacity is tight, a trip that crosses those intersections in such a slot takes a place that
a visit needs. Where the streets or the fleet could not carry trips of average length, long
trips are in the way too. Each method prefers trips that aren't.
"""

import numpy as np

from lto.arrays import Floats, Ints
from lto.problems.pods.floor.streets import Streets
from lto.problems.pods.instance import TOLERANCE, Warehouse

# The use of streets and of robots, by trips of average length, from which distance has a price.
EASY_STREETS, EASY_FLEET = 0.6, 0.9
MILEAGE_PRICE, DEAREST_MILEAGE = 12.0, 4.0


def blocking(
    house: Warehouse, streets: Streets, pods: Ints, stations: Ints, travel: Ints
) -> Floats:
    """By pod and station, both given as intersections: roughly, the places that a trip takes."""
    if not len(pods):
        return np.zeros(travel.shape)
    mileage = _mileage(house, streets, pods, stations, travel)
    return _at_exits(house, streets, pods, stations) + mileage


def _mileage(
    house: Warehouse, streets: Streets, pods: Ints, stations: Ints, travel: Ints
) -> Floats:
    """A visit is taken to bring two units."""
    trips = len(stations) * house.period_s / max(TOLERANCE, 2 * house.pick_s + house.pod_s)
    (x0, y0), (x1, y1) = np.divmod(pods[:, None], streets.rows), np.divmod(stations, streets.rows)
    crossings = 2 * (abs(x1 - x0) + abs(y1 - y0) + 1)
    places = streets.corners * house.period_s / house.traffic_slot_s
    price = np.zeros(travel.shape)
    for use, supply, easy in (
        (crossings, places * (house.intersection_capacity or 0), EASY_STREETS),
        (2 * travel + 1, house.robots, EASY_FLEET),
    ):
        if supply and (excess := trips * use.mean() / supply - easy) > 0:
            price += min(DEAREST_MILEAGE, MILEAGE_PRICE * excess) * (use - use.min()) / use.mean()
    return price


def _at_exits(house: Warehouse, streets: Streets, pods: Ints, stations: Ints) -> Floats:
    if house.intersection_capacity is None:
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
