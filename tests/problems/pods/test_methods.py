"""What every method must get right."""

import pytest

import lto
from lto.annealing.journal import Journal
from lto.problems.pods.instance import Station
from lto.problems.pods.problem import PROBLEM
from tests.problems.pods.builders import TWO_STATIONS, random_warehouse, seeds_for, solve, warehouse

SEARCHES = [method for method in PROBLEM.methods if method != "greedy"]


@pytest.mark.slow
@pytest.mark.parametrize("method", SEARCHES)
def test_figure_2_picks_five_items_from_four_visits(method):
    # A period has room for one visit and two units, and only one order may be open.
    stock = {"1": {"a": 1, "x": 1}, "2": {"b": 1, "y": 1}, "3": {"c": 1, "d": 1}}
    stock["4"] = {"e": 1, "z": 1}
    orders = {"blue": {"a": 1, "b": 1, "c": 1}, "orange": {"d": 1, "e": 1}}
    result = solve(warehouse(stock, orders, pick_s=9, pod_s=12), method, effort=2)
    assert (result.objective, result.figures["visits"]) == (5, 4)
    assert solve(warehouse(stock, orders, pick_s=9, pod_s=12, periods=3), method).objective == 3


@pytest.mark.parametrize("method", PROBLEM.methods)
def test_a_line_is_split_over_pods(method):
    result = solve(warehouse({"P": {"a": 4}, "Q": {"a": 3}}, {"O": {"a": 7}}), method)
    assert result.objective == 7
    assert {pick.pod for pick in result.plan.picks} == {"P", "Q"}


@pytest.mark.parametrize("method", SEARCHES)
def test_a_pod_arrives_early_and_waits_if_the_queue_has_room(method):
    # Two pods a period cross the only intersection, so three trips fill periods 0 to 2. Two pods
    # come in period 0, but only one can leave in period 1.
    def throughput(queue_places):
        instance = warehouse(
            {"P": {"a": 5}, "Q": {"b": 2}, "R": {"c": 2}},
            {"A": {"a": 5}, "B": {"b": 2}, "C": {"c": 2}},
            {"W": Station(0, 10, 1, queue_places)},
            streets_x_m=(0,),
            streets_y_m=(10,),
            periods=2,
            intersection_capacity=2,
        )
        return solve(instance, method).objective

    assert throughput(queue_places=0) == 7
    assert throughput(queue_places=1) == 9


@pytest.mark.slow
@pytest.mark.parametrize("method", SEARCHES)
def test_a_trip_has_several_stops(method):
    # The pod is two periods from either station, so it has no time to go home in between.
    orders = {"O": {"a": 5}, "N": {"a": 5}}
    instance = warehouse({"P": {"a": 10}}, orders, TWO_STATIONS, {"P": (5, -30)}, periods=3)
    result = solve(instance, method, effort=2)
    assert result.objective == 10
    assert len(result.plan.moves) == 3
    assert solve(instance, method, effort=2, multi_stop=False).objective == 5


@pytest.mark.slow
@pytest.mark.parametrize("method", PROBLEM.methods)
@pytest.mark.parametrize("options", [{}, {"window": 3}, {"regions": 2}], ids=str)
def test_without_multi_stop_a_pod_goes_home_between_stations(method, options):
    orders = {f"O{k}": {"a": 5} for k in range(6)}
    instance = warehouse({"P": {"a": 30}}, orders, TWO_STATIONS, periods=5)
    result = solve(instance, method, multi_stop=False, **options)
    assert all("home" in (move.origin, move.target) for move in result.plan.moves)
    assert 10 <= result.objective <= 15


@pytest.mark.slow
@pytest.mark.parametrize("method", PROBLEM.methods)
@pytest.mark.parametrize(
    "instance",
    [
        warehouse({}, {}),
        warehouse({"P": {"a": 1}}, {"O": {"b": 1}, "N": {"a": 2}, "M": {"a": 0}}),
        warehouse({"P": {"a": 1}}, {"O": {"a": 1}}, robots=0),
        warehouse({"P": {"a": 1}}, {"O": {"a": 1}}, intersection_capacity=0),
        warehouse({"P": {"a": 1}}, {"O": {"a": 1}}, pod_s=26),
        warehouse({"P": {"a": 1}}, {"O": {"a": 1}}, homes={"P": (0, -1e6)}),
    ],
    ids=["empty", "no stock", "no robots", "no streets", "no time", "too far"],
)
def test_a_hopeless_instance_gets_the_empty_plan(instance, method):
    result = solve(instance, method)
    assert (result.objective, result.plan.moves) == (0, ())


@pytest.mark.slow
@pytest.mark.parametrize("method", PROBLEM.methods)
def test_plans_keep_every_rule_on_random_warehouses(method):
    seeds = seeds_for(method, 16, count_if_repairing=6)
    picked = 0
    for seed in seeds:
        instance = random_warehouse(seed)
        start = PROBLEM.starts[seed // 2 % 3]
        result = solve(instance, method, seed=seed, start=start, workers=1 + seed % 3)
        assert lto.check(instance, result.plan) == []
        assert result.objective == max((step.objective for step in result.history), default=0)
        picked += result.objective
    assert picked > 6.25 * len(seeds)


@pytest.mark.slow
@pytest.mark.parametrize("method", [method for method in PROBLEM.methods if method != "exact"])
def test_equal_seeds_give_equal_plans(method):
    instance = random_warehouse(3, pods=24, orders=24, periods=12)
    first = solve(instance, method, seed=1).plan
    again = solve(instance, method, seed=1).plan
    other = solve(instance, method, seed=2).plan
    assert first == again
    assert (first == other) == (method == "greedy")


@pytest.mark.slow
def test_annealing_repeats_exactly_on_several_cores():
    instance = lto.generate("small-tight")
    first = solve(instance, "anneal", workers=2)
    again = solve(instance, "anneal", workers=2)
    assert first.plan == again.plan


@pytest.mark.parametrize("method", ["lto", "anneal", "hybrid"])
def test_stall_ends_a_search(method):
    result = lto.solve(random_warehouse(3), method=method, stall=7)
    assert result.stopped_by == "stall"
    assert result.iterations == result.history[-1].iteration + 7


def test_a_full_journal_is_enlarged_and_loses_nothing(monkeypatch):
    over = Journal.over

    def cramped(arrays):
        journal, views = over(arrays)
        return journal._replace(entries=journal.entries[:4].copy()), views

    monkeypatch.setattr(Journal, "over", cramped)
    assert solve(lto.generate("small-tight"), "anneal").objective > 150


@pytest.mark.slow
@pytest.mark.parametrize("method", SEARCHES)
def test_every_order_is_served_when_there_is_time_to_spare(method):
    # Each unit needs a visit of its own, which costs the annealer more than the unit brings.
    units = {f"{k}": {f"S{k}": 1} for k in range(30)}
    assert solve(warehouse(units, units, periods=20), method, effort=3).objective == 30


@pytest.mark.parametrize("seed", range(3))
def test_scarce_stock_goes_to_the_order_that_uses_it_all(seed):
    # The two small orders must leave in the step that brings the large one.
    stock = {f"P{k}": {f"S{k}": 5} for k in range(12)}
    sizes = {"A": 2, "B": 2, "C": 5}
    orders = {f"{name}{k}": {f"S{k}": sizes[name]} for k in range(12) for name in sizes}
    instance = warehouse(stock, orders, periods=30)
    assert solve(instance, "anneal", effort=20, seed=seed).objective == 60
