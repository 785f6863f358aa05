import json
import math
from collections import Counter, defaultdict
from itertools import pairwise
from pathlib import Path

import pandas as pd
import pytest

import lto
from lto.problems.geometry import Point
from lto.problems.pods.floor.streets import Streets
from lto.problems.pods.instance import HOME, TOLERANCE, Station
from lto.problems.pods.paths.outcome import route
from lto.problems.pods.plan import Move
from tests.problems.pods.builders import (
    TWO_STATIONS,
    plan,
    random_warehouse,
    solve,
    trip,
    warehouse,
    with_settings,
)

# Both pods leave the station in period 2, across its intersection.
TWO_AT_ONCE = plan(
    moves=trip("P", 1, ("W", 2)) + trip("Q", 1, ("W", 2)),
    picks=[("A", "a", "P", "W", 2, 1), ("B", "a", "P", "W", 2, 1), ("B", "b", "Q", "W", 2, 2)],
)


def two_pods(**settings):
    return warehouse(
        inventory={"P": {"a": 2}, "Q": {"b": 2}},
        orders={"A": {"a": 1}, "B": {"a": 1, "b": 2}},
        stations={"W": Station(0, 20, 1)},
        streets_y_m=(0, 20),
        **settings,
    )


def paths_of(driven):
    """By move, as it was driven: its waypoints."""
    paths = defaultdict(list)
    for point in driven.waypoints:
        paths[Move(point.pod, point.origin, point.target, point.period)].append(point)
    return paths


def test_a_visit_that_finds_the_exit_taken_waits_a_period():
    driven = route(two_pods(intersection_capacity=1.9), TWO_AT_ONCE)
    assert [visit.period for visit in driven.visits] == [2, 3]
    assert driven.figures["throughput"] == 4
    assert driven.figures["mean_delay_s"] == 15


def test_an_order_that_is_late_for_the_horizon_does_not_count():
    figures = route(two_pods(intersection_capacity=1, periods=2), TWO_AT_ONCE).figures
    assert figures["planned_throughput"] == 4
    assert figures["units_picked"] == 2
    assert figures["throughput"] == 1
    assert figures["utilization"] == 0.25


def test_streets_that_take_no_whole_pod_leave_every_visit_unrouted():
    driven = route(two_pods(intersection_capacity=0.5), TWO_AT_ONCE)
    assert driven.figures["throughput"] == 0
    assert driven.figures["unrouted_visits"] == 2
    assert driven.waypoints == []


@pytest.mark.parametrize(
    ("home_of_q", "station_of_q", "turn_of_p"), [((10, 0), "V", (0, 10)), ((0, 10), "U", (10, 0))]
)
def test_an_earlier_drive_makes_way_for_one_without_a_choice(home_of_q, station_of_q, turn_of_p):
    # P may turn at either of two intersections. Q has to cross one of them, in the same slot.
    instance = warehouse(
        inventory={"P": {}, "Q": {}},
        orders={},
        stations={"W": Station(10, 10, 1), "V": Station(20, 0, 1), "U": Station(0, 20, 1)},
        homes={"Q": home_of_q},
        streets_x_m=(0, 10, 20),
        streets_y_m=(0, 10, 20),
        traffic_slot_s=30,
        intersection_capacity=1,
    )
    driven = route(instance, plan(trip("P", 0, ("W", 1)) + trip("Q", 0, (station_of_q, 1))))
    assert driven.figures["max_delay_s"] == 0
    path = paths_of(driven)[Move("P", HOME, "W", 0)]
    assert [(point.x_m, point.y_m) for point in path] == [(0, 0), turn_of_p, (10, 10)]
    assert [point.seconds for point in path] == [0, 10, 20]


