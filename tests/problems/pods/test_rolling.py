"""Long horizons, the terms of orders, finishing early and re-planning."""

import csv
import json
import random
from dataclasses import replace
from pathlib import Path

import pytest

import lto
from lto.problems.pods.indexed import IndexedInstance
from lto.problems.pods.instance import Station, Terms
from lto.problems.pods.preferences import rank, weights_of
from lto.problems.pods.problem import PROBLEM
from lto.problems.pods.unserved import unserved
from lto.solving import Solver
from tests.problems.pods.builders import (
    TWO_STATIONS,
    plan,
    random_warehouse,
    solve,
    trip,
    warehouse,
)


def full_visits(count, terms=None, **settings):
    """Each order fills a period at the station, from a pod of its own."""
    units = {f"{k}": {f"S{k}": 5} for k in range(count)}
    return replace(warehouse(units, units, **settings), terms=terms or {})


def with_periods(instance, periods):
    return replace(instance, warehouse=replace(instance.warehouse, periods=periods))


def random_shift(seed):
    rng, instance = random.Random(seed), random_warehouse(seed, pods=14, orders=22)
    stock = {
        pod: {sku: 3 * n for sku, n in held.items()} for pod, held in instance.inventory.items()
    }
    terms = {
        order: Terms(rng.choice((None, *range(9))), rng.choice((None, 0, 4, 9)), rng.randint(0, 2))
        for order in instance.orders
        if seed % 3 and rng.random() < 0.6
    }
    return replace(with_periods(instance, 13), inventory=stock, terms=terms)


def periods_of(result):
    return {pick.order: pick.period for pick in sorted(result.plan.picks, key=lambda p: p.period)}


def until(whole, period):
    return [sorted(row for row in rows if row.period <= period) for rows in vars(whole).values()]


@pytest.mark.parametrize("method", PROBLEM.methods)
def test_windows_join_into_a_plan_that_keeps_every_rule(method):
    picked = 0
    for seed in range(40 if method == "anneal" else 5):
        instance = random_shift(seed)
        result = solve(instance, method, window=1 + seed % 5, seed=seed)
        assert lto.check(instance, result.plan) == []
        picked += result.objective
    assert picked > 60


@pytest.mark.parametrize("method", ["anneal", "lto"])
def test_a_boundary_costs_no_period(method):
    # The pods are two periods away, so they must leave before their window begins.
    instance = full_visits(20, periods=13, homes={f"{k}": (0, -40) for k in range(20)})
    assert solve(instance, method, effort=3, window=4).objective == 12 * 5


def test_an_order_stays_open_across_a_boundary():
    # One order may be open, and each takes three periods: 1 to 3, 4 to 6, 7 to 9 and 10 to 12.
    stock = {f"{k}": {f"S{k // 3}": 5} for k in range(12)}
    orders = {f"{k}": {f"S{k}": 15} for k in range(4)}
    result = solve(warehouse(stock, orders, periods=12), "anneal", effort=30, window=1)
    assert result.objective >= 45


def test_an_order_that_is_longer_than_a_window_is_served():
    instance = warehouse({"P": {"a": 40}, "Q": {"a": 40}}, {"O": {"a": 60}}, periods=60)
    assert solve(instance, "anneal", window=4).objective == 60


def test_orders_of_hundreds_of_units_are_served():
    rng, instance = random.Random(0), with_periods(lto.generate("small-tight"), 400)
    orders = {
        f"O{k}": {f"S{sku}": rng.choice((1, 2, 6, 24)) for sku in rng.sample(range(100), 1 + 4 * k)}
        for k in range(8)
    }
    stock = {pod: {f"S{k % 100}": 200} for k, pod in enumerate(instance.pods)}
    result = solve(replace(instance, inventory=stock, orders=orders), "anneal")
    assert result.objective == result.bound > 800


def test_long_orders_keep_every_rule_on_random_warehouses():
    picked = 0
    for seed in range(40):
        instance = with_periods(random_shift(seed), 70)
        stock = {pod: dict.fromkeys(held, 60) for pod, held in instance.inventory.items()}
        orders = {o: dict.fromkeys(lines, 45) for o, lines in list(instance.orders.items())[:3]}
        instance = replace(instance, inventory=stock, orders=instance.orders | orders)
        result = solve(instance, "anneal", iterations=500, window=10)
        assert lto.check(instance, result.plan) == []
        picked += sum(pick.quantity for pick in result.plan.picks if pick.order in orders)
    assert picked > 1000


def test_distance_has_a_price_only_where_robots_are_scarce():
    def prices(robots):
        return (
            IndexedInstance(full_visits(2, homes={"1": (0, -40)}, robots=robots))
            .blocking[:, 0]
            .tolist()
        )

    assert prices(robots=20) == [0, 0]
    assert prices(robots=2) == [0, 2]


