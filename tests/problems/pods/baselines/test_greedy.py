import pytest

import lto
from tests.problems.pods.builders import random_warehouse, solve, warehouse


def test_greedy_serves_the_largest_order_first():
    orders = {"small": {"a": 2}, "also small": {"a": 2}, "large": {"a": 3}}
    result = lto.solve(warehouse({"P": {"a": 4}}, orders), method="greedy")
    assert {pick.order for pick in result.plan.picks} == {"large"}
    assert result.stopped_by == "finished"


@pytest.fixture(scope="module")
def instance():
    return random_warehouse(3, pods=16, orders=12, periods=12)


@pytest.fixture(scope="module")
def greedy_units(instance):
    return solve(instance, "greedy").objective


@pytest.mark.slow
@pytest.mark.parametrize("method", ["lto", "anneal"])
def test_a_warm_start_begins_with_the_greedy_plan(method, instance, greedy_units):
    assert solve(instance, method, start="greedy", iterations=0).objective == greedy_units > 0
    assert solve(instance, method, start="empty", iterations=0).objective == 0
