"""Two changes to one plan, of which each is valid on its own."""

from dataclasses import replace

import pytest

import lto
from lto.problems.pods.instance import Station, Terms
from lto.problems.pods.lsns.merging import merge
from tests.problems.pods.builders import trip, warehouse
from tests.problems.pods.lsns.builders import changed, plan_of, solution_of

STOCK = {"P": {"a": 9}, "Q": {"a": 9}, "R": {"a": 9}, "S": {"a": 9}}
ORDERS = {"two": {"a": 2}, "three": {"a": 3}}


def floor(stock=STOCK, open_orders=2, queue_places=None, **settings):
    stations = {"W": Station(0, 10, open_orders, queue_places)}
    return warehouse(stock, ORDERS, stations, periods=8, **settings)


def visit(order, pod, period, units, wait=0):
    """The moves and picks of a trip for one pick."""
    return trip(pod, period - 1 - wait, ("W", period)), [(order, "a", pod, "W", period, units)]


def both(first, second):
    return first[0] + second[0], first[1] + second[1]


def assert_the_better_is_kept(instance, base, worse, better):
    assert lto.check(instance, plan_of(worse)) == lto.check(instance, plan_of(better)) == []
    assert merge(worse, base, better) is better
    assert merge(better, base, worse) is better


def test_changes_that_go_together_are_both_kept():
    base = solution_of(floor())
    two = visit("two", "P", 1, 2)
    three = visit("three", "Q", 2, 3)
    merged = merge(changed(base, *two), base, changed(base, *three))
    assert plan_of(merged) == plan_of(changed(base, *both(two, three)))
    assert merged.units[0, :3].tolist() == [0, 2, 3]


def test_a_repair_that_changed_nothing_leaves_the_plan_as_it_is():
    base = solution_of(floor(), *visit("two", "P", 1, 2))
    current = changed(base, at_home=["P"], unserved=["two"])
    assert merge(current, base, base) is current


LIMITS = {
    "work": (floor(), floor(pick_s=1), visit("two", "P", 1, 2), visit("three", "Q", 1, 3)),
    "open orders": (
        floor(open_orders=1),
        floor(),
        both(visit("two", "P", 1, 1), visit("two", "Q", 3, 1)),
        both(visit("three", "R", 2, 1), visit("three", "S", 4, 2)),
    ),
    "queue": (
        floor(queue_places=1),
        floor(queue_places=2),
        visit("two", "P", 2, 2, wait=1),
        visit("three", "Q", 3, 3, wait=2),
    ),
    "robots": (
        floor(robots=1),
        floor(robots=2),
        visit("two", "P", 1, 2),
        visit("three", "Q", 2, 3),
    ),
    "traffic": (
        floor(intersection_capacity=1),
        floor(intersection_capacity=2),
        visit("two", "P", 1, 2),
        visit("three", "Q", 2, 3),
    ),
}


@pytest.mark.parametrize(("tight", "ample", "two", "three"), LIMITS.values(), ids=LIMITS)
def test_changes_conflict_if_they_break_a_limit_together(tight, ample, two, three):
    base = solution_of(tight)
    assert_the_better_is_kept(tight, base, changed(base, *two), changed(base, *three))
    base = solution_of(ample)
    assert merge(changed(base, *two), base, changed(base, *three)).throughput == 5


def test_changes_to_one_pod_conflict():
    base = solution_of(floor())
    two = changed(base, *visit("two", "P", 1, 2))
    assert_the_better_is_kept(floor(), base, two, changed(base, *visit("three", "P", 5, 3)))


def test_of_two_equal_changes_to_one_order_the_first_stays():
    base = solution_of(floor())
    first = changed(base, *visit("two", "P", 1, 2))
    assert merge(first, base, changed(base, *visit("two", "Q", 2, 2))) is first


def test_the_better_is_the_one_with_more_urgent_units():
    instance = replace(floor(), terms={"two": Terms(priority=1)})
    base = solution_of(instance)
    two = changed(base, *visit("two", "P", 1, 2))
    assert_the_better_is_kept(instance, base, changed(base, *visit("three", "Q", 1, 3)), two)


def test_changes_conflict_if_they_take_the_same_stock():
    stock = {"P": {"a": 4, "b": 1}}
    instance = warehouse(stock, ORDERS | {"B": {"b": 1}}, pick_s=1)
    base = solution_of(instance, trip("P", 0, ("W", 1)), [("B", "b", "P", "W", 1, 1)])
    two = changed(base, picks=[("two", "a", "P", "W", 1, 2)])
    three = changed(base, picks=[("three", "a", "P", "W", 1, 3)])
    assert_the_better_is_kept(instance, base, two, three)


def test_changes_conflict_if_one_picks_from_a_visit_that_the_other_drops():
    base = solution_of(floor(), *visit("two", "P", 1, 2))
    moved = changed(base, *visit("two", "Q", 3, 2), at_home=["P"])
    joined = changed(base, picks=[("three", "a", "P", "W", 1, 3)])
    assert_the_better_is_kept(floor(), base, moved, joined)


def test_changes_conflict_if_they_leave_a_visit_without_a_pick():
    moves, picks = visit("two", "P", 1, 2)
    base = solution_of(floor(), moves, [*picks, ("three", "a", "P", "W", 1, 3)])
    first = changed(base, *visit("two", "Q", 3, 2))
    assert merge(first, base, changed(base, *visit("three", "R", 5, 3))) is first


def test_changes_conflict_if_they_take_the_same_spare_place():
    instance = floor(homes={"S": (10, 0)}, flexible_storage=True, spare_places=1)
    base = solution_of(instance)

    def stored_beside_s(moves, picks):
        return changed(base, [moves[0], moves[1]._replace(target="home:S")], picks)

    two = stored_beside_s(*visit("two", "P", 1, 2))
    assert_the_better_is_kept(instance, base, two, stored_beside_s(*visit("three", "Q", 2, 3)))
