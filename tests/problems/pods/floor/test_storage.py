"""What the check makes of flexible storage."""

import pytest

import lto
from lto.problems.geometry import Point
from lto.problems.pods.plan import Move
from tests.problems.pods.builders import plan, trip
from tests.problems.pods.floor.builders import errand, four_pods

AT_HOME_OF_R = "location (10, 0), period"


def broken(moves, **settings):
    return [(fault.rule, fault.place) for fault in lto.check(four_pods(**settings), plan(moves))]


def test_a_pod_leaves_from_where_it_is_stored():
    there = errand("P", "home", 0, 1, "home:R")
    assert broken(there + errand("P", "home:R", 2, 3, "home"), spare_places=1) == []
    assert broken(there + trip("P", 2, ("W", 3)), spare_places=1) == [(1, "pod P, period 2")]


def test_any_of_its_pods_names_a_location():
    assert broken(errand("P", "home:Q", 0, 1, "home:P") + trip("P", 2, ("W", 3))) == []


@pytest.mark.parametrize(
    ("moves", "detail"),
    [
        ([Move("P", "home", "home:R", 1)], "moves from storage to storage"),
        ([Move("P", "home", "W", 1)], "ends at W, not in storage"),
        ([Move("P", "home:X", "W", 1)], "home:X is the home of no pod"),
        (errand("P", "home", 0, 1, "home:F") + errand("P", "home:F", 2, 4, "home"), "arrives"),
    ],
)
def test_impossible_moves_break_rule_1(moves, detail):
    (fault,) = lto.check(four_pods(spare_places=1), plan(moves))
    assert fault.rule == 1
    assert detail in fault.detail


def test_with_fixed_storage_another_home_is_an_unknown_station():
    faults = lto.check(four_pods(flexible_storage=False), plan([Move("P", "home:R", "W", 0)]))
    assert [fault.detail for fault in faults] == ["there is no station home:R"]


def test_a_location_holds_its_own_pods_and_the_spare_places():
    one = errand("P", "home", 0, 1, "home:R")
    another = errand("Q", "home", 0, 1, "home:R")
    assert broken(one) == [(8, f"{AT_HOME_OF_R} 2")]
    assert broken(one, spare_places=1) == []
    assert broken(one + another, spare_places=1) == [(8, f"{AT_HOME_OF_R} 2")]


def test_a_place_is_free_from_the_period_in_which_its_pod_leaves():
    one = errand("P", "home", 0, 1, "home:R")
    assert broken(one + errand("R", "home", 2, 3, "home:P")) == []
    assert broken(one + errand("R", "home", 3, 4, "home:P")) == [(8, f"{AT_HOME_OF_R} 2")]


def test_storage_is_counted_after_the_last_period_too():
    moves = errand("P", "home", 0, 1, "home:R") + trip("R", 2, ("W", 6))
    assert broken(moves) == [(8, f"{AT_HOME_OF_R} 7")]


def test_traffic_and_fleet_follow_the_true_way():
    # At 1 m/s, both pods get to the intersection at (10, 0) in slot 3, or only R does.
    def moves(target):
        return errand("P", "home", 0, 1, target) + errand("R", "home", 0, 1, "home")

    assert (6, "intersection (10, 0), slot 3") not in broken(moves("home"), intersection_capacity=1)
    crowded = broken(moves("home:R"), intersection_capacity=1, spare_places=1)
    assert (6, "intersection (10, 0), slot 3") in crowded
    far = errand("P", "home", 0, 1, "home:F") + trip("Q", 3, ("W", 4))
    assert broken(far, robots=1, spare_places=1) == [(7, "period 3")]


def test_a_move_knows_its_true_ends():
    move = Move("P", "home:F", "V", 0)
    assert move.ends(four_pods()) == (Point(0, -30), Point(10, 10))
    assert move.metres(four_pods()) == 50
