import math

import pytest
from ortools.util.python.solve_interrupter import SolveInterrupter

import lto
from lto.problems.pods.bound import relaxation, simple_bound
from lto.problems.pods.indexed import IndexedInstance
from lto.problems.pods.instance import TOLERANCE
from tests.problems.pods.builders import TWO_STATIONS, random_warehouse, warehouse


def linear_bound(instance):
    return math.floor(relaxation(IndexedInstance(instance)).solve(seconds=60) + TOLERANCE)


def a_pod_for_each_order(units, **settings):
    """Thirty orders, each for all the units of a pod of its own."""
    lines = {f"{k}": {f"S{k}": units} for k in range(30)}
    return warehouse(inventory=lines, orders=lines, **settings)


def test_a_visit_for_each_unit_leaves_three_units_a_period():
    instance = a_pod_for_each_order(units=1, periods=4)
    assert simple_bound(IndexedInstance(instance)) == 20
    assert linear_bound(instance) == 12


def test_four_units_of_a_pod_leave_no_room_for_another_visit():
    # Five periods have the time for six such visits, but each period holds only one.
    assert linear_bound(a_pod_for_each_order(units=4, periods=5)) == 20


@pytest.mark.parametrize("limit", [{"robots": 1}, {"intersection_capacity": 1.5}])
def test_a_visit_needs_a_robot_and_a_way_out(limit):
    assert linear_bound(a_pod_for_each_order(units=1, periods=4, **limit)) == 4


def test_orders_that_share_a_bin_cannot_split_its_visit():
    # Each pod has one unit, which two orders want. Half a visit must not give half of it to each.
    stock = {f"{k}": {f"S{k}": 1} for k in range(30)}
    orders = {f"{k}": {f"S{k // 2}": 1} for k in range(60)}
    assert linear_bound(warehouse(stock, orders, periods=4)) == 12


def test_an_interrupted_relaxation_still_proves_a_looser_bound():
    programme = relaxation(IndexedInstance(lto.generate("small-tight")))
    interrupter = SolveInterrupter()
    interrupter.interrupt()
    assert programme.solve(60, interrupter) > programme.solve(60) + 1 > 250


@pytest.mark.slow
def test_bounds_hold_above_proven_optima():
    tight_bounds = 0
    # Seeds 1 and 4 are left out: their proofs take longer than all the others together.
    for seed in (0, 2, 3, *range(5, 25)):
        instance = random_warehouse(seed, pods=5, orders=7, periods=4)
        proven = lto.solve(instance, method="exact", workers=1, iterations=1000)
        optimum = proven.objective
        assert (proven.bound, proven.gap, proven.stopped_by) == (optimum, 0, "finished")
        assert lto.solve(instance, iterations=2000).objective <= optimum

        indexed = IndexedInstance(instance)
        if indexed.orders:
            assert simple_bound(indexed) >= optimum
            linear = linear_bound(instance)
            assert linear >= optimum
            tight_bounds += linear == optimum > 0
    assert tight_bounds > 2


def test_a_result_holds_a_bound_and_its_gap():
    orders = {"O": {"a": 5}, "N": {"a": 5}}
    instance = warehouse({"P": {"a": 10}}, orders, TWO_STATIONS, {"P": (5, -30)}, periods=2)
    result = lto.solve(instance, iterations=500)
    assert (result.objective, result.bound, result.gap) == (5, 10, 0.5)
