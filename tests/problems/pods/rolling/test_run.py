"""Long horizons, planned in windows."""

import random
from dataclasses import replace

import pytest

import lto
from lto.problems.pods.instance import Terms
from lto.problems.pods.problem import PROBLEM
from tests.problems.pods.builders import (
    ANNEALERS,
    seeds_for,
    solve,
    warehouse,
)
from tests.problems.pods.rolling.builders import full_visits, periods_of, random_shift, with_periods


@pytest.mark.slow
@pytest.mark.parametrize("method", PROBLEM.methods)
def test_windows_join_into_a_plan_that_keeps_every_rule(method):
    seeds = seeds_for(method, 40 if method == "anneal" else 5, count_if_repairing=2)
    brief = {"iterations": 600} if method in ANNEALERS else {}
    picked = 0
    for seed in seeds:
        instance = random_shift(seed)
        result = solve(instance, method, window=1 + seed % 5, seed=seed, **brief)
        assert lto.check(instance, result.plan) == []
        picked += result.objective
    assert picked > 12 * len(seeds)


@pytest.mark.slow
@pytest.mark.parametrize(("method", "effort"), [("anneal", 3), ("lto", 1)])
def test_a_boundary_costs_no_period(method, effort):
    # The pods are two periods away, so they must leave before their window begins.
    instance = full_visits(20, periods=13, homes={f"{k}": (0, -40) for k in range(20)})
    assert solve(instance, method, effort, window=4).objective == 12 * 5


def test_an_order_stays_open_across_a_boundary():
    # One order may be open, and each takes three periods: 1 to 3, 4 to 6, 7 to 9 and 10 to 12.
    stock = {f"{k}": {f"S{k // 3}": 5} for k in range(12)}
    orders = {f"{k}": {f"S{k}": 15} for k in range(4)}
    result = solve(warehouse(stock, orders, periods=12), "anneal", effort=30, window=1)
    assert result.objective >= 45


def test_an_order_that_is_longer_than_a_window_is_served():
    instance = warehouse({"P": {"a": 40}, "Q": {"a": 40}}, {"O": {"a": 60}}, periods=60)
    assert solve(instance, "anneal", window=4).objective == 60


@pytest.mark.slow
def test_orders_of_hundreds_of_units_are_served():
    rng = random.Random(0)
    instance = with_periods(lto.generate("small-tight"), 400)
    orders = {}
    for k in range(8):
        skus = rng.sample(range(100), 1 + 4 * k)
        orders[f"O{k}"] = {f"S{sku}": rng.choice((1, 2, 6, 24)) for sku in skus}
    stock = {pod: {f"S{k % 100}": 200} for k, pod in enumerate(instance.pods)}
    result = solve(replace(instance, inventory=stock, orders=orders), "anneal")
    assert result.objective == result.bound > 800


@pytest.mark.slow
def test_long_orders_keep_every_rule_on_random_warehouses():
    picked = 0
    for seed in range(40):
        instance = with_periods(random_shift(seed), 70)
        stock = {pod: dict.fromkeys(held, 60) for pod, held in instance.inventory.items()}
        orders = {o: dict.fromkeys(lines, 45) for o, lines in list(instance.orders.items())[:3]}
        instance = replace(instance, inventory=stock, orders=instance.orders | orders)
        result = solve(instance, "anneal", iterations=500, window=10)
        assert lto.check(instance, result.plan) == []
        picked += sum(pick.quantity for pick in result.plan.picks if pick.order in orders)
    assert picked > 1000


@pytest.mark.slow
def test_the_longest_shift_is_planned_where_its_orders_are():
    terms = {"0": Terms(release_period=2880), "1": Terms(release_period=1000)}
    result = solve(full_visits(3, terms, periods=2880), "anneal", effort=20)
    assert (result.objective, periods_of(result)["0"]) == (15, 2880)
    assert periods_of(result)["2"] == 1
    assert periods_of(result)["1"] == 1000


@pytest.mark.slow
def test_windows_share_the_iterations_and_repeat():
    instance = with_periods(lto.generate("small-tight"), 24)
    first = solve(instance, "anneal", window=8, workers=2)
    again = solve(instance, "anneal", window=8, workers=2)
    assert (first.iterations, first.stopped_by) == (3000, "iterations")
    assert first.plan == again.plan
