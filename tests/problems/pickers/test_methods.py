"""What every method must do, and where the methods must agree."""

import pytest

import lto
from experiments.pickers.zoning import zoned
from lto.problems.pickers import METHODS
from tests.problems.pickers.brute_force import optimum
from tests.problems.pickers.builders import aisle, random_aisle, solve

# Column generation improves on the nearest rule within one iteration, which takes long.
FEW_ITERATIONS = dict.fromkeys(METHODS, 2) | {"anneal": 30_000, "crg": 1, "crg-timed": 1, "cg": 1}


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(6))
def test_optima_by_brute_force(seed):
    instance = random_aisle(seed)
    least_makespan = optimum(instance)

    exact = solve(instance, "exact")
    assert exact.bound == exact.objective == least_makespan

    annealed = solve(instance, "anneal")
    assert annealed.bound <= annealed.objective == least_makespan


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(3))
def test_the_smallest_size_is_solved_to_its_optimum(seed):
    instance = lto.generate("isg1", problem="pickers", seed=seed)
    exact = solve(instance, "exact", iterations=200)
    assert exact.gap == 0
    assert solve(instance, "anneal", iterations=200_000).objective == exact.objective
    assert solve(instance, "crg", iterations=200).objective == exact.objective


@pytest.mark.parametrize("method", ["exact", "anneal"])
def test_robots_that_start_apart_are_not_alike(method):
    # The paper's symmetry cuts would give each order to the robot that is 7 m from it.
    racks = [(0, "A"), (7, "B")]
    instance = aisle(racks, ["A", "B"], robots=(7, 0), pickers=(7, 0), packing_m=(3.5, 0))
    assert solve(instance, method).objective == 13.5


@pytest.mark.slow
@pytest.mark.parametrize("method", METHODS)
def test_zones_are_kept_and_runs_repeat(method):
    instance = zoned(lto.generate("isg2", problem="pickers", seed=1), along=2, across=1)
    iterations = FEW_ITERATIONS[method]
    result = solve(instance, method, iterations=iterations)
    assert lto.check(instance, result.plan) == []
    assert result.bound <= result.objective <= solve(instance, "nearest").objective
    assert solve(instance, method, iterations=iterations).plan == result.plan


@pytest.mark.parametrize("method", METHODS)
def test_orders_that_arrive_over_time_go_in_batches(method):
    instance = aisle([(5, "AAAA")], ["A"] * 4, releases=(0, 1, 12, 100), batch_period_s=15)
    result = solve(instance, method)

    # The first is back at 20 s. Two have come by then, and are back at 40. The last waits to 105.
    assert [assignment.batch for assignment in result.plan.assignments] == [1, 2, 2, 3]
    assert result.objective == 125
    assert result.figures["mean_flow_s"] == (20 + 39 + 28 + 25) / 4


@pytest.mark.parametrize("method", METHODS)
def test_no_orders_take_no_time(method):
    assert solve(aisle([(1, "A")], orders=[]), method).objective == 0


@pytest.mark.parametrize("method", METHODS)
def test_no_time_still_gives_a_valid_plan(method):
    instance = lto.generate("isg3", problem="pickers")
    plan = lto.solve(instance, method=method, time_limit=0).plan
    assert lto.check(instance, plan) == []
