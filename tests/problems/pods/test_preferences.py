"""Release periods, priorities, due periods and an early finish, as every method heeds them."""

from dataclasses import replace

import pytest

from lto.problems.pods.instance import Terms
from lto.problems.pods.preferences import weights_of
from lto.problems.pods.problem import PROBLEM
from tests.problems.pods.builders import solve, warehouse
from tests.problems.pods.rolling.builders import full_visits, periods_of


@pytest.mark.parametrize("method", PROBLEM.methods)
def test_no_order_is_picked_before_its_release(method):
    terms = {"0": Terms(release_period=4), "1": Terms(release_period=5)}
    assert periods_of(solve(full_visits(2, terms), method)) == {"0": 4}


@pytest.mark.parametrize("method", PROBLEM.methods)
def test_an_urgent_unit_goes_before_five_others_and_counts_as_one(method):
    stock = {"P": {"a": 5}, "Q": {"b": 1}}
    orders = {"bulk": {"a": 5}, "urgent": {"b": 1}}
    instance = replace(warehouse(stock, orders, periods=1), terms={"urgent": Terms(priority=1)})
    result = solve(instance, method)
    assert periods_of(result) == {"urgent": 1}
    assert result.objective == 1


def test_only_the_order_of_priorities_matters():
    assert weights_of([7, -2.5, 7, 1000]) == {-2.5: 1, 7: 10, 1000: 100}
    assert len(set(weights_of(range(300)).values())) == 300


@pytest.mark.parametrize("method", PROBLEM.methods)
def test_due_periods_set_the_sequence(method):
    terms = {f"{k}": Terms(due_period=3 - k) for k in range(3)}
    result = solve(full_visits(3, terms, periods=3), method, effort=2)
    assert periods_of(result) == {"0": 3, "1": 2, "2": 1}
    assert result.figures["late_orders"] == 0


@pytest.mark.parametrize("method", PROBLEM.methods)
def test_late_orders_are_served_and_reported(method):
    terms = dict.fromkeys("012", Terms(due_period=1))
    figures = solve(full_visits(3, terms, periods=3), method).figures
    assert figures["late_orders"] == 2
    assert figures["total_lateness"] == 3
    assert figures["max_lateness"] == 2


@pytest.mark.slow
@pytest.mark.parametrize("method", PROBLEM.methods)
def test_a_plan_finishes_as_early_as_it_can(method):
    result = solve(full_visits(4, periods=12 if method == "exact" else 60), method, effort=4)
    assert result.objective == 20
    assert result.figures["last_pick_period"] == 4


@pytest.mark.parametrize("method", ["anneal", "exact"])
def test_finishing_earlier_goes_before_fewer_visits(method):
    # The far pod holds both SKUs. The near ones hold one each, and can be there a period sooner.
    stock = {"far": {"a": 1, "b": 1}, "A": {"a": 1}, "B": {"b": 1}}

    def finish_and_visits(homes):
        figures = solve(warehouse(stock, {"O": {"a": 1, "b": 1}}, homes=homes), method).figures
        return figures["last_pick_period"], figures["visits"]

    assert finish_and_visits({"far": (0, -40)}) == (1, 2)
    assert finish_and_visits({}) == (1, 1)


def test_an_order_that_can_never_be_picked_does_not_stop_an_early_finish():
    result = solve(full_visits(5, periods=100, homes={"4": (0, -1e5)}), "anneal", effort=4)
    assert result.objective == 20
    assert result.figures["last_pick_period"] == 4
