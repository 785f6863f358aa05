from dataclasses import replace
from itertools import combinations, product

import numpy as np
import pytest

import lto
from lto.problems.pods.indexed import IndexedInstance
from lto.problems.pods.regions.borders import draw_borders


@pytest.fixture(scope="module")
def full_floor():
    return IndexedInstance(replace(lto.generate("full-moderate"), inventory={}, orders={}))


def test_ten_regions_share_the_full_floor_evenly(full_floor):
    regions = draw_borders(full_floor, 10)
    assert regions.stations.tolist() == [2] * 10
    assert np.bincount(regions.of_pod).tolist() == [336] * 10


def intersections_used(indexed, regions, region):
    warehouse = indexed.warehouse
    stations = set(warehouse.station_intersection[regions.of_station == region])
    homes = set(warehouse.pod_intersection[regions.of_pod == region])
    used = set()
    for origin, target in product(stations, stations | homes):
        cells = indexed.streets.crossings(origin, target, 0).cells
        used.update(cells % indexed.streets.intersections)
    return used


@pytest.mark.parametrize("count", [2, 3, 7, 20])
def test_no_two_regions_share_an_intersection(full_floor, count):
    regions = draw_borders(full_floor, count)
    used = [intersections_used(full_floor, regions, region) for region in range(count)]
    assert all(used)
    assert not any(one & other for one, other in combinations(used, 2))


def test_more_regions_than_stations_are_refused():
    with pytest.raises(lto.InputError, match="stations at 2 intersections"):
        lto.solve(lto.generate("small-tight"), regions=3, iterations=1)
