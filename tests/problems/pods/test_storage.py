"""Flexible storage: its files, its rules, and what the methods make of it."""

import math
from dataclasses import replace

import pytest

import lto
from lto.problems.geometry import Point
from lto.problems.pods.floor.reparking import repark
from lto.problems.pods.indexed import IndexedInstance
from lto.problems.pods.instance import Station
from lto.problems.pods.plan import Move
from lto.problems.pods.problem import PROBLEM
from tests.problems.pods.builders import (
    TWO_STATIONS,
    plan,
    random_warehouse,
    solve,
    trip,
    warehouse,
)

# P and Q share a location. Every move takes one period, but those between a station and F two.
HOMES = {"P": (0, 0), "Q": (0, 0), "R": (10, 0), "F": (0, -30)}
STOCK = {pod: {"a": 1} for pod in HOMES}
STORED = "location (10, 0), period"


def flexible(instance, spare_places=0):
    house = replace(instance.warehouse, flexible_storage=True, spare_places=spare_places)
    return replace(instance, warehouse=house)


def four_pods(**settings):
    settings = {"flexible_storage": True, "periods": 6} | settings
    return warehouse(STOCK, {"O": {"a": 1}}, TWO_STATIONS, HOMES, **settings)


def errand(pod, origin, leaves, visit, target):
    return [Move(pod, origin, "W", leaves), Move(pod, "W", target, visit)]


def broken(moves, **settings):
    return [(fault.rule, fault.place) for fault in lto.check(four_pods(**settings), plan(moves))]


def metres(instance, moves):
    return sum(move.metres(instance) for move in moves)


def crowded_warehouse(seed, **sizes):
    """A random one whose pods share a few locations, with up to two spare places."""
    instance = random_warehouse(seed, **sizes)
    homes = list(instance.pods.values())[: 2 + seed % 4]
    pods = {pod: homes[k % len(homes)] for k, pod in enumerate(instance.pods)}
    return flexible(replace(instance, pods=pods), seed % 3)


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
    one, another = (errand(pod, "home", 0, 1, "home:R") for pod in "PQ")
    assert broken(one) == [(8, f"{STORED} 2")]
    assert broken(one, spare_places=1) == []
    assert broken(one + another, spare_places=1) == [(8, f"{STORED} 2")]


def test_a_place_is_free_from_the_period_in_which_its_pod_leaves():
    one = errand("P", "home", 0, 1, "home:R")
    assert broken(one + errand("R", "home", 2, 3, "home:P")) == []
    assert broken(one + errand("R", "home", 3, 4, "home:P")) == [(8, f"{STORED} 2")]


def test_storage_is_counted_after_the_last_period_too():
    moves = errand("P", "home", 0, 1, "home:R") + trip("R", 2, ("W", 6))
    assert broken(moves) == [(8, f"{STORED} 7")]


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


def test_the_keys_are_written_only_when_set(tmp_path):
    for instance in (four_pods(spare_places=2), four_pods(flexible_storage=False)):
        lto.write_instance(instance, tmp_path / "instance")
        assert lto.read_instance(tmp_path / "instance") == instance
    text = (tmp_path / "instance" / "warehouse.yaml").read_text()
    assert "storage" not in text
    assert "spare" not in text


@pytest.mark.parametrize(
    ("line", "status", "words"),
    [
        ("flexible_storage:\nspare_places:", 0, ""),
        ("flexible_storage: true", 2, "no station may be called 'home:P'"),
        ("flexible_storage: sometimes", 2, "flexible_storage"),
        ("spare_places: -1", 2, "spare_places"),
    ],
)
def test_bad_settings_are_refused(command, tmp_path, line, status, words):
    folder, stations = tmp_path / "instance", {"home:P": Station(0, 10, 1)}
    instance = warehouse(STOCK, {"O": {"a": 1}}, stations)
    lto.write_instance(instance, folder)
    lto.write_plan(solve(instance, "greedy"), tmp_path / "plan")
    with (folder / "warehouse.yaml").open("a") as file:
        file.write(line)
    found, printed = command("check", folder, "plan")
    assert found == status
    assert words in printed


def test_an_import_takes_the_keys(command, tmp_path):
    (tmp_path / "orders.csv").write_text("order,sku,quantity\nO,a,1\n")
    (tmp_path / "own.csv").write_text("Flexible storage,yes\nSpare places,2\n")
    (tmp_path / "stations.csv").write_text("station\nhome:1\n")
    assert command("import", "orders.csv", "warehouse=own.csv", "out=new")[0] == 0
    house = lto.read_instance(tmp_path / "new").warehouse
    assert (house.flexible_storage, house.spare_places, house.intersection_capacity) == (True, 2, 5)
    words = "import", "orders.csv", "warehouse=own.csv", "stations=stations.csv", "out=other"
    status, printed = command(*words)
    assert status == 2
    assert "no station may be called 'home:1'" in printed


def far_pod(spare_places):
    """F is three periods from the station and N one, and no pod may wait there."""
    stock, homes = {"F": {"a": 10}, "N": {"b": 1}}, {"F": (0, -70), "N": (0, 0)}
    orders, stations = {"A": {"a": 5}, "B": {"a": 5}}, {"W": Station(0, 10, 0, queue_places=0)}
    return flexible(warehouse(stock, orders, stations, homes, periods=5), spare_places)


@pytest.mark.parametrize("method", ["random", "domain", "enhanced", "lto", "exact"])
def test_a_spare_place_near_the_station_allows_a_second_visit(method):
    # F visits in period 3. From its home it would be back in period 9, and from N's in period 5.
    assert solve(far_pod(spare_places=1), method, effort=3).objective == 10


