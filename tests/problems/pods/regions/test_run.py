import pytest

import lto
from lto.problems.pods import methods
from lto.problems.pods.indexed import IndexedInstance
from lto.problems.pods.indexed.conversion import to_schedule
from lto.problems.pods.problem import PROBLEM
from lto.problems.pods.regions import run
from tests.problems.pods.builders import ANNEALERS, random_warehouse
from tests.problems.pods.regions.builders import two_sides


@pytest.fixture
def joined(monkeypatch):
    """The plans that were joined from those of regions."""
    plans = []

    def spy(indexed, plan):
        plans.append(plan)
        return to_schedule(indexed, plan)

    monkeypatch.setattr(run, "to_schedule", spy)
    return plans


@pytest.mark.slow
@pytest.mark.parametrize("method", PROBLEM.methods)
def test_an_order_that_fits_no_region_is_served_across_the_border(method):
    orders = {"left": {"a": 1}, "right": {"b": 2}, "both": {"a": 2, "b": 2}}
    instance = two_sides({"P": {"a": 3}}, {"Q": {"b": 4}}, orders)
    iterations = 4000 if method in ANNEALERS else 12
    result = lto.solve(instance, method=method, regions=2, workers=1, iterations=iterations)
    assert result.figures["orders_without_region"] == 1
    assert (result.figures["throughput_of_regions"], result.objective) == (3, 7)


@pytest.mark.slow
@pytest.mark.parametrize("kind", ["learned", "random"])
def test_joined_plans_keep_every_rule(kind, joined):
    for seed in range(30):
        instance = random_warehouse(seed, pods=20, orders=20)
        most_regions = len(set(IndexedInstance(instance).warehouse.station_intersection))
        if most_regions > 1:
            result = lto.solve(
                instance, regions=most_regions, split=kind, workers=1, iterations=2000
            )
            assert lto.check(instance, joined[-1]) == []
            assert result.objective >= result.figures["throughput_of_regions"]
    assert sum(len(plan.picks) for plan in joined) > 50


@pytest.mark.slow
def test_regions_in_other_processes_give_the_same_plans(joined):
    # The search across the borders depends on the workers, so this compares what it starts from.
    instance = lto.generate("small-moderate")
    for workers in (1, 2):
        lto.solve(instance, method="domain", regions=2, iterations=6, workers=workers)
    here, there = joined
    assert here == there
    assert here.picks


def test_ctrl_c_keeps_the_finished_regions(monkeypatch):
    plan_whole_horizon = methods._plan_whole_horizon

    def interrupt_second_region(planner, instance, indexed, job):
        if list(instance.orders) == ["R"]:
            raise KeyboardInterrupt
        return plan_whole_horizon(planner, instance, indexed, job)

    monkeypatch.setattr(methods, "_plan_whole_horizon", interrupt_second_region)
    instance = two_sides({"P": {"a": 3}}, {"Q": {"b": 4}}, {"L": {"a": 3}, "R": {"b": 4}})
    result = lto.solve(instance, regions=2, workers=1, iterations=2000)
    assert (result.objective, result.stopped_by) == (3, "interrupt")
