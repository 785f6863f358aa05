import lto
from tests.problems.energy.builders import corridor, solve


def test_waiting_brings_like_orders_together():
    instance = corridor(slots=[1, 1], pods=["a", "b"], waves=[["a", "b"], ["b", "a"]])
    result = solve(instance, "wait-and-see")

    assert result.objective == 9.6
    assert result.bound is None
    assert result.figures["waves_waited"] == 1
    assert solve(instance, "oracle").objective == 19.2


def test_the_waves_stay_as_they_came_if_the_rest_of_the_backlog_has_no_picking():
    # The orders for "a" are the cheapest to pick first. The one pod with "b" can't then supply both
    # of the others, which need a station each.
    instance = corridor(
        slots=[1, 1, 90],
        pods=["a", "a", "b"],
        waves=[["a", "b"], ["a", "b"]],
        stations=[0, 2],
        capacity=1,
    )
    plan = solve(instance, "wait-and-see").plan

    order_waves = {assignment.order: assignment.wave for assignment in plan.assignments}
    assert order_waves == {"O1": 2, "O2": 2, "O3": 3, "O4": 3}
    assert lto.check(instance, plan) == []
