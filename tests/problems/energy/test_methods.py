"""What holds for all methods, or compares them."""

from dataclasses import replace

import pytest

import lto
from lto.problems.energy import METHODS
from lto.problems.energy.instance import Order
from lto.problems.energy.plan import Visit
from tests.problems.energy.brute_force import optimum_kj
from tests.problems.energy.builders import corridor, random_corridor, solve

# These see no orders of later waves.
ONLINE_METHODS = [method for method in METHODS if method not in ("oracle", "wait-and-see")]


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(8))
def test_one_wave_against_brute_force(seed):
    instance = random_corridor(seed, waves=1)
    optimum = optimum_kj(instance)
    for method in ("oracle", "integrated", "anneal", "lto"):
        result = solve(instance, method)
        assert result.bound <= result.objective == optimum


@pytest.mark.slow
@pytest.mark.parametrize(
    "method",
    [
        pytest.param(method, marks=pytest.mark.slow) if method == "stochastic" else method
        for method in ONLINE_METHODS
    ],
)
def test_the_second_wave_does_not_change_the_first(method):
    instance = replace(lto.generate("small", problem="energy", seed=1), demand={})
    first_orders = {name: order for name, order in instance.orders.items() if order.wave == 1}
    other_orders = {"new": Order(wave=2, skus=("S20", "S19"))} | first_orders

    def first_waves_rows(instance):
        plan = solve(instance, method, iterations=2, scenarios=2).plan
        return [row for row in plan.rows if row.wave == 1]

    rows = first_waves_rows(instance)
    assert rows == first_waves_rows(replace(instance, orders=other_orders))
    assert len(rows) > 10


@pytest.mark.slow
def test_no_method_beats_the_oracle_on_tiny():
    instance = lto.generate("tiny", problem="energy", seed=2)
    oracle = solve(instance, "oracle")
    assert oracle.gap == 0
    for method in ONLINE_METHODS:
        assert oracle.objective <= solve(instance, method, scenarios=2).objective


@pytest.mark.parametrize("method", ["anneal", "stochastic", "oracle"])
def test_the_pod_that_will_be_wanted_gets_the_near_slot(method):
    far_slots = list(range(60, 68))
    instance = corridor(slots=[*far_slots, 1], pods="abcdefgh", waves=[["ab"], ["b"]])
    result = solve(replace(instance, demand={"b": 1.0}), method)

    assert Visit(wave=1, pod="P2", station="W1", slot="L9") in result.plan.visits
    assert result.objective < solve(instance, "two-phase").objective - 10


@pytest.mark.parametrize("method", METHODS)
def test_empty_waves_cost_nothing(method):
    def solve_waves(*waves):
        return solve(corridor(slots=[1], pods=["a"], waves=waves), method, scenarios=2)

    assert solve_waves([], ["a"], []).objective == 4.8
    assert solve_waves(["a"], []).objective == 4.8
    assert solve_waves([]).gap == 0


@pytest.mark.parametrize("method", METHODS)
def test_there_is_a_plan_without_any_time(method):
    instance = lto.generate("small", problem="energy")
    result = lto.solve(instance, method=method, time_limit=0)
    assert lto.check(instance, result.plan) == []
