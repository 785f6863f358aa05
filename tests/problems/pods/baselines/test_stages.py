from collections import Counter
from dataclasses import replace
from itertools import combinations

import numpy as np
import pytest

import lto
from lto.problems.pods.baselines.stages import run
from lto.problems.pods.baselines.stages.grouping import Balance, Grouping, Overlaps, spread_evenly
from lto.problems.pods.indexed import IndexedInstance
from lto.problems.pods.indexed.conversion import to_schedule
from tests.problems.pods.builders import TWO_STATIONS, random_warehouse, solve, warehouse

BOTH = ["two-stage", "three-stage"]


def stations_of(result):
    return {pick.order: pick.station for pick in result.plan.picks}


@pytest.mark.parametrize("method", BOTH)
def test_orders_that_share_a_pod_go_to_one_station(method):
    stock = {"P": {"a": 1, "b": 1}, "Q": {"c": 1, "d": 1}}
    orders = {sku.upper(): {sku: 1} for sku in "abcd"}
    result = solve(warehouse(stock, orders, TWO_STATIONS), method)
    at = stations_of(result)
    assert at["A"] == at["B"] != at["C"] == at["D"]
    assert result.figures["pods_called"] == 2


@pytest.mark.parametrize("method", BOTH)
def test_the_fewest_pods_are_called_where_greed_needs_more(method):
    stock = {"bait": dict.fromkeys("abde", 1), "P": dict.fromkeys("abc", 1)}
    stock["Q"] = dict.fromkeys("def", 1)
    result = solve(warehouse(stock, {"O": dict.fromkeys("abcdef", 1)}), method)
    assert {pick.pod for pick in result.plan.picks} == {"P", "Q"}


@pytest.mark.parametrize("method", BOTH)
def test_a_pod_that_was_chosen_blind_to_time_costs_the_order(method):
    stock = {"far": {"a": 1, "b": 1}, "A": {"a": 1}, "B": {"b": 1}}
    instance = warehouse(stock, {"O": {"a": 1, "b": 1}}, homes={"far": (0, -1e4)})
    assert solve(instance, method).objective == 0
    assert solve(instance, "anneal").objective == 2


def test_only_two_stages_choose_stations_by_the_pods_that_they_save():
    # A overlaps B on three pods, and so does C with D. But two pods that suit A with C, and B
    # with D, would do for all.
    orders = {"A": {"s": 1, "a": 1}, "B": {"s": 1, "b": 1}}
    orders |= {"C": {"t": 1, "c": 1}, "D": {"t": 1, "d": 1}}
    stock = {f"{sku}{k}": {sku: 1} for sku in "st" for k in range(3)}
    stock |= {"P": dict.fromkeys("stac", 1), "Q": dict.fromkeys("stbd", 1)}
    instance = warehouse(stock, orders, TWO_STATIONS)
    two, three = (solve(instance, method, effort=100).figures["pods_called"] for method in BOTH)
    assert two == 2 < three


@pytest.mark.parametrize("seed", range(6))
def test_no_move_or_swap_adds_overlap_to_a_grouping(seed):
    instance = replace(random_warehouse(seed, pods=12, orders=12), stations=TWO_STATIONS)
    indexed = IndexedInstance(instance)
    orders = np.arange(len(indexed.orders))
    stations = np.full(len(indexed.orders), -1)
    spread_evenly(indexed, stations, orders)
    balance = Balance(indexed, stations)
    Grouping(indexed, Overlaps(indexed), stations, orders).improve(np.random.default_rng(0), np.inf)

    pods = [
        {pod for pod, stock in instance.inventory.items() if stock.keys() & instance.orders[name]}
        for name in indexed.orders
    ]

    def overlap(at):
        loads = [indexed.demand.order_units[at == station].sum() for station in (0, 1)]
        if min(loads) < balance.least or max(loads) > balance.most:
            return -1
        return sum(len(pods[a] & pods[b]) for a, b in combinations(orders, 2) if at[a] == at[b])

    moves = [[order] for order in orders]
    swaps = [[a, b] for a, b in combinations(orders, 2) if stations[a] != stations[b]]
    assert overlap(stations) >= 0
    for flipped in moves + swaps:
        assert overlap(stations) >= overlap(stations ^ np.isin(orders, flipped))


@pytest.mark.slow
@pytest.mark.parametrize("method", BOTH)
def test_the_schedule_keeps_what_the_earlier_stages_assigned(method, monkeypatch):
    sourcings = []
    assign = run.assign

    def assign_and_remember(*arguments):
        sourcings.append(assign(*arguments))
        return sourcings[-1]

    monkeypatch.setattr(run, "assign", assign_and_remember)
    result = solve(lto.generate("small-moderate", seed=3), method, effort=10)
    assert result.objective > 100

    (sourcing,) = sourcings
    demand = sourcing.indexed.demand
    taken = Counter()
    for pick in to_schedule(sourcing.indexed, result.plan).picks:
        assert pick.station == sourcing.stations[demand.line_order[pick.line]]
        taken[pick.line, pick.bin] += pick.units
    assert taken <= Counter(sourcing.all_shares())

    orders = list(sourcing.shares)
    loads = np.bincount(sourcing.stations[orders], demand.order_units[orders])
    assert loads == pytest.approx([loads.mean()] * 2, rel=0.05)