def test_a_delay_follows_a_pod_to_its_next_station():
    instance = warehouse(
        {"P": {}, "Q": {}}, {}, TWO_STATIONS, intersection_capacity=1, traffic_slot_s=5
    )
    moves = trip("P", 0, ("W", 2)) + trip("Q", 1, ("W", 2), ("V", 3))
    assert [visit.period for visit in route(instance, plan(moves)).visits] == [2, 3, 4]


def assert_is_a_shortest_path_on_time(instance, move, path):
    settings = instance.warehouse
    streets = Streets(settings)
    points = [Point(point.x_m, point.y_m) for point in path]
    origin, target = (streets.position(streets.nearest(end)) for end in move.ends(instance))
    assert points[0] == origin
    assert points[-1] == target

    for here, there in pairwise(points):
        assert abs(streets.nearest(here) - streets.nearest(there)) in (1, streets.rows)
    driven_m = [abs(x - origin.x_m) + abs(y - origin.y_m) for x, y in points]
    assert driven_m == sorted(set(driven_m))

    departure_s = move.period * settings.period_s
    expected_s = [departure_s + metres / settings.speed_m_s for metres in driven_m]
    assert [point.seconds for point in path] == pytest.approx(expected_s)


def assert_no_intersection_is_crowded(settings, waypoints):
    pods = Counter()
    for point in waypoints:
        slot = math.floor(point.seconds / settings.traffic_slot_s + TOLERANCE)
        pods[point.x_m, point.y_m, slot] += 1
    assert max(pods.values(), default=0) <= (settings.intersection_capacity or math.inf)


def assert_the_delayed_plan_keeps_the_other_rules(blind, planned, driven):
    made_in = {}
    for visit in driven.visits:
        assert visit.period >= visit.planned_period
        made_in[visit.pod, visit.planned_period] = visit.period
    picks = [pick._replace(period=made_in[pick.pod, pick.period]) for pick in planned.picks]

    # A delay may keep an order open, and a pod that has hopped has nowhere else to wait.
    excused = ["orders are open"]
    if any(HOME not in (move.origin, move.target) for move in planned.moves):
        excused.append("pods wait")
    for fault in lto.check(with_settings(blind, periods=500), plan(paths_of(driven), picks)):
        assert any(words in fault.detail for words in excused), fault


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(40))
def test_a_plan_that_is_blind_to_traffic_is_driven_within_every_limit(seed):
    instance = random_warehouse(seed, pods=16, orders=30, periods=12)
    blind = with_settings(instance, intersection_capacity=None)
    planned = solve(blind, "anneal").plan
    assert route(blind, planned).figures["max_delay_s"] == 0

    driven = route(instance, planned)
    assert driven.figures["unrouted_visits"] == 0
    for move, path in paths_of(driven).items():
        assert_is_a_shortest_path_on_time(instance, move, path)
    assert_no_intersection_is_crowded(instance.warehouse, driven.waypoints)
    assert_the_delayed_plan_keeps_the_other_rules(blind, planned, driven)


def test_the_command_routes_a_plan_that_breaks_only_the_rule_on_traffic(command):
    instance = two_pods(intersection_capacity=1, periods=1)
    lto.write_instance(instance, "real")
    lto.write_plan(solve(with_settings(instance, intersection_capacity=None), "anneal"), "plan")
    status, _ = command("check", "real", "plan")
    assert status == 1

    status, printed = command("route", "real", "plan", "track=false")
    assert status == 0
    assert "of the 4 planned" in printed
    assert json.loads(Path("routes/summary.json").read_text())["units_picked"] == 2
    assert sorted(pd.read_csv("routes/visits.csv")["period"]) == [1, 2]
    assert len(pd.read_csv("routes/paths.csv")) == 8

    status, _ = command("route", "real", "plan", "out=plan", "track=false")
    assert status == 2

    lto.write_instance(with_settings(instance, robots=1), "real")
    status, printed = command("route", "real", "plan", "track=false")
    assert status == 1
    assert "rule 7" in printed
    assert "rule 6" not in printed
