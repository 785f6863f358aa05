import numpy as np

from lto.arrays import ints
from lto.problems.pods.indexed import IndexedInstance
from lto.problems.pods.instance import Station
from lto.problems.pods.lsns.blocks import MOST_BLOCKS, Blocks, Looks, neighbouring_groups
from lto.problems.pods.lsns.shapes import SHAPES
from lto.problems.pods.lsns.solution import Block
from tests.problems.pods.builders import TWO_STATIONS, trip, warehouse
from tests.problems.pods.lsns.builders import changed, solution_of


def blocks(horizon, scale=1):
    """Those of three periods at either of two stations."""
    groups = ints([[0], [1]])
    return Blocks(SHAPES.named["short"], scale, groups, horizon, np.random.default_rng(0))


def test_a_small_floor_has_every_block():
    every = blocks(horizon=4)
    places = [(block.stations, block.first, block.last) for block in every]
    assert places == [((0,), 1, 3), ((0,), 2, 4), ((1,), 1, 3), ((1,), 2, 4)]
    assert every.slots.tolist() == [[1, 2, 3], [2, 3, 4], [6, 7, 8], [7, 8, 9]]
    assert [block.periods for block in blocks(horizon=4, scale=9)] == [range(1, 5)] * 2


def test_a_large_floor_has_a_sample_of_distinct_blocks():
    sample = blocks(horizon=500)
    assert len(sample) == len(set(sample)) == MOST_BLOCKS
    assert {block.stations for block in sample if 400 < block.last <= 500} == {(0,), (1,)}


def test_a_station_is_grouped_with_its_three_nearest():
    stations = {f"W{k}": Station(10 * k, 10, open_orders=1) for k in range(5)}
    groups = neighbouring_groups(IndexedInstance(warehouse({}, {}, stations)), size=2).tolist()
    assert len(groups) == 9
    assert [0, 4] not in groups


def test_looks_add_up_until_their_slot_changes():
    empty = solution_of(warehouse({"P": {"a": 1}}, {"O": {"a": 1}}, TWO_STATIONS, periods=3))
    looks = Looks(empty.indexed)
    looks.count(Block(stations=(0, 1), first=1, last=2))
    looks.count(Block(stations=(1,), first=2, last=3))
    assert looks.counts_for(empty).tolist() == [[0, 1, 1, 0], [0, 1, 2, 1]]

    served = changed(empty, trip("P", 1, ("V", 2)), [("O", "a", "P", "V", 2, 1)])
    assert looks.counts_for(served).tolist() == [[0, 1, 1, 0], [0, 1, 0, 1]]
    looks.count(Block(stations=(1,), first=2, last=2))
    assert looks.counts_for(served)[1, 2] == 1
