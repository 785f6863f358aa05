from dataclasses import replace

import numpy as np
import pytest

import lto
from lto.problems.totes import METHODS
from lto.problems.totes.generate import Shape, draw
from tests.problems.totes.brute_force import optimum
from tests.problems.totes.builders import build_instance, random_instance, solve


def assert_exact_and_anneal_find_the_optimum(instance):
    best = optimum(instance)
    exact = solve(instance, "exact")
    annealed = solve(instance, "anneal")
    assert exact.bound == exact.objective == best
    assert annealed.bound <= annealed.objective == best


@pytest.mark.parametrize("seed", range(10))
def test_optima_of_two_totes(seed):
    assert_exact_and_anneal_find_the_optimum(random_instance(seed, totes=2))


@pytest.mark.slow
@pytest.mark.parametrize("seed", [10, 11, 12])
def test_optima_of_three_totes(seed):
    instance = random_instance(seed, totes=3)
    # Brute force takes a minute for two robots.
    one_robot = replace(instance, robots={"R1": instance.robots["R1"]})
    assert_exact_and_anneal_find_the_optimum(one_robot)


def assert_valid_where_orders_share_totes(method, totes, orders, iterations=None):
    solved = 0
    for seed in range(12):
        instance = random_instance(seed, totes=totes, orders=orders, shared=True)
        try:
            result = solve(instance, method, iterations)
        except lto.InputError:
            continue  # Some have no plan.
        assert lto.check(instance, result.plan) == []
        assert result.bound <= result.objective
        solved += 1
    assert solved >= 10


@pytest.mark.slow
@pytest.mark.parametrize("method", [name for name in METHODS if name not in ("exact", "mpmd")])
def test_heuristics_keep_every_rule_where_orders_share_totes(method):
    assert_valid_where_orders_share_totes(method, totes=7, orders=4)


@pytest.mark.slow
@pytest.mark.parametrize(("method", "iterations"), [("exact", 2), ("mpmd", 3)])
def test_the_integrated_model_keeps_every_rule_where_orders_share_totes(method, iterations):
    assert_valid_where_orders_share_totes(method, totes=4, orders=4, iterations=iterations)


@pytest.mark.parametrize("method", ["anneal", "exact"])
@pytest.mark.parametrize(("orders", "picks", "makespan"), [(2, 1, 29), (3, 2, 39)])
def test_a_shared_tote_is_picked_once_at_a_station(method, orders, picks, makespan):
    instance = build_instance(
        totes=[(5, 0, 1, 10)], orders=["A"] * orders, stations=[(1, 2, 8), (3, 2, 8)]
    )
    result = solve(instance, method)
    assert len(result.plan.picks) == picks
    assert result.objective == makespan


@pytest.mark.parametrize("method", METHODS)
def test_no_orders_need_no_time(method):
    result = solve(build_instance(totes=[(1, 0, 1, 1)], orders=[]), method)
    assert result.objective == 0
    assert result.gap == 0


@pytest.mark.parametrize(
    "method", ["anneal", "rmha", "lto", "random", pytest.param("mpmd", marks=pytest.mark.slow)]
)
def test_a_search_beats_its_start_and_repeats_exactly(method):
    shape = Shape(width=4, length=4, totes=9, orders=4, robots=3, stations=2)
    instance = draw(shape, np.random.default_rng(3))
    iterations = 4 if method == "mpmd" else None

    first = solve(instance, method, iterations)
    again = solve(instance, method, iterations)
    assert first.plan == again.plan
    assert first.objective < first.history[0].objective
