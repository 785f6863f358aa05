import importlib.util
import random
from collections import Counter
from dataclasses import replace
from itertools import permutations

import pytest

import lto
from lto.problems.geometry import Point
from lto.problems.pods.floor.streets import Streets
from lto.problems.pods.instance import Station
from lto.problems.pods.plan import Move
from lto.problems.pods.tables import write_plan
from tests.problems.pods.builders import TWO_STATIONS, plan, random_warehouse, trip, warehouse

STOCK = {"P": {"a": 9, "b": 1}, "Q": {"a": 1, "c": 2}, "R": {"c": 1}}
ORDERS = {"one": {"a": 1}, "ab": {"a": 1, "b": 1}, "ac": {"a": 1, "c": 1}, "cc": {"c": 3}}
ORDERS |= {"five": {"a": 5}}
P1, Q2, R2 = trip("P", 0, ("W", 1)), trip("Q", 1, ("W", 2)), trip("R", 1, ("W", 2))


def broken(moves, picks=(), stations=TWO_STATIONS, **settings):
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


def test_shares_match_a_count_of_every_shortest_path():
    grid = (0, 10, 20, 30)
    streets = Streets(warehouse({}, {}, streets_x_m=grid, streets_y_m=grid).warehouse)
    paths = set(permutations([4, 4, 4, 1, 1, 1]))
    crossed = Counter(sum(path[:steps]) for path in paths for steps in range(7))
    cells, shares = streets.crossings(0, 15, 0)
    corners = cells % streets.corners
    assert dict(zip(corners, shares, strict=True)) == {c: n / 20 for c, n in crossed.items()}
    assert streets.nearest(Point(5, 25)) == 2


def _spoiled(rng, valid, instance):
    moves, picks = list(valid.moves), list(valid.picks)
    rows = rng.choice((moves, picks))
    at = rng.randrange(len(rows))
    change = rng.choice(("period", "pod", "drop", "repeat", "limits"))
    if change == "period":
        rows[at] = rows[at]._replace(period=rows[at].period + rng.choice((-1, 1)))
    elif change == "pod":
        rows[at] = rows[at]._replace(pod=rng.choice(list(instance.pods)))
    elif change == "limits":
        limit = rng.choice(({"robots": 2}, {"intersection_capacity": 1.5}, {"pod_s": 7}))
        instance = replace(instance, warehouse=replace(instance.warehouse, **limit))
    else:
        rows[at : at + 1] = [rows[at]] * (2 if change == "repeat" else 0)
    return instance, plan(moves, picks)


def test_the_check_agrees_with_the_referee(shared, tmp_path):
    spec = importlib.util.spec_from_file_location("referee", shared / "referee.py")
    referee = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(referee)
    rng, verdicts = random.Random(0), Counter()
    for seed in range(40):
        instance = random_warehouse(seed)
        valid = lto.solve(instance, method="anneal", iterations=300, workers=1).plan
        cases = [_spoiled(rng, valid, instance) for _ in range(8 if valid.picks else 0)]
        for judged, candidate in [(instance, valid), *cases]:
            lto.write_instance(judged, "instance")
            write_plan(instance, candidate, tmp_path)
            verdict = referee.judge("instance", tmp_path)["valid"]
            assert verdict == (not lto.check(judged, candidate))
            verdicts[verdict] += 1
    assert min(verdicts[True], verdicts[False]) > 50
