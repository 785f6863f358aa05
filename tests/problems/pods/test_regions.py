import math
from dataclasses import replace
from itertools import combinations, product

import numpy as np
import pytest

import lto
from lto.learn.model import Model, Term
from lto.problems.pods.indexed import IndexedInstance
from lto.problems.pods.problem import PROBLEM, methods
from lto.problems.pods.regions.borders import draw_borders
from lto.problems.pods.regions.split import NO_REGION, split_orders, synergies
from lto.runtime.effort import Effort
from tests.problems.pods.builders import ANNEALERS, TWO_STATIONS, random_warehouse, warehouse

EFFORT = Effort(10, math.inf)


def two_sides(left, right, orders, **settings):
    homes = dict.fromkeys(left, (0, 0)) | dict.fromkeys(right, (10, 0))
    return warehouse(left | right, orders, TWO_STATIONS, homes, **settings)


def split(instance, scores):
    layout = IndexedInstance(instance)
    return split_orders(layout, draw_borders(layout, 2), np.array(scores, float), EFFORT).tolist()


def sites(instance):
    return len(set(IndexedInstance(instance).floor.station_corner))


@pytest.fixture(scope="module")
def full_floor():
    return IndexedInstance(replace(lto.generate("full-moderate"), inventory={}, orders={}))


def test_ten_regions_share_the_full_floor_evenly(full_floor):
    regions = draw_borders(full_floor, 10)
    assert regions.stations.tolist() == [2] * 10
    assert np.bincount(regions.of_pod).tolist() == [336] * 10


@pytest.mark.parametrize("count", [2, 3, 7, 20])
def test_no_two_regions_share_an_intersection(full_floor, count):
    regions, floor, used = draw_borders(full_floor, count), full_floor.floor, []
    for region in range(count):
        stations = set(floor.station_corner[regions.of_station == region])
        trips = product(stations, stations | set(floor.pod_corner[regions.of_pod == region]))
        cells = (full_floor.streets.crossings(*trip, 0).cells for trip in trips)
        used.append({cell % full_floor.streets.corners for crossed in cells for cell in crossed})
    assert all(used)
    assert not any(one & other for one, other in combinations(used, 2))


def test_more_regions_than_stations_are_refused():
    with pytest.raises(lto.InputError, match="stations at 2 intersections"):
        lto.solve(lto.generate("small-tight"), regions=3, iterations=1)


def test_an_order_goes_only_where_all_its_units_are():
    orders = {"left": {"a": 2}, "right": {"b": 1}, "neither": {"a": 2, "b": 1}}
    instance = two_sides({"P": {"a": 2}}, {"Q": {"a": 1, "b": 1}}, orders)
    assert split(instance, [[0, 9], [9, 0], [9, 9]]) == [0, 1, NO_REGION]


def test_the_split_has_the_best_score_that_keeps_the_balance():
    instance = two_sides({"P": {"a": 99}}, {"Q": {"a": 99}}, {k: {"a": 5} for k in "ABCD"})
    assert split(instance, [[4, 0], [1, 0], [3, 0], [2, 0]]) == [0, 1, 0, 1]
    assert split(instance, [[-9, -5], [-9, -8], [-9, -6], [-9, -7]]) == [1, 0, 1, 0]


def test_a_synergy_sums_the_models_pair_terms_over_a_regions_pods():
    left, right = {"P": {"a": 1, "b": 1}}, {"Q": {"a": 1}, "R": {"b": 1}}
    layout = IndexedInstance(two_sides(left, right, {"O": {"a": 1, "b": 1}}))
    terms = {"item_overlap": Term("square", 3), "order_size": Term("linear", 100)}
    scores = synergies(layout, draw_borders(layout, 2), Model("pods", terms))
    assert scores.tolist() == [[12, 6]]


@pytest.mark.parametrize("method", PROBLEM.methods)
def test_an_order_that_fits_no_region_is_served_across_the_border(method):
    orders = {"left": {"a": 1}, "right": {"b": 2}, "both": {"a": 2, "b": 2}}
    instance = two_sides({"P": {"a": 3}}, {"Q": {"b": 4}}, orders)
    iterations = 4000 if method in ANNEALERS else 12
    result = lto.solve(instance, method=method, regions=2, workers=1, iterations=iterations)
    assert result.figures["orders_without_region"] == 1
    assert (result.figures["throughput_of_regions"], result.objective) == (3, 7)


@pytest.mark.parametrize("kind", ["learned", "random"])
def test_joined_plans_keep_every_rule(kind, monkeypatch):
    joined, to_schedule = [], IndexedInstance.to_schedule

    def spy(layout, plan):
        joined.append(plan)
        return to_schedule(layout, plan)

    monkeypatch.setattr(IndexedInstance, "to_schedule", spy)
    for seed in range(30):
        instance = random_warehouse(seed, pods=20, orders=20)
        if (count := sites(instance)) > 1:
            result = lto.solve(instance, regions=count, split=kind, workers=1, iterations=2000)
            assert lto.check(instance, joined[-1]) == []
            assert result.objective >= result.figures["throughput_of_regions"]
    assert sum(len(plan.picks) for plan in joined) > 50


def test_regions_in_other_processes_give_the_same_plans():
    def regions(workers):
        options = {"method": "domain", "regions": 2, "iterations": 6, "workers": workers}
        return lto.solve(lto.generate("small-moderate"), **options)

    here, there = regions(1), regions(2)
    assert here.plan == there.plan
    assert here.figures["throughput_of_regions"] > 0


def test_ctrl_c_keeps_the_finished_regions(monkeypatch):
    search, calls = methods._search, []

    def interrupt_second_region(*arguments):
        calls.append(arguments)
        if len(calls) == 3:
            raise KeyboardInterrupt
        return search(*arguments)

    monkeypatch.setattr(methods, "_search", interrupt_second_region)
    instance = two_sides({"P": {"a": 3}}, {"Q": {"b": 4}}, {"L": {"a": 3}, "R": {"b": 4}})
    result = lto.solve(instance, regions=2, workers=1, iterations=2000)
    assert (result.objective, result.stopped_by) == (3, "interrupt")