def test_the_longest_shift_is_planned_where_its_orders_are():
    terms = {"0": Terms(release_period=2880), "1": Terms(release_period=1000)}
    result = solve(full_visits(3, terms, periods=2880), "anneal", effort=20)
    assert (result.objective, periods_of(result)["0"]) == (15, 2880)
    assert periods_of(result)["2"] == 1
    assert periods_of(result)["1"] == 1000


def test_windows_share_the_iterations_and_repeat():
    instance = with_periods(lto.generate("small-tight"), 24)
    first, again = (solve(instance, "anneal", window=8, workers=2) for _ in range(2))
    assert (first.iterations, first.stopped_by) == (3000, "iterations")
    assert first.plan == again.plan


def test_a_pick_before_the_release_breaks_rule_3():
    early = plan(trip("0", 0, ("W", 1)), [("0", "S0", "0", "W", 1, 5)])
    assert lto.check(full_visits(1, {"0": Terms(release_period=1)}), early) == []
    (fault,) = lto.check(full_visits(1, {"0": Terms(release_period=2)}), early)
    assert (fault.rule, fault.place) == (3, "order 0")


@pytest.mark.parametrize("method", PROBLEM.methods)
def test_no_order_is_picked_before_its_release(method):
    terms = {"0": Terms(release_period=4), "1": Terms(release_period=5)}
    assert periods_of(solve(full_visits(2, terms), method)) == {"0": 4}


@pytest.mark.parametrize("method", PROBLEM.methods)
def test_an_urgent_unit_goes_before_five_others_and_counts_as_one(method):
    stock, orders = {"P": {"a": 5}, "Q": {"b": 1}}, {"bulk": {"a": 5}, "urgent": {"b": 1}}
    instance = replace(warehouse(stock, orders, periods=1), terms={"urgent": Terms(priority=1)})
    result = solve(instance, method)
    assert (periods_of(result), result.objective) == ({"urgent": 1}, 1)


def test_only_the_order_of_priorities_matters():
    assert weights_of([7, -2.5, 7, 1000]) == {-2.5: 1, 7: 10, 1000: 100}
    assert len(set(weights_of(range(300)).values())) == 300


@pytest.mark.parametrize("method", PROBLEM.methods)
def test_due_periods_set_the_sequence(method):
    terms = {f"{k}": Terms(due_period=3 - k) for k in range(3)}
    result = solve(full_visits(3, terms, periods=3), method, effort=2)
    assert (periods_of(result), result.figures["late_orders"]) == ({"0": 3, "1": 2, "2": 1}, 0)


@pytest.mark.parametrize("method", PROBLEM.methods)
def test_late_orders_are_served_and_reported(method):
    figures = solve(
        full_visits(3, dict.fromkeys("012", Terms(due_period=1)), periods=3), method
    ).figures
    assert [figures[key] for key in ("late_orders", "total_lateness", "max_lateness")] == [2, 3, 2]


@pytest.mark.parametrize("method", PROBLEM.methods)
def test_a_plan_finishes_as_early_as_it_can(method):
    result = solve(full_visits(4, periods=12 if method == "exact" else 60), method, effort=4)
    assert (result.objective, result.figures["last_pick_period"]) == (20, 4)


@pytest.mark.parametrize("method", ["anneal", "exact"])
def test_finishing_earlier_goes_before_fewer_visits(method):
    # The far pod holds both SKUs. The near ones hold one each, and can be there a period sooner.
    stock = {"far": {"a": 1, "b": 1}, "A": {"a": 1}, "B": {"b": 1}}

    def finish_and_visits(homes):
        figures = solve(warehouse(stock, {"O": {"a": 1, "b": 1}}, homes=homes), method).figures
        return figures["last_pick_period"], figures["visits"]

    assert (finish_and_visits({"far": (0, -40)}), finish_and_visits({})) == ((1, 2), (1, 1))


def test_an_order_that_can_never_be_picked_does_not_stop_an_early_finish():
    result = solve(full_visits(5, periods=100, homes={"4": (0, -1e5)}), "anneal", effort=4)
    assert (result.objective, result.figures["last_pick_period"]) == (20, 4)


@pytest.mark.parametrize("method", PROBLEM.methods)
def test_replanning_keeps_the_past(method):
    gained = 0
    for seed in range(40 if method == "anneal" else 4):
        instance, period = random_shift(seed), seed % 7
        first_half = replace(instance, orders=dict(list(instance.orders.items())[::2]))
        earlier = solve(first_half, "anneal").plan
        window = (None, 2)[seed % 2]
        result = solve(instance, method, keep=earlier, keep_until=period, window=window)
        assert until(result.plan, period) == until(earlier, period)
        assert rank(instance, result.plan) >= rank(instance, earlier)
        gained += len(result.plan.picks) - len(earlier.picks)
    assert gained > 0


