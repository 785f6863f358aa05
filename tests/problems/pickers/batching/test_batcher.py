from dataclasses import replace

import pytest

import lto
from lto.problems.pickers.instance import Site
from tests.problems.pickers.builders import aisle, solve


def test_a_batch_takes_what_the_robots_can_carry_and_the_stock_runs_down():
    instance = aisle([(1, "AAA"), (9, "AAAAAAA")], ["AA"] * 5, robot_kg=4, batch_period_s=60)
    plan = solve(instance, "anneal").plan
    assert [assignment.batch for assignment in plan.assignments] == [1, 1, 2, 2, 3]
    assert sum(pick.quantity for pick in plan.picks if pick.rack == "K1") == 3


@pytest.mark.parametrize(
    ("orders", "settings", "message"),
    [
        (["A" * 10], {}, "want 10 of 'A', and the racks .* hold 9"),
        (["AAA"], {"robot_kg": 2}, "order 'O1' has 3 kg"),
        (["AAA"], {"robot_dm3": 5}, "order 'O1' has 6 dm3"),
    ],
)
def test_orders_that_no_batch_could_fill_are_refused(orders, settings, message):
    instance = aisle([(1, "A" * 9)], orders, robots=(0, 0), **settings)
    with pytest.raises(lto.InputError, match=message):
        solve(instance, "anneal")


def test_a_rack_outside_every_zone_has_no_stock():
    instance = replace(aisle([(1, "A")], ["A"]), pickers={"P": Site(0, 0, zone="cold")})
    with pytest.raises(lto.InputError, match="the racks that pickers may serve hold 0"):
        solve(instance, "nearest")
