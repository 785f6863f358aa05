import importlib.util
import random
from collections import Counter
from dataclasses import replace

import pytest

import lto
from lto.problems.pods.instance import Station, Terms
from lto.problems.pods.plan import Move, Pick
from lto.problems.pods.tables import write_plan
from tests.problems.pods.builders import (
    TWO_STATIONS,
    plan,
    random_warehouse,
    trip,
    warehouse,
    with_settings,
)

STOCK = {"P": {"a": 9, "b": 1}, "Q": {"a": 1, "c": 2}, "R": {"c": 1}}
ORDERS = {
    "one": {"a": 1},
    "ab": {"a": 1, "b": 1},
    "ac": {"a": 1, "c": 1},
    "cc": {"c": 3},
    "five": {"a": 5},
}
# Trips to station W, named by their pod and the period of their visit.
P1 = trip("P", 0, ("W", 1))
Q2 = trip("Q", 1, ("W", 2))
R2 = trip("R", 1, ("W", 2))


def broken(moves, picks=(), stations=TWO_STATIONS, **settings):
    """The rule and the place of each fault."""
    instance = warehouse(STOCK, ORDERS, stations, **settings)
    return [(fault.rule, fault.place) for fault in lto.check(instance, plan(moves, picks))]


def test_pods_may_wait_make_several_stops_and_go_again():
    moves = trip("P", 0, ("W", 2), ("V", 3)) + trip("P", 4, ("W", 5))
    assert broken(moves, periods=5) == []


@pytest.mark.parametrize(
    ("moves", "place"),
    [
        (P1[:1], "pod P"),
        (P1[1:], "pod P, period 1"),
        (trip("P", 1, ("W", 2), ("W", 3)), "pod P, period 2"),
        ([Move("P", "home", "home", 1)], "pod P, period 1"),
        ([Move("X", "home", "W", 1)], "pod X, period 1"),
        ([Move("P", "home", "X", 1)], "pod P, period 1"),
        ([Move("P", "home", "W", -1)], "pod P, period -1"),
        ([Move("P", "home", "W", 10**9)], "pod P, period 1000000000"),
    ],
)
def test_impossible_moves_break_rule_1(moves, place):
    assert broken(moves) == [(1, place)]


def test_travel_time_is_rounded_up_with_a_tolerance():
    assert broken(P1, homes={"P": (20.00001, 0)}) == []
    assert broken(P1, homes={"P": (20.1, 0)}) == [(1, "pod P, period 1")]


def test_a_line_may_be_split_over_pods():
    assert broken(Q2 + R2, [("cc", "c", "Q", "W", 2, 2), ("cc", "c", "R", "W", 2, 1)]) == []


@pytest.mark.parametrize(
    ("pick", "place"),
    [
        (("one", "a", "Q", "W", 1, 1), "station W, period 1"),
        (("one", "a", "Q", "V", 2, 1), "station V, period 2"),
        (("cc", "c", "Q", "W", 2, 3), "pod Q, SKU c"),
        (("one", "a", "Q", "W", 2, 0), "order one, period 2"),
        (("one", "a", "Q", "W", 0, 1), "order one, period 0"),
        (("none", "a", "Q", "W", 2, 1), "order none, period 2"),
    ],
)
def test_impossible_picks_break_rule_2(pick, place):
    assert broken(Q2, [pick]) == [(2, place)]


def test_rule_3_wants_whole_orders_at_one_station():
    a = ("ab", "a", "P", "W", 1, 1)
    assert broken(P1, [a, ("ab", "b", "P", "W", 1, 1)]) == []
    assert broken(P1, [a]) == [(3, "order ab, SKU b")]
    assert broken(P1, [("one", "a", "P", "W", 1, 1)] * 2) == [(3, "order one, SKU a")]
    both = trip("P", 0, ("W", 1), ("V", 2))
    assert broken(both, [a, ("ab", "b", "P", "V", 2, 1)]) == [(3, "order ab")]


def test_rule_3_wants_no_pick_before_the_release():
    early = plan(P1, [Pick("one", "a", "P", "W", period=1, quantity=1)])

    def faults(release_period):
        terms = {"one": Terms(release_period=release_period)}
        return lto.check(replace(warehouse(STOCK, ORDERS), terms=terms), early)

    assert faults(release_period=1) == []
    (fault,) = faults(release_period=2)
    assert (fault.rule, fault.place) == (3, "order one")


