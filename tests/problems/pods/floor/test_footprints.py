from itertools import product

import numpy as np
import pytest

from lto.problems.pods.floor.footprints import Trace, trace_drive
from lto.problems.pods.indexed import IndexedInstance
from lto.problems.pods.indexed.schedule import AT_HOME, Leg
from tests.problems.pods.builders import random_warehouse, with_settings


def traced(warehouse, origin, target, period):
    """By cell: the load. The kernel runs as plain Python, which spares compiling a caller."""
    trace = Trace.empty(warehouse)
    trace_drive.py_func(warehouse, trace, origin, target, period)
    return dict(zip(trace.cells[: trace.size[0]], trace.loads, strict=False))


@pytest.mark.parametrize("first_period", [0, 3])
def test_a_trace_is_the_footprint_of_its_leg(first_period):
    cells = 0
    for seed in range(8):
        whole = IndexedInstance(
            with_settings(random_warehouse(seed, pods=4), periods=6, intersection_capacity=2)
        )
        orders = np.arange(len(whole.orders))
        indexed = whole.part(orders, whole.demand.bin_units, first=first_period, last=6)
        warehouse = indexed.warehouse

        for pod, period in product(range(4), (0, 1, 3)):
            places = dict(enumerate(warehouse.station_intersection))
            places[AT_HOME] = warehouse.pod_intersection[pod]
            for origin, target in product(places, places):
                footprint = indexed.footprint(Leg(pod, period, origin, target))
                trace = traced(warehouse, places[origin], places[target], period)
                assert trace == dict(zip(*footprint, strict=True))
                cells += len(trace)
    assert cells > 1500


def test_streets_without_a_limit_get_no_load():
    instance = with_settings(random_warehouse(0), intersection_capacity=None)
    assert traced(IndexedInstance(instance).warehouse, origin=0, target=0, period=0) == {}
