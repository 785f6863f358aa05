"""Each key of the group search reaches the search."""

from dataclasses import fields
from functools import cache

import pytest
from ortools.sat.python import cp_model

import lto
from lto.lsns.space import Size
from lto.problems import SHIPPED, load_problem
from lto.problems.pods.lsns.space import space_of
from lto.runtime.monitor import Limits, Monitor
from lto.runtime.search_settings import AdaptiveSettings, SearchSettings, TabuSettings
from tests.problems.pods.builders import random_warehouse
from tests.problems.test_contract import instance_of
from tests.support.commands import UNTRACKED, summary

SMALL = lto.generate("small-tight", seed=1)
ALONE_FROM_NOTHING = {"start": "empty", "workers": 1}
# For each key, values under which a few iterations go another way than with the defaults.
CHANGES = {
    "repair_work": {"repair_work": 1e-6},
    "cp_sat": {"cp_sat": {"stop_after_first_solution": True}},
    "shapes": {"shapes": "long"},
    "sizes": {"sizes": {"short": {"orders": 1}}},
    "first_scale": {"first_scale": 0.5},
    "growth": {"growth": 2},
    "anchors": {"anchors": 20},
    "shortlist": {"shortlist": 1},
    "generation_work": {"generation_work": 1e-9},
    "noise": {"noise": 100},
    "element_penalty": {"tabu": {"element_penalty": 0}},
}


def plan_with(search):
    search = {"shapes": "short", **search}
    return lto.solve(SMALL, method="lto", iterations=4, search=search, **ALONE_FROM_NOTHING).plan


@cache
def usual_plan():
    return plan_with({})


def solvers_made(monkeypatch):
    solvers = []

    class Remembered(cp_model.CpSolver):
        def __init__(self):
            super().__init__()
            solvers.append(self)

    monkeypatch.setattr(cp_model, "CpSolver", Remembered)
    return solvers


@pytest.mark.slow
@pytest.mark.parametrize("key", CHANGES)
def test_a_key_changes_the_plan(key):
    assert plan_with(CHANGES[key]) != usual_plan()


def test_no_key_is_left_untested():
    tested_elsewhere = {"tabu", "fading", "anchor_penalty", "exploration", "adaptive", "greed"}
    tested_elsewhere |= {"shrinkage", "smallest_scale", "largest_scale"}
    groups = (SearchSettings, TabuSettings, AdaptiveSettings)
    keys = {field.name for group in groups for field in fields(group)}
    assert keys == {*CHANGES, *tested_elsewhere}


def test_cp_sat_gets_the_work_and_the_parameters_for_repairs_alone(monkeypatch):
    search = {"repair_work": 0.125, "cp_sat": {"cut_level": 1, "search_branching": "LP_SEARCH"}}
    solvers = solvers_made(monkeypatch)
    lto.solve(random_warehouse(3, pods=12, orders=16), method="lto", iterations=1, search=search)

    *_, generation, repair = (solver.parameters for solver in solvers)
    assert (generation.max_deterministic_time, generation.cut_level) == (0.02, 0)
    assert (repair.max_deterministic_time, repair.cut_level) == (0.125, 1)
    assert repair.search_branching.name == "LP_SEARCH"


def test_shapes_take_turns_at_the_sizes_that_are_set():
    sizes = {"wide": {"stations": 3, "periods": 5, "orders": 2, "pods": 4}}
    search = SearchSettings(shapes=["wide", "short"], sizes=sizes)
    space = space_of(lto.generate("medium-tight"), search)
    solution = space.start("empty", Monitor(Limits(), maximize=True))

    wide, short = (
        space.anchors(solution, Size(shape, 1.0)).places for shape in range(space.shapes)
    )
    assert {(len(block.stations), block.last - block.first + 1) for block in wide} == {(3, 5)}
    assert {(len(block.stations), block.last - block.first + 1) for block in short} == {(1, 3)}
    assert space.menu(solution, wide[0], Size(0, 1.0)).quotas.tolist() == [2, 4]


def test_a_shape_that_is_wider_than_the_floor_takes_all_stations():
    search = {"shapes": "wide", "sizes": {"wide": {"stations": 9}}}
    result = lto.solve(SMALL, method="random", iterations=1, search=search, **ALONE_FROM_NOTHING)
    assert result.objective > 0


@pytest.mark.parametrize("name", SHIPPED)
@pytest.mark.parametrize("method", ["lto", "random"])
def test_the_least_and_huge_sizes_give_valid_plans(name, method):
    shapes = load_problem(name).shapes
    shape = shapes.turns[0]
    numbers = [field for field in fields(shapes.named[shape]) if field.type is not bool]
    least = {field.name: field.type.__metadata__[-2].ge for field in numbers}
    huge = {field.name: 10**6 for field in numbers}
    for sizes in (least, huge):
        search = {"shapes": shape, "sizes": {shape: sizes}}
        result = lto.solve(instance_of(name), method=method, iterations=2, search=search)
        assert lto.check(result.instance, result.plan) == []


@pytest.mark.parametrize(
    ("search", "message"),
    [
        ({"repair_wrok": 1}, "did you mean 'search.repair_work'"),
        ({"tabu": {"fading": 2}}, "search.tabu.fading: input should be less than or equal to 1"),
        ({"adaptive": {"greed": -1}}, "search.adaptive.greed: input should be greater"),
        ({"first_scale": 9}, r"^search.first_scale is 9, and must lie between"),
        ({"shapes": ["round"]}, "unknown shape 'round'; choose from long, short, wide"),
        ({"sizes": {"long": {"period": 2}}}, "search.sizes.long: .* did you mean 'periods'"),
        ({"sizes": {"long": {"periods": 0}}}, "search.sizes.long: periods: input should be"),
        ({"cp_sat": {"cut_levl": 1}}, "did you mean 'cut_level'"),
        ({"cp_sat": {"cut_level": 0.5}}, "^search.cp_sat.cut_level cannot be 0.5"),
        ({"cp_sat": {"search_branching": "x"}}, "choose from AUTOMATIC_SEARCH"),
        ({"cp_sat": {"num_workers": 4}}, "is set by workers="),
        ({"cp_sat": {"subsolvers": ["luck"]}}, "search.cp_sat: .*luck"),
    ],
)
def test_a_bad_value_is_refused(search, message):
    with pytest.raises(lto.InputError, match=message):
        lto.solve(SMALL, method="lto", iterations=1, search=search)


def test_the_command_takes_the_same_keys(command):
    lto.write_instance(SMALL, "small")
    keys = ("search.shapes=[short]", "search.sizes.short.orders=1", "search.cp_sat.cut_level=1")
    words = ("solve", "small", "method=lto", "start=empty", "iterations=1", UNTRACKED)
    assert command(*words, *keys)[0] == 0
    assert summary("plan")["orders"] == 1
