"""The floor plan and its traffic, for the page's scripts.

An intersection has a load in each traffic slot. Consecutive slots are joined into *stretches*, so
that a long shift makes the page no larger.
"""

from math import ceil

import numpy as np

from lto.arrays import Floats, sums
from lto.files.tables.table import plain_value
from lto.problems.geometry import Point
from lto.problems.pods.floor.streets import Streets
from lto.problems.pods.floor.traffic import loads_of
from lto.problems.pods.report.activity import Activity
from lto.reporting.columns import in_columns

_MOST_STRETCHES = 120
# A cell is an intersection in a stretch. A large floor gets fewer stretches.
_MOST_CELLS = 40_000


def floor_data(activity: Activity) -> dict[str, object]:
    """The streets, the pods' homes and the stations, in metres."""
    instance = activity.instance
    in_use = _homes_in_use(activity)
    distinct_homes = dict.fromkeys(instance.pods.values())

    homes = (
        {"x": plain_value(home.x_m), "y": plain_value(home.y_m), "inUse": int(home in in_use)}
        for home in distinct_homes
    )
    stations = (
        {"name": name, "x": station.x_m, "y": station.y_m}
        for name, station in instance.stations.items()
    )
    return {
        "streetsX": instance.warehouse.streets_x_m,
        "streetsY": instance.warehouse.streets_y_m,
        "homes": in_columns(homes),
        "stations": in_columns(stations),
    }


def traffic_data(activity: Activity) -> dict[str, object]:
    """The robots in use by period, and the highest and total loads by stretch and intersection."""
    warehouse = activity.instance.warehouse
    streets = Streets(warehouse)
    intersections = streets.intersections
    loads = loads_of(activity.instance, activity.plan.moves)

    # Pods may still be on their way after the last period has begun.
    slot_of_last_period = streets.slots(warehouse.periods, 0).item()
    slots = int(loads.slots.max(initial=slot_of_last_period)) + 1
    most_stretches = np.clip(_MOST_CELLS // intersections, 1, _MOST_STRETCHES)
    slots_per_stretch = ceil(slots / most_stretches)
    stretches = ceil(slots / slots_per_stretch)

    load_stretches = loads.slots // slots_per_stretch
    load_cells = load_stretches * intersections + loads.intersections
    totals = sums(load_cells, loads.pods, stretches * intersections)
    peaks = np.zeros(stretches * intersections)
    np.maximum.at(peaks, load_cells, loads.pods)

    return {
        "fleet": warehouse.robots,
        "robotsInUse": activity.robots_in_use.tolist(),
        "capacity": warehouse.intersection_capacity,
        "slotS": warehouse.traffic_slot_s,
        "slots": slots,
        "slotsPerStretch": slots_per_stretch,
        "peaks": _by_stretch(peaks, intersections),
        "totals": _by_stretch(totals, intersections),
    }


def _homes_in_use(activity: Activity) -> set[Point]:
    """The places in storage that any move leaves or reaches."""
    instance = activity.instance
    homes = set()
    for move in activity.plan.moves:
        for place in (move.origin, move.target):
            if place not in instance.stations:
                homes.add(instance.point_of(move.pod, place))
    return homes


def _by_stretch(cell_loads: Floats, intersections: int) -> list[list[object]]:
    """A row for each stretch, of numbers that are short to write."""
    rows = cell_loads.round(2).reshape(-1, intersections).tolist()
    return [list(map(plain_value, row)) for row in rows]
