"""The floor plan and its traffic, for the page's scripts."""

from math import ceil
from typing import Any

import numpy as np

from lto.arrays import Floats, sums
from lto.files.tables.table import plain_value
from lto.problems.pods.floor.streets import Streets
from lto.problems.pods.floor.traffic import loads_of
from lto.problems.pods.report.activity import Activity

_MOST_STRETCHES, _MOST_CELLS = 120, 40_000


def floor_data(activity: Activity) -> dict[str, Any]:
    instance, house = activity.instance, activity.instance.warehouse
    moved = {
        instance.point_of(move.pod, place)
        for move in activity.plan.moves
        for place in {move.origin, move.target} - instance.stations.keys()
    }
    homes = dict.fromkeys(instance.pods.values())
    return {
        "xs": house.streets_x_m,
        "ys": house.streets_y_m,
        "homes": [[*map(plain_value, home), int(home in moved)] for home in homes],
        "stations": [[name, *station.point] for name, station in instance.stations.items()],
        "capacity": house.intersection_capacity,
        "robots": house.robots,
        "away": activity.robots.tolist(),
        **_traffic(activity),
    }


def _traffic(activity: Activity) -> dict[str, Any]:
    """Slots are joined into stretches, so that a long shift makes the page no larger."""
    house, loads = activity.instance.warehouse, loads_of(activity.instance, activity.plan.moves)
    streets = Streets(house)
    slots = int(loads.slots.max(initial=streets.slots(house.periods, 0).item())) + 1
    length = ceil(slots / np.clip(_MOST_CELLS // streets.corners, 1, _MOST_STRETCHES))
    cells = loads.slots // length * streets.corners + loads.corners
    peaks = np.zeros(ceil(slots / length) * streets.corners)
    np.maximum.at(peaks, cells, loads.pods)
    return {
        "slotS": house.traffic_slot_s,
        "slots": slots,
        "slotsPerStretch": length,
        "peaks": _by_stretch(peaks, streets),
        "totals": _by_stretch(sums(cells, loads.pods, len(peaks)), streets),
    }


def _by_stretch(loads: Floats, streets: Streets) -> list[list[object]]:
    return [
        [*map(plain_value, row)] for row in loads.round(2).reshape(-1, streets.corners).tolist()
    ]
