import json
import math
from collections import Counter, defaultdict
from dataclasses import replace
from itertools import pairwise
from pathlib import Path

import pandas as pd
import pytest

import lto
from lto.problems.geometry import Point
from lto.problems.pods.floor.streets import Streets
from lto.problems.pods.instance import Station
from lto.problems.pods.paths.outcome import route
from lto.problems.pods.plan import Move, Plan
from tests.problems.pods.builders import (
    TWO_STATIONS,
    plan,
    random_warehouse,
    solve,
    trip,
    warehouse,
)


def with_settings(instance, **settings):
    return replace(instance, warehouse=replace(instance.warehouse, **settings))


def paths_of(routing):
    paths = defaultdict(list)
    for point in routing.waypoints:
        paths[Move(*point[:4])].append(point)
    return paths


def two_at_once(**settings):
    """Both pods leave the station in period 2, across its intersection."""
    stock, orders = {"P": {"a": 2}, "Q": {"b": 2}}, {"A": {"a": 1}, "B": {"a": 1, "b": 2}}
    picks = [("A", "a", "P", "W", 2, 1), ("B", "a", "P", "W", 2, 1), ("B", "b", "Q", "W", 2, 2)]
    moves = trip("P", 1, ("W", 2)) + trip("Q", 1, ("W", 2))
    instance = warehouse(stock, orders, streets_y_m=(0, 20), **settings)
    return replace(instance, stations={"W": Station(0, 20, 1)}), plan(moves, picks)


def test_a_visit_that_finds_the_exit_taken_waits_a_period():
    routing = route(*two_at_once(intersection_capacity=1.9))
    assert [visit.period for visit in routing.visits] == [2, 3]
    assert (routing.figures["throughput"], routing.figures["mean_delay_s"]) == (4, 15)


def test_an_order_that_is_late_for_the_horizon_does_not_count():
    figures = route(*two_at_once(intersection_capacity=1, periods=2)).figures
    assert [figures[key] for key in ("planned_throughput", "units_picked", "throughput")] == [
        4,
        2,
        1,
    ]
    assert figures["utilization"] == 0.25


def test_streets_that_take_no_whole_pod_leave_every_visit_unrouted():
    routing = route(*two_at_once(intersection_capacity=0.5))
    assert (routing.figures["throughput"], routing.figures["unrouted_visits"]) == (0, 2)
    assert routing.waypoints == []


def test_an_earlier_drive_makes_way_for_one_without_a_choice():
    # P may turn at either of two corners. Q has to cross one of them, in the same slot.
    stations = {"W": Station(10, 10, 1), "V": Station(20, 0, 1), "U": Station(0, 20, 1)}
    for home, station, left in (((10, 0), "V", (0, 10)), ((0, 10), "U", (10, 0))):
        instance = warehouse(
            {"P": {}, "Q": {}},
            {},
            stations,
            {"Q": home},
            streets_x_m=(0, 10, 20),
            streets_y_m=(0, 10, 20),
            traffic_slot_s=30,
            intersection_capacity=1,
        )
        routing = route(instance, plan(trip("P", 0, ("W", 1)) + trip("Q", 0, (station, 1))))
        assert routing.figures["max_delay_s"] == 0
        path = paths_of(routing)[Move("P", "home", "W", 0)]
        assert [point[4:] for point in path] == [(0, 0, 0), (*left, 10), (10, 10, 20)]


def test_a_delay_follows_a_pod_to_its_next_station():
    instance = warehouse(
        {"P": {}, "Q": {}}, {}, TWO_STATIONS, intersection_capacity=1, traffic_slot_s=5
    )
    moves = trip("P", 0, ("W", 2)) + trip("Q", 1, ("W", 2), ("V", 3))
    assert [visit.period for visit in route(instance, plan(moves)).visits] == [2, 3, 4]


@pytest.mark.parametrize("seed", range(40))
def test_a_blind_plan_is_driven_within_every_limit(seed):
    instance = random_warehouse(seed, pods=16, orders=30, periods=12)
    house, streets = instance.warehouse, Streets(instance.warehouse)
    blind = with_settings(instance, intersection_capacity=None)
    planned = solve(blind, "anneal").plan
    assert route(blind, planned).figures["max_delay_s"] == 0
    routing = route(instance, planned)
    assert routing.figures["unrouted_visits"] == 0

    for move, path in paths_of(routing).items():
        corners = [Point(point.x_m, point.y_m) for point in path]
        ends = [streets.position(streets.nearest(end)) for end in move.ends(instance)]
        assert [corners[0], corners[-1]] == ends
        steps = [abs(streets.nearest(a) - streets.nearest(b)) for a, b in pairwise(corners)]
        assert set(steps) <= {1, streets.rows}
        driven = [abs(x - ends[0].x_m) + abs(y - ends[0].y_m) for x, y in corners]
        assert driven == sorted(set(driven))
        clock = [move.period * house.period_s + metres / house.speed_m_s for metres in driven]
        assert [point.seconds for point in path] == pytest.approx(clock)
    slots = (
        (*p[4:6], math.floor(p.seconds / house.traffic_slot_s + 1e-6)) for p in routing.waypoints
    )
    assert max(Counter(slots).values(), default=0) <= (house.intersection_capacity or math.inf)

    made = {(visit.pod, visit.planned_period): visit.period for visit in routing.visits}
    assert all(period >= planned_period for (_, planned_period), period in made.items())
    picks = tuple(pick._replace(period=made[pick.pod, pick.period]) for pick in planned.picks)
    faults = lto.check(with_settings(blind, periods=500), Plan(tuple(paths_of(routing)), picks))
    hops = any("home" not in move[1:3] for move in planned.moves)
    excused = ("orders are open", "pods wait") if hops else ("orders are open",)
    assert [fault for fault in faults if not any(words in fault.detail for words in excused)] == []


def test_the_command_routes_a_plan_that_breaks_only_the_rule_on_traffic(command):
    instance, _ = two_at_once(intersection_capacity=1, periods=1)
    lto.write_instance(instance, "real")
    lto.write_plan(solve(with_settings(instance, intersection_capacity=None), "anneal"), "plan")
    assert command("check", "real", "plan")[0] == 1
    status, printed = command("route", "real", "plan", "track=false")
    assert (status, "of the 4 planned" in printed) == (0, True)
    assert json.loads(Path("routes/summary.json").read_text())["units_picked"] == 2
    assert sorted(pd.read_csv("routes/visits.csv")["period"]) == [1, 2]
    assert len(pd.read_csv("routes/paths.csv")) == 8

    assert command("route", "real", "plan", "out=plan", "track=false")[0] == 2
    lto.write_instance(with_settings(instance, robots=1), "real")
    status, printed = command("route", "real", "plan", "track=false")
    assert (status, "rule 7" in printed, "rule 6" in printed) == (1, True, False)
