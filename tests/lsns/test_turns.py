"""Who gets the turns, and what the selector that needs no model does with one."""

from collections import Counter

import numpy as np
import pytest

from lto.lsns.loop import Search
from lto.lsns.selectors import select_least_visited
from lto.lsns.space import Size
from lto.lsns.tabu import Tabu
from lto.lsns.turns import STEP_WORK, Bandit, InRotation, Turn
from lto.runtime.monitor import Limits, Monitor
from lto.runtime.search_settings import AdaptiveSettings
from tests.lsns.cells import CELLS, Cells, neighbourhood_of


def shares(records, **settings):
    """Of the turns, by operator, after each has had its record of gains and work."""
    rng = np.random.default_rng(0)
    bandit = Bandit(["selector"], len(records), AdaptiveSettings(**settings))
    for _ in records:
        operator = bandit.next(rng)
        for gain, work in records[operator.number]:
            bandit.learn(operator, gain, work - STEP_WORK)
    turns = Counter(bandit.next(rng).number for _ in range(1000))
    return pytest.approx([turns[number] / 1000 for number in range(len(records))], abs=0.04)


def test_the_shapes_of_one_selector_take_turns():
    rota = InRotation("selector", shapes=3)
    assert [rota.next(None).shape for _ in range(5)] == [0, 1, 2, 0, 1]


def test_each_pair_is_tried_once_although_no_repair_has_ended():
    rng = np.random.default_rng(0)
    bandit = Bandit(["a", "b"], 3, AdaptiveSettings(exploration=0))
    first = [bandit.next(rng) for _ in range(6)]
    pairs = sorted((operator.select, operator.shape) for operator in first)
    assert pairs == [("a", 0), ("a", 1), ("a", 2), ("b", 0), ("b", 1), ("b", 2)]

    bandit.learn(first[0], gain=1, work=0)
    assert {bandit.next(rng) for _ in range(20)} == {first[0]}


def test_turns_follow_the_gain_for_each_unit_of_work():
    records = [[(3, 1)], [(3, 3)], [(0, 1)], [(-5, 1)]]
    assert shares(records, greed=1, exploration=0) == [0.75, 0.25, 0, 0]


def test_while_nothing_gains_all_get_the_same():
    assert shares([[(0, 1)], [(0, 9)]], exploration=0) == [0.5, 0.5]


@pytest.mark.parametrize(("greed", "first"), [(0, 0.5), (2, 0.9), (100, 1)])
def test_greed_favours_the_best(greed, first):
    assert shares([[(3, 1)], [(1, 1)]], greed=greed, exploration=0) == [first, 1 - first]


@pytest.mark.parametrize(("exploration", "first"), [(0, 1), (0.5, 0.75), (1, 0.5)])
def test_exploration_gives_turns_to_all(exploration, first):
    assert shares([[(1, 1)], [(0, 1)]], exploration=exploration) == [first, 1 - first]


@pytest.mark.parametrize(("fading", "first"), [(1, 0.5), (0.25, 0.2), (0, 0)])
def test_fading_favours_the_latest_gains(fading, first):
    records = [[(1, 1), (0, 1)], [(0, 1), (1, 1)]]
    assert shares(records, fading=fading, greed=1, exploration=0) == [first, 1 - first]


def test_a_search_gives_its_turns_to_the_selector_that_gains():
    space = Cells()
    space.gain = lambda solution, anchor, effort: int(anchor == 2)
    selectors = [lambda *_, cell=cell: neighbourhood_of(cell) for cell in range(3)]
    bandit = Bandit(selectors, space.shapes, AdaptiveSettings(exploration=0))
    monitor = Monitor(Limits(iterations=20), maximize=True)
    Search(space, bandit, np.random.default_rng(0)).run((0,) * CELLS, monitor)
    assert Counter(space.repaired) == {0: 1, 1: 1, 2: 18}


def test_the_least_visited_are_those_left_alone_the_longest():
    tabu = Tabu(Cells.key_count)
    for cell in (3, 0, 1, 2, 4, 5):
        tabu.remember(neighbourhood_of(cell, elements=[0, 3] if cell == 3 else [1, 2]))
    for seed in range(5):
        turn = Turn(Size(0, 1.0), tabu, np.random.default_rng(seed), np.inf)
        selected = select_least_visited(Cells(), None, turn)
        assert (selected.anchor, selected.keys.tolist()) == (3, [0, 3])
