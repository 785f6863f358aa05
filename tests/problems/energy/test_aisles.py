from dataclasses import replace

from lto.problems.energy.aisles import Aisle, Berth
from lto.problems.energy.instance import Station
from tests.problems.energy.builders import TWO_WAVES


def one_way(start, end):
    return Aisle(*start, *end, directions=1)


def test_a_pod_goes_round_a_one_way_block():
    instance = replace(
        TWO_WAVES,
        aisles={
            "east": one_way((0, 0), (4, 0)),
            "further east": one_way((4, 0), (10, 0)),
            "north": one_way((10, 0), (10, 4)),
            "west": one_way((10, 4), (0, 4)),
            "south": one_way((0, 4), (0, 0)),
        },
        slots={"L1": Berth(x_m=1, y_m=1, aisle="east")},
        stations={"W": Station(x_m=0, y_m=0, aisle="east", capacity=1)},
    )

    # The lift, 1 m to the aisle, and legs of 9, 4, 10 and 4 m.
    assert instance.trips.fetch_j.item() == 800 + 800 + 2600 + 1600 + 2800 + 1600
    # 1 m along the aisle, 1 m to the slot, and the drop.
    assert instance.trips.back_j.item() == 800 + 800 + 800
