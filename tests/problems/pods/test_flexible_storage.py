"""Flexible storage: its files, and what the methods make of it."""

from dataclasses import replace

import pytest

import lto
from lto.problems.pods.instance import Station
from lto.problems.pods.problem import PROBLEM
from tests.problems.pods.builders import (
    ANNEALERS,
    plan,
    random_warehouse,
    seeds_for,
    solve,
    trip,
    warehouse,
    with_settings,
)
from tests.problems.pods.floor.builders import HOMES, STOCK, errand, flexible, four_pods

SEARCHES = ("lto", "random", "domain", "enhanced", "adaptive")


def solve_briefly(instance, method, **options):
    """A few repairs, or a few hundred steps of annealing, fill a tiny warehouse's plan."""
    if method in SEARCHES:
        options["iterations"] = 4
    elif method in ANNEALERS:
        options["iterations"] = 600
    return solve(instance, method, **options).plan


def crowded_warehouse(seed, **sizes):
    """A random one whose pods share a few locations, with up to two spare places."""
    instance = random_warehouse(seed, **sizes)
    homes = list(instance.pods.values())[: 2 + seed % 4]
    pods = {pod: homes[k % len(homes)] for k, pod in enumerate(instance.pods)}
    return flexible(replace(instance, pods=pods), seed % 3)


def moves_to_other_homes(moves):
    return sum(move.target.startswith("home:") for move in moves)


def moves_until(period, planned):
    return {move for move in planned.moves if move.period <= period}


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
    folder = tmp_path / "instance"
    stations = {"home:P": Station(0, 10, 1)}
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
    status, _ = command("import", "orders.csv", "warehouse=own.csv", "out=new", "track=false")
    assert status == 0
    imported = lto.read_instance(tmp_path / "new").warehouse
    assert imported.flexible_storage
    assert imported.spare_places == 2
    assert imported.intersection_capacity == 5

    (tmp_path / "stations.csv").write_text("station\nhome:1\n")
    keys = ["warehouse=own.csv", "stations=stations.csv", "out=other", "track=false"]
    status, printed = command("import", "orders.csv", *keys)
    assert status == 2
    assert "no station may be called 'home:1'" in printed


def far_pod(spare_places):
    """F is three periods from the station and N one, and no pod may wait there."""
    stock = {"F": {"a": 10}, "N": {"b": 1}}
    homes = {"F": (0, -70), "N": (0, 0)}
    orders = {"A": {"a": 5}, "B": {"a": 5}}
    stations = {"W": Station(0, 10, open_orders=0, queue_places=0)}
    return flexible(warehouse(stock, orders, stations, homes, periods=5), spare_places)


@pytest.mark.slow
@pytest.mark.parametrize("method", ["random", "domain", "enhanced", "lto", "exact"])
def test_a_spare_place_near_the_station_allows_a_second_visit(method):
    # F visits in period 3. From its home it would be back in period 9, and from N's in period 5.
    assert solve(far_pod(spare_places=1), method, effort=3).objective == 10


def test_exact_sends_a_pod_on_an_errand_to_make_room():
    # Nobody wants N's stock, but F can only stand at its place in period 4 while N is out.
    instance = far_pod(spare_places=0)
    if_fixed = solve(with_settings(instance, flexible_storage=False), "exact", effort=20)
    if_flexible = solve(instance, "exact", effort=20)
    assert if_fixed.objective == if_fixed.bound == 5
    assert if_flexible.objective == if_flexible.bound == 10


@pytest.mark.slow
@pytest.mark.parametrize(("method", "effort"), [("anneal", 100), ("hybrid", 3), ("lto", 3)])
def test_a_spare_place_near_the_station_frees_the_robot_sooner(method, effort):
    # F visits in period 2. Its robot is free from period 5 if it goes home, and else from 4.
    stock = {"F": {"a": 5}, "G": {"b": 5}, "R": {}}
    homes = HOMES | {"G": HOMES["F"]}
    orders = {"A": {"a": 5}, "B": {"b": 5}}
    instance = warehouse(stock, orders, homes=homes, periods=6, robots=1)
    assert solve(instance, method, effort).objective == 5
    assert solve(flexible(instance, spare_places=1), method, effort).objective == 10


