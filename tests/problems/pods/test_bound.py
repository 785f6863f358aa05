import math

import numpy as np
import pytest
from ortools.util.python.solve_interrupter import SolveInterrupter

import lto
from lto.problems.pods.bound import relaxation, simple_bound
from lto.problems.pods.indexed import IndexedInstance
from lto.runtime.relaxation import Relaxation
from tests.problems.pods.builders import TWO_STATIONS, random_warehouse, warehouse


def linear_bound(instance):
    return math.floor(relaxation(IndexedInstance(instance)).solve(seconds=60) + 1e-6)


def test_any_prices_prove_a_bound_and_the_solvers_are_the_best():
    # Most 3x + 2y with x + y <= 4, x <= 3 and y <= 10 is 11.
    programme = Relaxation()
    columns = programme.variables([3, 10], gain=[3, 2])
    programme.constrain((0, columns, 1), limits=[4])
    assert [programme.bound(np.array([price])) for price in (-1, 0, 2, 5)] == [29, 29, 11, 20]
    assert programme.solve(seconds=60) == pytest.approx(11, abs=0.01)


def test_an_interrupted_relaxation_still_proves_a_looser_bound():
    programme, interrupter = (
        relaxation(IndexedInstance(lto.generate("small-tight"))),
        SolveInterrupter(),
    )
    interrupter.interrupt()
    assert programme.solve(60, interrupter) > programme.solve(60) + 1 > 250


def test_a_visit_for_each_unit_leaves_three_units_a_period():
    units = {f"{k}": {f"S{k}": 1} for k in range(30)}
    instance = warehouse(units, units, periods=4)
    assert (simple_bound(IndexedInstance(instance)), linear_bound(instance)) == (20, 12)


def test_orders_that_share_a_bin_cannot_split_its_visit():
    # Each pod has one unit, which two orders want. Half a visit must not give half of it to each.
    stock = {f"{k}": {f"S{k}": 1} for k in range(30)}
    orders = {f"{k}": {f"S{k // 2}": 1} for k in range(60)}
    assert linear_bound(warehouse(stock, orders, periods=4)) == 12


def test_bounds_hold_above_proven_optima():
    tight = 0
    for seed in range(25):
        instance = random_warehouse(seed, pods=5, orders=7, periods=4)
        result = lto.solve(instance, method="exact", workers=1, iterations=1000)
        assert (result.bound, result.gap, result.stopped_by) == (result.objective, 0, "finished")
        assert lto.solve(instance, iterations=2000).objective <= result.objective
        if IndexedInstance(instance).orders:
            assert simple_bound(IndexedInstance(instance)) >= result.objective
            linear = linear_bound(instance)
            assert linear >= result.objective
            tight += linear == result.objective > 0
    assert tight > 2


def test_a_result_holds_a_bound_and_its_gap():
    orders = {"O": {"a": 5}, "N": {"a": 5}}
    instance = warehouse({"P": {"a": 10}}, orders, TWO_STATIONS, {"P": (5, -30)}, periods=2)
    result = lto.solve(instance, iterations=500)
    assert (result.objective, result.bound, result.gap) == (5, 10, 0.5)


def test_exact_refuses_a_large_instance():
    with pytest.raises(lto.InputError, match="for tiny instances"):
        lto.solve(lto.generate("small-tight"), method="exact")


def test_exact_says_finished_only_with_a_proof():
    instance = random_warehouse(5, pods=30, orders=30, periods=30)
    for limit, reason in (({"iterations": 1}, "iterations"), ({"time_limit": 0}, "time")):
        result = lto.solve(instance, method="exact", workers=1, **limit)
        assert (result.stopped_by, result.gap > 0) == (reason, True)


def test_four_units_of_a_pod_leave_no_room_for_another_visit():
    # Five periods have the time for six such visits, but each period holds only one.
    units = {f"{k}": {f"S{k}": 4} for k in range(30)}
    assert linear_bound(warehouse(units, units, periods=5)) == 20


@pytest.mark.parametrize("limit", [{"robots": 1}, {"intersection_capacity": 1.5}])
def test_a_visit_needs_a_robot_and_a_way_out(limit):
    units = {f"{k}": {f"S{k}": 1} for k in range(30)}
    assert linear_bound(warehouse(units, units, periods=4, **limit)) == 4
