"""Several repairs at once."""

import os
import random
import signal
import threading
import time
from itertools import combinations

import numpy as np
import pytest
from ortools.sat.python import cp_model

from lto.learn.model import Model, Term
from lto.lsns.generation import LearnedSelector
from lto.lsns.loop import Search
from lto.lsns.selectors import BestCandidate, select_at_random, select_least_visited
from lto.lsns.space import Repair
from lto.lsns.turns import Bandit
from lto.runtime.cp_sat import solve
from lto.runtime.monitor import Limits, Monitor
from lto.runtime.search_settings import AdaptiveSettings, SearchSettings
from tests.lsns.cells import CELLS, Cells, neighbourhood_of
from tests.support.processes import eventually

START = (0,) * CELLS
# It would take the last cell every time.
FOR_LAST_CELL = Model("toy", {"cell": Term("linear", 1000.0)})
UNDER_WAY_ON_TWO = 4


class Unsteady(Cells):
    def repair(self, *arguments):
        time.sleep(random.choice([0, 0.002]))
        return super().repair(*arguments)


class AlwaysGaining(Cells):
    def gain(self, solution, anchor, effort):
        return 1


def search(space, select=select_at_random, workers=2, **settings):
    return Search(space, select, np.random.default_rng(0), SearchSettings(**settings), workers)


def monitor_of(**limits):
    return Monitor(Limits(**limits), maximize=True)


@pytest.mark.parametrize("workers", [2, 3])
def test_equal_seeds_and_workers_give_equal_results_however_long_the_repairs_take(workers):
    def course(space):
        rota = Bandit([select_at_random, select_least_visited], 1, AdaptiveSettings())
        monitor = monitor_of(iterations=40)
        solution = search(space, rota, workers).run(START, monitor)
        return solution, [(step.iteration, step.objective) for step in monitor.improvements]

    assert course(Unsteady()) == course(Unsteady()) == course(Cells())


@pytest.mark.parametrize("workers", [1, 2, 3])
@pytest.mark.parametrize("iterations", [0, 1, 9])
def test_every_iteration_is_one_repair_and_no_gain_is_lost(workers, iterations):
    space = AlwaysGaining()
    monitor = monitor_of(iterations=iterations)
    solution = search(space, workers=workers).run(START, monitor)
    assert monitor.iteration == len(space.repaired) == iterations
    assert solution == tuple(space.repaired.count(cell) for cell in range(CELLS))


def test_a_stall_is_counted_exactly():
    space = Cells()
    space.gain = lambda *_: 0
    monitor = monitor_of(stall=7)
    search(space).run(START, monitor)
    assert (monitor.stopped_by, monitor.iteration, len(space.repaired)) == ("stall", 7, 7)


def test_two_workers_repair_at_the_same_time():
    meeting = threading.Barrier(2, timeout=60)
    space = Cells()
    space.gain = lambda *_: 1 + meeting.wait()
    assert sum(search(space).run(START, monitor_of(iterations=2))) == 1 + 2


def test_a_space_that_cannot_merge_is_repaired_in_the_callers_thread():
    threads = set()
    space = Cells()
    space.merge = None
    space.gain = lambda *_: threads.add(threading.current_thread()) or 1
    assert sum(search(space).run(START, monitor_of(iterations=5))) == 5
    assert threads == {threading.current_thread()}


@pytest.mark.parametrize(
    "select",
    [
        select_at_random,
        select_least_visited,
        LearnedSelector(FOR_LAST_CELL),
        BestCandidate(FOR_LAST_CELL, candidates=4),
    ],
)
def test_repairs_that_are_under_way_have_different_anchors(select):
    anchors = []

    def watched(*arguments):
        neighbourhood = select(*arguments)
        anchors.append(neighbourhood.anchor)
        return neighbourhood

    search(Cells(), watched).run(START, monitor_of(iterations=20))
    for first in range(len(anchors) - UNDER_WAY_ON_TWO + 1):
        assert len(set(anchors[first : first + UNDER_WAY_ON_TWO])) == UNDER_WAY_ON_TWO


def test_no_anchor_stays_held_after_a_run_or_a_step_that_was_cut_short():
    def interrupt(*_):
        raise KeyboardInterrupt

    space = AlwaysGaining()
    loop = search(space, LearnedSelector(FOR_LAST_CELL))
    loop.run(START, monitor_of(), enough=2)  # The last cell's second repair is dropped.
    assert loop.step(START, monitor_of()).neighbourhood.anchor == CELLS - 1

    space.gain = interrupt
    with pytest.raises(KeyboardInterrupt):
        loop.step(START, monitor_of())
    del space.gain
    assert loop.step(START, monitor_of()).neighbourhood.anchor == CELLS - 1