def test_a_cancelled_order_makes_room_for_a_new_one():
    terms = {f"{k}": Terms(due_period=k + 1) for k in range(5)}
    instance = full_visits(6, terms, periods=5)

    def without(*names):
        return replace(
            instance, orders={o: n for o, n in instance.orders.items() if o not in names}
        )

    earlier = solve(without("5"), "exact").plan
    result = solve(without("3"), "anneal", keep=earlier, keep_until=1)
    assert periods_of(result) == {"0": 1, "1": 2, "2": 3, "5": 4, "4": 5}


@pytest.fixture
def morning(command):
    lto.write_instance(instance := full_visits(3, periods=6), "instance")
    lto.write_plan(result := solve(instance, "anneal"), "plan")
    return instance, next(iter(periods_of(result)))


def replan(command, instance, *more):
    lto.write_instance(instance, "instance")
    return command("solve", "instance", "keep=plan", "iterations=500", "track=false", *more)


def test_an_order_that_is_cancelled_too_late_is_reported(command, morning):
    instance, first = morning
    orders = {order: lines for order, lines in instance.orders.items() if order != first}
    status, printed = replan(command, replace(instance, orders=orders), "keep_until=1")
    assert (status, f"Cancelled after picking began: {first}" in printed) == (0, True)
    assert json.loads(Path("plan/summary.json").read_text())["objective"] == 10


def test_replanning_refuses_what_it_cannot_keep(command, morning):
    instance, first = morning
    before = Path("plan/picks.csv").read_bytes()
    changed = replace(instance, orders=instance.orders | {first: {f"S{first}": 4}})
    for edited, options, complaint in (
        (instance, [], "needs both"),
        (instance, ["keep_until=7"], "past the last period"),
        (instance, ["keep_until=1", "regions=2"], "regions"),
        (changed, ["keep_until=1"], f"order {first} has changed"),
        (replace(instance, stations={"V": TWO_STATIONS["V"]}), ["keep_until=1"], "no station W"),
    ):
        status, printed = replan(command, edited, *options)
        assert (status, complaint in printed) == (2, True)
    assert Path("plan/picks.csv").read_bytes() == before


def test_each_unserved_order_has_its_true_reason():
    stock = {"P": {"a": 6, "b": 30}}
    orders = {
        "served": {"a": 5},
        "beaten": {"a": 2},
        "=unknown": {"b": 1, "c": 1},
        "huge": {"b": 11},
        "tomorrow": {"b": 1},
        "crowded out": {"b": 1},
        "nothing": {"b": 0},
    }
    terms = {"served": Terms(priority=1), "tomorrow": Terms(release_period=3)}
    instance = replace(warehouse(stock, orders, periods=1), terms=terms)
    lto.write_plan(solve(instance, "exact"), "plan")
    assert list(csv.reader(Path("plan/unserved.csv").read_text().splitlines()))[1:] == [
        ["beaten", "2", "short of stock", "a", "wants 2 of a, with 1 left by the planned orders"],
        ["'=unknown", "2", "short of stock", "c", "wants 1 of c, with 0 in stock"],
        ["huge", "11", "no time left", "", "takes 3 periods or more at a station, and has 1"],
        ["tomorrow", "1", "no time left", "", "is released in period 3, and the last is 1"],
        [
            "crowded out",
            "1",
            "no time left",
            "",
            "is in stock, but this plan has no place for it by period 1",
        ],
        ["nothing", "0", "empty", "", "wants no units"],
    ]


@pytest.mark.parametrize(
    "settings",
    [
        {"robots": 0},
        {"intersection_capacity": 0.5},
        {"pod_s": 26},
        {"stations": {"W": Station(0, 10, 0)}},
    ],
)
def test_more_time_is_not_blamed_where_it_would_not_help(settings):
    instance = warehouse({"P": {"a": 6}}, {"O": {"a": 6}}, **settings)
    assert [row.reason for row in unserved(instance, plan([]))] == ["impossible"]


def test_a_file_that_turns_up_during_the_search_does_not_cost_the_plan(
    command, morning, monkeypatch
):
    search = Solver.solve

    def open_a_spreadsheet(*arguments):
        Path("plan/~$picks.csv").write_text("locked")
        return search(*arguments)

    monkeypatch.setattr(Solver, "solve", open_a_spreadsheet)
    status, printed = command("solve", "instance", "iterations=500", "track=false")
    assert (status, "Wrote plan-2." in printed) == (0, True)
    assert Path("plan/~$picks.csv").read_text() == "locked"
    assert command("check", "instance", "plan-2")[0] == 0
