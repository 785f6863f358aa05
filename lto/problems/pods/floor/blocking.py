"""How much a pod's trip gets in the way of other visits. Each method prefers trips that don't.

Every visit ends in the first traffic slot of its period, on the intersections next to its station,
which are the *exits*. Where capacity is tight, a trip that crosses an exit in such a slot takes a
place that a visit needs. Where the streets or the fleet could not carry trips of average length,
long trips are in the way too.
"""

import numpy as np

from lto.arrays import Floats, Ints
from lto.problems.pods.floor.streets import Streets
from lto.problems.pods.instance import TOLERANCE, Warehouse

# Distance has a price once trips of average length would use this share of the streets or robots.
BUSY_STREETS = 0.6
BUSY_FLEET = 0.9
# The price of an average trip's length rises so fast with the share above that, up to a ceiling.
DISTANCE_PRICE_SLOPE = 12.0
HIGHEST_DISTANCE_PRICE = 4.0
# For estimating how many trips there are.
UNITS_PER_VISIT = 2
# The higher this is, the sooner exits stop mattering as their capacity grows.
SCARCITY_POWER = 3


def blocking(
    warehouse: Warehouse, streets: Streets, homes: Ints, stations: Ints, travel: Ints
) -> Floats:
    """By pod and station: roughly, the places that a trip there and back takes from other visits.

    Parameters
    ----------
    homes, stations
        By pod and by station: the intersection at which its moves begin and end.
    travel
        By pod and station: the periods that the drive takes, one way.
    """
    if not len(homes):
        return np.zeros(travel.shape)
    at_exits = _blocking_at_exits(warehouse, streets, homes, stations)
    return at_exits + _blocking_by_distance(warehouse, streets, homes, stations, travel)


def _blocking_by_distance(
    warehouse: Warehouse, streets: Streets, homes: Ints, stations: Ints, travel: Ints
) -> Floats:
    visit_s = max(TOLERANCE, UNITS_PER_VISIT * warehouse.pick_s + warehouse.pod_s)
    trips_per_period = len(stations) * warehouse.period_s / visit_s

    def price(use: Ints, supply: float | None, busy_share: float) -> Floats:
        """What each trip pays for its `use` of something, of which a period has this `supply`."""
        excess = trips_per_period * use.mean() / supply - busy_share if supply else 0
        if excess <= 0:
            return np.zeros(travel.shape)
        average_price = min(HIGHEST_DISTANCE_PRICE, DISTANCE_PRICE_SLOPE * excess)
        return np.asarray(average_price * (use - use.min()) / use.mean())

    home_column, home_row = streets.column_and_row(homes[:, None])
    station_column, station_row = streets.column_and_row(stations)
    crossed_one_way = abs(station_column - home_column) + abs(station_row - home_row) + 1
    cells_per_period = streets.intersections * warehouse.period_s / warehouse.traffic_slot_s
    street_places = cells_per_period * (warehouse.intersection_capacity or 0)

    for_streets = price(use=2 * crossed_one_way, supply=street_places, busy_share=BUSY_STREETS)
    for_robots = price(use=2 * travel + 1, supply=warehouse.robots, busy_share=BUSY_FLEET)
    return for_streets + for_robots


def _blocking_at_exits(
    warehouse: Warehouse, streets: Streets, homes: Ints, stations: Ints
) -> Floats:
    if warehouse.intersection_capacity is None:
        return np.zeros((len(homes), len(stations)))

    # Pods at one intersection are alike, so each of those is worked out once, as a row.
    distinct_homes, row_of_pod = np.unique(homes, return_inverse=True)
    distinct_homes = distinct_homes[:, None]
    need = _need_of_visits(warehouse, streets, distinct_homes, stations)
    exits = np.flatnonzero(need)

    def is_in_first_slot(origin: Ints) -> Floats:
        """By exit: 1 if a move from `origin` gets there in a period's first slot, and else 0."""
        clock_s = (streets.seconds(origin, exits) + TOLERANCE) % warehouse.period_s
        return (clock_s < warehouse.traffic_slot_s).astype(float)

    on_the_way_in = is_in_first_slot(distinct_homes)
    by_station = []
    for station in stations:
        times_in_the_way = on_the_way_in + is_in_first_slot(station)
        loads = streets.shares(distinct_homes, station, exits) * times_in_the_way
        by_station.append(loads @ need[exits])
    places_taken = np.transpose(by_station)

    most_visits = warehouse.period_s / max(TOLERANCE, warehouse.pick_s + warehouse.pod_s)
    scarcity = min(1.0, most_visits / (1 + warehouse.intersection_capacity)) ** SCARCITY_POWER
    return np.asarray(scarcity * (places_taken - places_taken.min())[row_of_pod])


def _need_of_visits(warehouse: Warehouse, streets: Streets, homes: Ints, stations: Ints) -> Floats:
    """By intersection: its mean load from a visit, in the first slot of the drive to `homes`.

    Where several stations are that near, the one that loads it most counts.
    """
    intersections = np.arange(streets.intersections)
    need = np.zeros(streets.intersections)
    for station in stations:
        near = intersections[streets.seconds(station, intersections) < warehouse.traffic_slot_s]
        mean_loads = streets.shares(station, homes, near).mean(axis=0)
        need[near] = np.maximum(need[near], mean_loads)
    return need
