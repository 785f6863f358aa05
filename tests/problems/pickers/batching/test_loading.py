import pytest

import lto
from tests.problems.pickers.builders import aisle, solve


@pytest.mark.parametrize(
    ("orders", "settings", "message"),
    [
        (["A"] * 3, {"robot_orders": 1}, "must carry 3 orders, and hold 2; with a batch_period_s"),
        (["AA"] * 3, {"robot_kg": 3}, "there is no way to fit the orders"),
    ],
)
def test_orders_that_do_not_fit_on_the_robots_are_refused(orders, settings, message):
    instance = aisle([(1, "A" * 9)], orders, robots=(0, 0), **settings)
    with pytest.raises(lto.InputError, match=message):
        solve(instance, "anneal")


def test_a_fit_is_found_where_the_greedy_rules_fail():
    orders = ["AAA", "AAA", "AA", "AA", "AA"]
    instance = aisle([(1, "A" * 12)], orders, robots=(0, 0), robot_kg=6)
    assert solve(instance, "nearest").objective == 22
