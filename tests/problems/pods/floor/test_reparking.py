import math

import lto
from lto.problems.pods.floor.reparking import repark
from lto.problems.pods.indexed import IndexedInstance
from lto.problems.pods.instance import Station
from tests.problems.pods.builders import plan, trip, warehouse
from tests.problems.pods.floor.builders import flexible

# Each pod drives 40 m to the far station, which is 10 m from the other's home.
STATIONS = {"W": Station(0, 10, 1), "V": Station(30, 10, 1)}
INSTANCE = flexible(warehouse({"P": {}, "Q": {}}, {}, STATIONS, homes={"P": (0, 0), "Q": (30, 0)}))
TRIP_OF_P = trip("P", 0, ("V", 2))
CROSSING = plan(TRIP_OF_P + trip("Q", 0, ("W", 2)))


def metres(driven):
    return sum(move.metres(INSTANCE) for move in driven.moves)


def test_pods_swap_places_for_shorter_drives():
    swapped = repark(IndexedInstance(INSTANCE), CROSSING, kept=plan([]), deadline=math.inf)
    assert metres(CROSSING) == 160
    assert metres(swapped) == 100
    assert lto.check(INSTANCE, swapped) == []


def test_a_kept_trip_is_not_swapped():
    reparked = repark(IndexedInstance(INSTANCE), CROSSING, kept=plan(TRIP_OF_P), deadline=math.inf)
    assert set(reparked.moves) == set(CROSSING.moves)