@pytest.mark.parametrize(
    ("spare_places", "keys", "notes"), [(0, [], 1), (1, [], 0), (1, ["window=2"], 1)]
)
def test_a_search_says_when_it_keeps_the_homes(command, spare_places, keys, notes):
    lto.write_instance(four_pods(spare_places=spare_places), "instance")
    _, printed = command("solve", "instance", "out=plan", "iterations=100", "track=false", *keys)
    assert printed.count("Flexible") == notes
    status, _ = command("check", "instance", "plan")
    assert status == 0


@pytest.mark.parametrize("method", PROBLEM.methods)
def test_a_pod_is_stored_at_the_nearest_free_place(method):
    instance = warehouse({"F": {"a": 1}, "R": {}}, {"O": {"a": 1}}, homes=HOMES)
    assert solve(flexible(instance, 1), method).plan.moves[-1].target == "home:R"
    assert solve(flexible(instance, 0), method).plan.moves[-1].target == "home"


# Solving checks its own plan. So the next tests need only show that pods were stored elsewhere.


@pytest.mark.slow
@pytest.mark.parametrize("method", PROBLEM.methods)
def test_plans_keep_every_rule_on_random_warehouses(method):
    elsewhere = 0
    for seed in seeds_for(method, 24 if method == "anneal" else 6, count_if_repairing=3):
        instance = crowded_warehouse(seed, pods=4 if method == "exact" else 8, orders=6, periods=6)
        options = {"start": PROBLEM.starts[seed % 3], "multi_stop": seed % 4 > 0}
        elsewhere += moves_to_other_homes(
            solve_briefly(instance, method, seed=seed, **options).moves
        )
    assert elsewhere > 0


@pytest.mark.slow
@pytest.mark.parametrize("method", ["anneal", "lto"])
@pytest.mark.parametrize("options", [{"window": 3}, {"regions": 2}], ids=str)
def test_windows_and_regions_keep_every_rule(method, options):
    far_apart = {"W": Station(-4, -4, 2), "V": Station(26, 26, 2, queue_places=1)}
    elsewhere = 0
    for seed in range(12 if method == "anneal" else 3):
        instance = replace(crowded_warehouse(seed, pods=12, orders=8), stations=far_apart)
        instance = with_settings(instance, periods=9, streets_x_m=(0, 8, 20))
        elsewhere += moves_to_other_homes(
            solve_briefly(instance, method, seed=seed, **options).moves
        )
    assert elsewhere > 0


def before_and_after_new_orders(seed):
    """Two instances with ample stock. The second has lost two orders, and gained seven."""
    instance = with_settings(crowded_warehouse(seed, pods=12, orders=16), periods=12)
    stock = {pod: dict.fromkeys(held, 9) for pod, held in instance.inventory.items()}
    orders = list(instance.orders.items())
    before = replace(instance, inventory=stock, orders=dict(orders[:9]))
    return before, replace(before, orders=dict(orders[2:]))


@pytest.mark.slow
def test_replanning_goes_on_from_where_the_pods_are():
    picks_gained = 0
    cases_with_moved_pods = 0
    for seed in range(40):
        before, after = before_and_after_new_orders(seed)
        earlier = solve_briefly(before, "anneal" if seed % 8 else "random")

        period = seed % 4
        method = "anneal" if seed % 7 else "greedy"
        window = 3 if seed % 2 else None
        later = solve_briefly(after, method, keep=earlier, keep_until=period, window=window)

        past = moves_until(period, earlier)
        assert moves_until(period, later) == past
        picks_gained += len(later.picks) - len(earlier.picks)
        cases_with_moved_pods += moves_to_other_homes(past) > 0
    assert picks_gained > 0
    assert cases_with_moved_pods > 5


def test_replanning_keeps_the_trip_that_vacates_a_place():
    moves = errand("P", "home", 0, 2, "home:R") + errand("R", "home", 3, 4, "home:P")
    earlier = plan([*moves, *trip("Q", 4, ("W", 5))], [("O", "a", "P", "W", 2, 1)])
    assert set(solve(four_pods(), "anneal", keep=earlier, keep_until=0).plan.moves) == set(moves)