def test_exact_sends_a_pod_on_an_errand_to_make_room():
    # Nobody wants N's stock, but F can only stand at its place in period 4 while N is out.
    instance = far_pod(spare_places=0)
    fixed = replace(instance, warehouse=replace(instance.warehouse, flexible_storage=False))
    results = solve(fixed, "exact", effort=20), solve(instance, "exact", effort=20)
    assert [(result.objective, result.bound) for result in results] == [(5, 5), (10, 10)]


@pytest.mark.parametrize(("method", "effort"), [("anneal", 100), ("hybrid", 3), ("lto", 3)])
def test_a_spare_place_near_the_station_frees_the_robot_sooner(method, effort):
    # F visits in period 2. Its robot is free from period 5 if it goes home, and else from 4.
    stock = {"F": {"a": 5}, "G": {"b": 5}, "R": {}}
    homes, orders = HOMES | {"G": HOMES["F"]}, {"A": {"a": 5}, "B": {"b": 5}}
    instance = warehouse(stock, orders, homes=homes, periods=6, robots=1)
    found = [solve(it, method, effort).objective for it in (instance, flexible(instance, 1))]
    assert found == [5, 10]


def test_pods_swap_places_for_shorter_drives():
    # Each pod drives 40 m to the far station, which is 10 m from the other's home.
    stations = {"W": Station(0, 10, 1), "V": Station(30, 10, 1)}
    homes = {"P": (0, 0), "Q": (30, 0)}
    instance = flexible(warehouse({"P": {}, "Q": {}}, {}, stations, homes))
    crossing = plan(trip("P", 0, ("V", 2)) + trip("Q", 0, ("W", 2)))
    swapped = repark(IndexedInstance(instance), crossing, plan([]), math.inf)
    assert (metres(instance, crossing.moves), metres(instance, swapped.moves)) == (160, 100)
    assert lto.check(instance, swapped) == []
    kept = repark(IndexedInstance(instance), crossing, plan(crossing.moves[:2]), math.inf)
    assert set(kept.moves) == set(crossing.moves)


@pytest.mark.parametrize(
    ("spare_places", "keys", "notes"), [(0, [], 1), (1, [], 0), (1, ["window=2"], 1)]
)
def test_a_search_says_when_it_keeps_the_homes(command, spare_places, keys, notes):
    lto.write_instance(four_pods(spare_places=spare_places), "instance")
    _, printed = command("solve", "instance", "out=plan", "iterations=100", "track=false", *keys)
    assert printed.count("Flexible") == notes
    assert command("check", "instance", "plan")[0] == 0


@pytest.mark.parametrize("method", PROBLEM.methods)
def test_a_pod_is_stored_at_the_nearest_free_place(method):
    instance = warehouse({"F": {"a": 1}, "R": {}}, {"O": {"a": 1}}, homes=HOMES)
    assert solve(flexible(instance, 1), method).plan.moves[-1].target == "home:R"
    assert solve(flexible(instance, 0), method).plan.moves[-1].target == "home"


@pytest.mark.parametrize("method", PROBLEM.methods)
def test_plans_keep_every_rule_on_random_warehouses(method):
    elsewhere = 0
    for seed in range(24 if method == "anneal" else 6):
        instance = crowded_warehouse(seed, pods=4 if method == "exact" else 8, orders=6, periods=6)
        options = {"start": PROBLEM.starts[seed % 2], "multi_stop": seed % 4 > 0}
        moves = solve(instance, method, seed=seed, **options).plan.moves
        elsewhere += sum(move.target.startswith("home:") for move in moves)
    assert elsewhere > 0


@pytest.mark.parametrize("method", ["anneal", "lto"])
@pytest.mark.parametrize("options", [{"window": 3}, {"regions": 2}], ids=str)
def test_windows_and_regions_keep_every_rule(method, options):
    elsewhere = 0
    for seed in range(12 if method == "anneal" else 3):
        instance = crowded_warehouse(seed, pods=12, orders=8)
        corners = {"W": Station(-4, -4, 2), "V": Station(26, 26, 2, queue_places=1)}
        house = replace(instance.warehouse, periods=9, streets_x_m=(0, 8, 20))
        instance = replace(instance, warehouse=house, stations=corners)
        moves = solve(instance, method, seed=seed, **options).plan.moves
        elsewhere += sum(move.target.startswith("home:") for move in moves)
    assert elsewhere > 0


def test_replanning_goes_on_from_where_the_pods_are():
    gained = moved = 0
    for seed in range(40):
        instance, period = crowded_warehouse(seed, pods=12, orders=16), seed % 4
        stock = {pod: dict.fromkeys(held, 9) for pod, held in instance.inventory.items()}
        house, orders = replace(instance.warehouse, periods=12), list(instance.orders.items())
        before = replace(instance, warehouse=house, inventory=stock, orders=dict(orders[:9]))
        earlier = solve(before, "anneal" if seed % 8 else "random").plan
        after = replace(before, orders=dict(orders[2:]))
        method = "anneal" if seed % 7 else "greedy"
        later = solve(after, method, keep=earlier, keep_until=period, window=(None, 3)[seed % 2])
        past = [{m for m in it.moves if m.period <= period} for it in (earlier, later.plan)]
        assert past[0] == past[1]
        gained += len(later.plan.picks) - len(earlier.picks)
        moved += any(move.target.startswith("home:") for move in past[0])
    assert gained > 0
    assert moved > 5


def test_replanning_keeps_the_trip_that_vacates_a_place():
    moves = errand("P", "home", 0, 2, "home:R") + errand("R", "home", 3, 4, "home:P")
    earlier = plan([*moves, *trip("Q", 4, ("W", 5))], [("O", "a", "P", "W", 2, 1)])
    assert set(solve(four_pods(), "anneal", keep=earlier, keep_until=0).plan.moves) == set(moves)
