"""The first plan that a beam search builds, and what that may cost."""

from dataclasses import replace

import numpy as np
import pytest

import lto
from lto.problems.pods.beam import run
from lto.problems.pods.beam.search import plan_stretch
from lto.problems.pods.indexed import IndexedInstance
from lto.problems.pods.indexed.conversion import to_plan
from lto.problems.pods.instance import Station, Terms
from lto.runtime.monitor import Limits, Monitor
from tests.annealing.odd_instances import odd_case
from tests.problems.pods.builders import (
    TWO_STATIONS,
    plan,
    random_warehouse,
    solve,
    trip,
    warehouse,
)

FEW_ITERATIONS = Limits(iterations=20)


class Stretches:
    """Notes each stretch's width and effort, and is a clock on which each takes a second."""

    def __init__(self):
        self.widths = []
        self.effort = 0

    def plan(self, beam, station, first, width):
        effort = plan_stretch(beam, station, first, width)
        self.widths.append(width)
        self.effort += effort
        return effort

    def monotonic(self):
        return float(len(self.widths))

    def monitor(self, **limits):
        return Monitor(Limits(**limits), maximize=True, clock=self.monotonic)


@pytest.fixture
def stretches(monkeypatch):
    run._touch_kernels()
    noted = Stretches()
    monkeypatch.setattr(run, "plan_stretch", noted.plan)
    monkeypatch.setattr(run, "time", noted)
    return noted


@pytest.fixture(scope="module")
def busy_floor():
    """It has two stations and 30 periods, which the first tuning plans in ten stretches."""
    return lto.generate("small-tight")


def start(instance, monitor=None, seed=0, workers=1, multi_stop=True):
    """The plan of the beam search alone, which has to be valid."""
    indexed = IndexedInstance(instance, multi_stop)
    monitor = monitor or Monitor(FEW_ITERATIONS, maximize=True)
    planned = to_plan(
        indexed, run.beam_start(indexed, monitor, np.random.default_rng(seed), workers)
    )
    assert lto.check(instance, planned) == []
    return planned


def units(planned):
    return sum(pick.quantity for pick in planned.picks)


def test_odd_and_random_warehouses_get_valid_plans_without_an_empty_visit():
    instances = [odd_case("pods", seed).instance for seed in range(20)]
    instances += [random_warehouse(seed) for seed in range(20)]
    plans = [start(instance) for instance in instances]
    for planned in plans:
        exits = [move for move in planned.moves if move.origin != "home"]
        visits = {(move.pod, move.origin, move.period) for move in exits}
        assert visits == {(pick.pod, pick.station, pick.period) for pick in planned.picks}
    assert sum(units(planned) > 0 for planned in plans) > 20


def test_the_fullest_visit_is_passed_over_for_two_that_fill_the_period():
    # The only period has room for six units.
    stock = {"P": {"a": 4}, "Q": {"b": 3}, "R": {"c": 3}}
    instance = warehouse(stock, stock, {"W": Station(0, 10, open_orders=0)}, periods=1, pod_s=0)
    assert solve(instance, "greedy").objective == 4
    assert {pick.order for pick in start(instance).picks} == {"Q", "R"}


def test_a_pod_hops_if_it_may():
    # The pod is two periods from either station, so it has no time to go home in between.
    orders = {"O": {"a": 5}, "N": {"a": 5}}
    instance = warehouse({"P": {"a": 10}}, orders, TWO_STATIONS, {"P": (5, -30)}, periods=3)
    assert list(start(instance).moves) == trip("P", 0, ("W", 2), ("V", 3))
    assert units(start(instance, multi_stop=False)) == 5


@pytest.mark.parametrize("method", ["anneal", "lto"])
def test_a_trip_shares_no_robot_with_a_settled_one(method):
    # By the rules, P could leave again in period 2, in which it gets home. The methods that take
    # the plan over would count two robots for that.
    instance = warehouse({"P": {"a": 10}}, {"O": {"a": 5}, "N": {"a": 5}}, robots=1)
    earlier = plan(trip("P", 0, ("W", 1)), [("O", "a", "P", "W", 1, 5)])
    later = solve(instance, method, start="beam", keep=earlier, keep_until=0).plan
    assert list(later.moves) == trip("P", 0, ("W", 1)) + trip("P", 3, ("W", 4))


@pytest.mark.parametrize("workers", [1, 2])
def test_equal_seeds_give_equal_plans(busy_floor, workers):
    first = start(busy_floor, seed=1, workers=workers)
    assert start(busy_floor, seed=1, workers=workers) == first
    assert start(busy_floor, seed=2, workers=workers) != first


@pytest.mark.parametrize(("seconds", "served"), [(1, {"short"}), (100, {"short", "long"})])
def test_an_order_that_is_left_open_is_dropped_with_its_trips(stretches, seconds, served):
    # The long order takes eight periods, and the first stretch settles six.
    stock = {f"P{k}": {"a": 5} for k in range(8)} | {"Q": {"b": 5}}
    instance = warehouse(stock, {"long": {"a": 40}, "short": {"b": 5}}, periods=16)
    instance = replace(instance, terms={"short": Terms(due_period=1)})
    planned = start(instance, stretches.monitor(seconds=seconds, iterations=20))
    assert {pick.order for pick in planned.picks} == served
    assert {move.pod for move in planned.moves} == {pick.pod for pick in planned.picks}


@pytest.mark.parametrize("limits", [{"iterations": 100}, {"iterations": 10**6, "seconds": 1}])
def test_the_effort_is_a_twentieth_of_the_limit_that_comes_first(stretches, busy_floor, limits):
    stretches.monotonic = lambda: 0.0
    start(busy_floor, stretches.monitor(**limits))
    assert stretches.effort == pytest.approx(run.EFFORT_PER_SECOND / 20, rel=0.2)


def test_a_slow_machine_makes_haste_and_stops_after_a_twentieth_of_the_time(stretches, busy_floor):
    monitor = stretches.monitor(seconds=400, iterations=400)
    assert units(start(busy_floor, monitor)) > 200
    assert monitor.figures["start_s"] == 20
    assert stretches.widths[17] > 1
    assert stretches.widths[18:] == [1, 1]


@pytest.mark.parametrize(("seconds", "last_period"), [(100, 30), (4, 12), (0, 0)])
def test_the_first_pass_goes_on_until_the_deadline(stretches, busy_floor, seconds, last_period):
    planned = start(busy_floor, stretches.monitor(seconds=seconds, iterations=20))
    assert len(stretches.widths) == min(seconds, 10)
    assert max((pick.period for pick in planned.picks), default=0) == last_period