def endless_model():
    """Thirty pigeons in one hole fewer, said so that CP-SAT can only try them all."""
    model = cp_model.CpModel()
    holes = [model.new_int_var(1, 29, "") for _ in range(30)]
    for one, other in combinations(holes, 2):
        model.add(one != other)
    return model


class Stuck(Cells):
    """Cell 0 gains 1. Cell 1 calls `mishap` once CP-SAT is at work on a later one, for ever."""

    def __init__(self, mishap):
        super().__init__()
        self._mishap = mishap
        self._is_solving = threading.Event()
        self.monitor = monitor_of()
        self.outcomes = []

    def gain(self, solution, anchor, effort):
        if anchor == 0:
            return 1
        if anchor == 1:
            eventually(lambda: self._is_solving.is_set() and self.monitor.iteration == 1)
            self._mishap()
        model = endless_model()
        self._is_solving.set()
        self.outcomes.append(solve(model, effort, linearization_level=0))
        return 0

    def run(self):
        cells = iter(range(CELLS))
        loop = search(self, lambda *_: neighbourhood_of(next(cells)), repair_work=1e6)
        return loop.run(START, self.monitor)


def test_ctrl_c_stops_repairs_of_any_length_and_keeps_the_best_solution():
    threads = threading.active_count()
    space = Stuck(lambda: os.kill(os.getpid(), signal.SIGINT))
    # A test run that was started in the background is deaf to Ctrl-C.
    handler = signal.signal(signal.SIGINT, signal.default_int_handler)
    try:
        solution = space.run()
    finally:
        signal.signal(signal.SIGINT, handler)
    assert (solution, space.monitor.stopped_by) == ((1, 0, 0, 0, 0, 0), "interrupt")
    assert [outcome.is_impossible for outcome in space.outcomes] == [False, False]
    assert threading.active_count() <= threads


def test_an_error_in_one_repair_stops_the_others_and_is_raised():
    threads = threading.active_count()
    space = Stuck(lambda: 1 / 0)
    with pytest.raises(ZeroDivisionError):
        space.run()
    assert space.outcomes
    assert not any(outcome.is_impossible for outcome in space.outcomes)
    assert threading.active_count() <= threads


class Barren(Cells):
    """Every repair is proven, and only cell 0 gains."""

    def gain(self, solution, anchor, effort):
        return int(anchor == 0)

    def repair(self, *arguments):
        return super().repair(*arguments)._replace(proven=True)


def repairs_of(space, cells, workers):
    """The cells that get a repair, if these are selected in turn, all with the same elements."""
    in_turn = iter(cells)
    loop = search(space, lambda *_: neighbourhood_of(next(in_turn)), workers)
    loop.run(START, monitor_of(iterations=len(cells)))
    return sorted(space.repaired)


def test_a_failed_repair_is_only_repeated_after_a_change_or_if_it_was_not_proven():
    assert repairs_of(Barren(), [1, 1, 1, 0, 1, 1], workers=1) == [0, 1, 1]
    unproven = Cells()
    unproven.gain = lambda *_: 0
    assert repairs_of(unproven, [1, 1, 1], workers=1) == [1, 1, 1]


def test_a_failure_on_a_solution_that_has_changed_meanwhile_is_not_trusted():
    # The last is selected once the first two have ended.
    assert repairs_of(Barren(), [0, 1, 2, 3, 4, 1], workers=2) == [0, 1, 1, 2, 3, 4]
    assert repairs_of(Barren(), [5, 1, 2, 3, 4, 1], workers=2) == [1, 2, 3, 4, 5]


def test_a_solution_that_is_changed_in_place_is_no_failure():
    def in_place(solution, anchor, keys, effort):
        solution[anchor] += 1
        return Repair(solution=solution, gain=1, proven=True)

    space = Cells()
    space.repair = in_place
    loop = search(space, lambda *_: neighbourhood_of(0), workers=1)
    assert loop.run(list(START), monitor_of(iterations=3))[0] == 3


def test_the_usual_gain_scales_the_penalty_of_a_used_anchor():
    def anchors_with(usual_gain):
        space = Cells()
        space.usual_gain = usual_gain
        select = LearnedSelector(FOR_LAST_CELL)
        search(space, select, workers=1).run(START, monitor_of(iterations=2))
        return space.repaired

    # A use costs half the usual gain, and the last cell leads by 1000.
    assert anchors_with(1990) == [5, 5]
    assert anchors_with(2010) == [5, 4]
