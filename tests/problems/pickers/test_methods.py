from dataclasses import replace

import numpy as np
import pytest

import lto
from experiments.pickers.zoning import zoned
from lto.lsns.sampling import sample_search
from lto.problems.pickers import PROBLEM
from lto.problems.pickers.baselines.nearest import nearest
from lto.problems.pickers.batching import first_batch
from lto.problems.pickers.columns.master import Master
from lto.problems.pickers.columns.run import _generate, _routes_of
from lto.problems.pickers.instance import Site
from lto.runtime.monitor import Limits, Monitor
from tests.problems.pickers.builders import aisle, optimum, random_aisle, solve


@pytest.mark.parametrize("seed", range(6))
def test_optima_by_brute_force(seed):
    instance = random_aisle(seed)
    best, exact, annealed = optimum(instance), solve(instance, "exact"), solve(instance, "anneal")
    assert annealed.bound <= best == exact.bound == exact.objective == annealed.objective


@pytest.mark.parametrize("seed", range(3))
def test_the_smallest_size_is_solved_to_its_optimum(seed):
    instance = lto.generate("isg1", problem="pickers", seed=seed)
    exact = solve(instance, "exact", iterations=200)
    assert exact.gap == 0
    assert solve(instance, "anneal", iterations=200_000).objective == exact.objective
    assert solve(instance, "crg", iterations=200).objective == exact.objective


def test_robots_that_start_apart_are_not_alike():
    # The paper's symmetry cuts would give each order to the robot that is 7 m from it.
    racks = [(0, "A"), (7, "B")]
    instance = aisle(racks, ["A", "B"], robots=(7, 0), pickers=(7, 0), packing_m=(3.5, 0))
    assert solve(instance, "exact").objective == solve(instance, "anneal").objective == 13.5


def test_row_generation_finds_a_rack_that_the_start_passed_over():
    instance = aisle([(-20, "A"), (30, "A")], ["A"], pickers=(30,), packing_m=(30, 0))
    assert [solve(instance, it).objective for it in ("nearest", "crg", "cg")] == [110, 40, 40]


def test_generation_ends_with_no_column_that_would_help():
    batch = first_batch(lto.generate("isg1", problem="pickers"))
    master, monitor = Master(batch, set(), None), Monitor(Limits(iterations=200), maximize=False)
    for route in _routes_of(nearest(batch)):
        master.add(route)
    _generate(batch, master, monitor)
    assert 1 < monitor.iteration < 200
    assert min(master.reduced_costs().values()) > -1e-4


@pytest.mark.parametrize("method", PROBLEM.methods)
def test_zones_are_kept_and_runs_repeat(method):
    instance = zoned(lto.generate("isg2", problem="pickers", seed=1), 2, 1)
    options = {} if method == "anneal" else {"iterations": 2}
    first, again = (solve(instance, method, **options) for _ in range(2))
    assert first.plan == again.plan
    assert first.bound <= first.objective <= solve(instance, "nearest").objective


@pytest.mark.parametrize("method", PROBLEM.methods)
def test_orders_that_arrive_over_time_go_in_batches(method):
    racks, releases = [(5, "AAAA")], (0, 1, 12, 100)
    instance = aisle(racks, ["A"] * 4, releases=releases, batch_period_s=15)
    result = solve(instance, method)
    # The first is back at 20 s. Two have come by then, and are back at 40. The last waits to 105.
    assert [it.batch for it in result.plan.assignments] == [1, 2, 2, 3]
    assert (result.objective, result.figures["mean_flow_s"]) == (125, (20 + 39 + 28 + 25) / 4)


def test_a_batch_takes_what_the_robots_can_carry_and_the_stock_runs_down():
    instance = aisle([(1, "AAA"), (9, "AAAAAAA")], ["AA"] * 5, robot_kg=4, batch_period_s=60)
    plan = solve(instance, "anneal").plan
    assert [it.batch for it in plan.assignments] == [1, 1, 2, 2, 3]
    assert sum(pick.quantity for pick in plan.picks if pick.rack == "K1") == 3


@pytest.mark.parametrize(
    ("orders", "settings", "message"),
    [
        (["A" * 10], {}, "want 10 of 'A', and the racks .* hold 9"),
        (["AAA"], {"robot_dm3": 5}, "order 'O1' has 6 dm3"),
        (["A"] * 3, {"robot_orders": 1}, "must carry 3 orders, and hold 2; with a batch_period_s"),
        (["AA"] * 3, {"robot_kg": 3}, "there is no way to fit the orders"),
    ],
)
def test_an_instance_without_a_plan_is_refused(orders, settings, message):
    with pytest.raises(lto.InputError, match=message):
        solve(aisle([(1, "A" * 9)], orders, robots=(0, 0), **settings), "anneal")


def test_a_rack_outside_every_zone_has_no_stock():
    instance = replace(aisle([(1, "A")], ["A"]), pickers={"P": Site(0, 0, "cold")})
    with pytest.raises(lto.InputError, match="the racks that pickers may serve hold 0"):
        solve(instance, "nearest")


def test_a_tight_packing_is_found():
    orders = ["AAA", "AAA", "AA", "AA", "AA"]
    result = solve(aisle([(1, "A" * 12)], orders, robots=(0, 0), robot_kg=6), "nearest")
    assert result.objective == 22


@pytest.mark.parametrize("method", PROBLEM.methods)
def test_no_orders_and_no_time(method):
    assert solve(aisle([(1, "A")], []), method).objective == 0
    instance = lto.generate("isg3", problem="pickers")
    assert lto.check(instance, lto.solve(instance, method=method, time_limit=0).plan) == []


def test_ten_times_the_largest_size_is_improved():
    instance = lto.generate("isg4x10", problem="pickers")
    assert solve(instance, "anneal").objective < solve(instance, "nearest").objective
    with pytest.raises(lto.InputError, match="method=exact is for up to"):
        solve(instance, "exact")


def test_samples_hold_every_feature():
    space = PROBLEM.space(lto.generate("isg2", problem="pickers"))
    rows = sample_search(space, "nearest", None, 4, np.random.default_rng(0))
    assert {name.split("__")[0] for name in rows[0] if "__" in name} == set(PROBLEM.features)
    assert max(row["gain"] for row in rows) > 0
