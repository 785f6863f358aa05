"""Re-planning, which keeps the past of an earlier plan."""

import json
from dataclasses import replace
from pathlib import Path

import pytest

import lto
from lto.problems.pods.instance import Terms
from lto.problems.pods.preferences import rank
from lto.problems.pods.problem import PROBLEM
from lto.solving import Solver
from tests.problems.pods.builders import TWO_STATIONS, seeds_for, solve
from tests.problems.pods.rolling.builders import full_visits, periods_of, random_shift


def until(whole, period):
    moves = sorted(move for move in whole.moves if move.period <= period)
    picks = sorted(pick for pick in whole.picks if pick.period <= period)
    return moves, picks


def without(instance, cancelled):
    orders = {order: lines for order, lines in instance.orders.items() if order != cancelled}
    return replace(instance, orders=orders)


@pytest.mark.slow
@pytest.mark.parametrize("method", PROBLEM.methods)
def test_replanning_keeps_the_past(method):
    gained = 0
    for seed in seeds_for(method, 40 if method == "anneal" else 4, count_if_repairing=2):
        instance = random_shift(seed)
        every_other_order = dict(list(instance.orders.items())[::2])
        earlier = solve(replace(instance, orders=every_other_order), "anneal").plan

        period = seed % 7
        window = 2 if seed % 2 else None
        result = solve(instance, method, keep=earlier, keep_until=period, window=window)
        assert until(result.plan, period) == until(earlier, period)
        assert rank(instance, result.plan) >= rank(instance, earlier)
        gained += len(result.plan.picks) - len(earlier.picks)
    assert gained > 0


def test_a_cancelled_order_makes_room_for_a_new_one():
    terms = {f"{k}": Terms(due_period=k + 1) for k in range(5)}
    instance = full_visits(6, terms, periods=5)
    earlier = solve(without(instance, "5"), "exact").plan
    result = solve(without(instance, "3"), "anneal", keep=earlier, keep_until=1)
    assert periods_of(result) == {"0": 1, "1": 2, "2": 3, "5": 4, "4": 5}


@pytest.fixture
def morning():
    """Writes an instance and its plan. Returns the instance, and the order that is picked first."""
    instance = full_visits(3, periods=6)
    result = solve(instance, "anneal")
    lto.write_instance(instance, "instance")
    lto.write_plan(result, "plan")
    return instance, next(iter(periods_of(result)))


def replan(command, instance, *more):
    lto.write_instance(instance, "instance")
    return command("solve", "instance", "keep=plan", "iterations=500", "track=false", *more)


def test_an_order_that_is_cancelled_too_late_is_reported(command, morning):
    instance, first = morning
    status, printed = replan(command, without(instance, first), "keep_until=1")
    assert status == 0
    assert f"Cancelled after picking began: {first}" in printed
    assert json.loads(Path("plan/summary.json").read_text())["objective"] == 10


@pytest.mark.slow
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
        assert status == 2
        assert complaint in printed
    assert Path("plan/picks.csv").read_bytes() == before


def test_a_file_that_turns_up_during_the_search_does_not_cost_the_plan(
    command, morning, monkeypatch
):
    search = Solver.solve

    def open_a_spreadsheet(*arguments):
        Path("plan/~$picks.csv").write_text("locked")
        return search(*arguments)

    monkeypatch.setattr(Solver, "solve", open_a_spreadsheet)
    status, printed = command("solve", "instance", "iterations=500", "track=false")
    assert status == 0
    assert "Wrote plan-2." in printed
    assert Path("plan/~$picks.csv").read_text() == "locked"
    assert command("check", "instance", "plan-2")[0] == 0