def test_rule_4_counts_units_and_visits():
    five = [("five", "a", "P", "W", 1, 5)]
    assert broken(P1, five) == []
    assert broken(P1 + trip("Q", 0, ("W", 1)), five) == [(4, "station W, period 1")]
    assert broken(P1 + trip("Q", 0, ("W", 2)), five) == []


def test_rule_5_frees_a_place_in_the_period_of_the_last_pick():
    moves = P1 + Q2 + trip("R", 2, ("W", 3))
    ac = [("ac", "a", "P", "W", 1, 1), ("ac", "c", "R", "W", 3, 1)]
    ab = [("ab", "b", "P", "W", 1, 1), ("ab", "a", "Q", "W", 2, 1)]
    cc = [("cc", "c", "Q", "W", 2, 2), ("cc", "c", "R", "W", 3, 1)]
    assert broken(moves, ab + cc) == []
    assert broken(moves, ab + ac) == [(5, "station W, period 1")]


def test_rule_6_adds_the_shares_of_paths():
    # To V, a pod from (0, 0) crosses (0, 10) on half of its paths, in the slot of one bound for W.
    moves = trip("P", 0, ("V", 1)) + trip("Q", 0, ("W", 2))
    homes = {"Q": (0, 10)}
    assert broken(moves, homes=homes, intersection_capacity=1.5) == []
    assert broken(moves, homes=homes, intersection_capacity=1.4) == [
        (6, "intersection (0, 10), slot 0")
    ]


def test_rule_7_counts_a_robot_through_the_period_of_return():
    assert broken(P1 + trip("Q", 3, ("W", 4)), robots=1) == []
    assert broken(P1 + trip("P", 2, ("W", 3)), robots=1) == []
    assert broken(P1 + trip("Q", 2, ("W", 3)), robots=1) == [(7, "period 2")]


def test_rule_7_limits_the_queue():
    stations = {"W": Station(0, 10, 1, queue_places=1)}
    early = trip("P", 0, ("W", 2))
    assert broken(early + trip("Q", 1, ("W", 3)), stations=stations) == []
    assert broken(early + trip("Q", 0, ("W", 3)), stations=stations) == [(7, "station W, period 1")]


def spoiled(rng, instance, valid):
    """An instance and a plan, after one random change that may well break a rule."""
    moves = list(valid.moves)
    picks = list(valid.picks)
    rows = rng.choice((moves, picks))
    at = rng.randrange(len(rows))
    row = rows[at]

    match rng.choice(("period", "pod", "drop", "repeat", "limits")):
        case "period":
            rows[at] = row._replace(period=row.period + rng.choice((-1, 1)))
        case "pod":
            rows[at] = row._replace(pod=rng.choice(list(instance.pods)))
        case "drop":
            del rows[at]
        case "repeat":
            rows.insert(at, row)
        case "limits":
            limit = rng.choice(({"robots": 2}, {"intersection_capacity": 1.5}, {"pod_s": 7}))
            instance = with_settings(instance, **limit)
    return instance, plan(moves, picks)


@pytest.fixture
def referee(shared):
    spec = importlib.util.spec_from_file_location("referee", shared / "referee.py")
    module = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(module)
    return module


@pytest.mark.slow
def test_the_check_agrees_with_the_referee(referee, tmp_path):
    rng = random.Random(0)
    verdicts = Counter()
    for seed in range(40):
        instance = random_warehouse(seed)
        valid = lto.solve(instance, method="anneal", iterations=300, workers=1).plan
        cases = [(instance, valid)]
        if valid.picks:
            cases += [spoiled(rng, instance, valid) for _ in range(8)]

        for judged, candidate in cases:
            lto.write_instance(judged, "instance")
            write_plan(instance, candidate, tmp_path)
            is_valid = referee.judge("instance", tmp_path)["valid"]
            assert is_valid == (not lto.check(judged, candidate))
            verdicts[is_valid] += 1
    assert min(verdicts[True], verdicts[False]) > 50
