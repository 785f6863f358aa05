from itertools import islice

import numpy as np
import pytest

import lto
from lto.lsns.loop import Search
from lto.lsns.selectors import select_at_random
from lto.problems.pods.indexed import IndexedInstance
from lto.problems.pods.indexed.conversion import to_plan, to_schedule
from lto.problems.pods.indexed.matches import Matches
from lto.problems.pods.lsns.compact.run import CompactRepairer
from lto.problems.pods.lsns.repair import repair
from lto.problems.pods.lsns.solution import Block, Solution
from lto.problems.pods.lsns.space import PodSpace
from lto.runtime.cp_sat import solve as solve_model
from lto.runtime.effort import Effort
from lto.runtime.monitor import Limits, Monitor
from tests.problems.pods.builders import random_warehouse, solve
from tests.problems.pods.lsns.brute_force import brute_force


class SpaceOfThePaper(PodSpace):
    """It takes the repair that follows the paper, whether or not storage is flexible."""

    def repair(self, solution, anchor, keys, effort):
        orders = keys[keys < self.first_pod_key]
        pods = keys[keys >= self.first_pod_key] - self.first_pod_key
        return repair(solution, anchor, orders.tolist(), pods.tolist(), effort)


def tiny_warehouses(count):
    drawn = (random_warehouse(seed, pods=2, orders=3, periods=2) for seed in range(10 * count))
    suitable = (i for i in drawn if len(i.stations) <= 2 and IndexedInstance(i).orders)
    return islice(suitable, count)


def repair_everything(indexed, repair):
    orders = range(len(indexed.orders))
    pods = range(len(indexed.pods))
    return repair(Solution(indexed), Block.whole(indexed), orders, pods, Effort(5))


@pytest.mark.slow
def test_both_repairs_the_annealer_and_exact_match_brute_force():
    optima = set()
    for instance in tiny_warehouses(40):
        optimum = brute_force(instance)
        optima.add(optimum)

        indexed = IndexedInstance(instance)
        for either in (repair, CompactRepairer(indexed, Matches.of(indexed)).repair):
            repaired = repair_everything(indexed, either)
            assert repaired.proven
            assert repaired.solution.schedule().units == optimum
            assert lto.check(instance, to_plan(indexed, repaired.solution.schedule())) == []

        assert lto.solve(instance, method="anneal", iterations=3000).objective == optimum
        exact = lto.solve(instance, method="exact", workers=1, iterations=100)
        assert exact.objective == exact.bound == optimum
    assert len(optima) > 4


@pytest.mark.parametrize(
    "seed", [0, *(pytest.param(k, marks=pytest.mark.slow) for k in range(1, 12))]
)
def test_a_repair_keeps_what_is_outside_it_and_never_loses(seed):
    instance = random_warehouse(seed, pods=12, orders=14, periods=10)
    indexed = IndexedInstance(instance)
    rng = np.random.default_rng(seed)
    search = Search(PodSpace(indexed), select_at_random, rng)
    before = search.run(Solution(indexed), Monitor(Limits(iterations=4), maximize=True))

    for work in (0, 1e-4, 0.02, 0.02, 0.02):
        first, last = sorted(rng.integers(1, indexed.warehouse.periods + 1, 2).tolist())
        stations = tuple(rng.permutation(len(indexed.stations))[:2].tolist())
        block = Block(stations, first, last, retimes=rng.random() < 0.5)
        orders = np.flatnonzero(rng.random(len(indexed.orders)) < 0.8).tolist()
        pods = np.flatnonzero(rng.random(len(indexed.pods)) < 0.8).tolist()

        after = repair(before, block, orders, pods, Effort(work)).solution
        assert after.schedule().units >= before.schedule().units
        assert lto.check(instance, to_plan(indexed, after.schedule())) == []
        for pick in set(before.schedule().picks) ^ set(after.schedule().picks):
            assert block.holds(pick.station, pick.period)
            assert indexed.demand.line_order[pick.line] in orders
            assert indexed.demand.bin_pod[pick.bin] in pods
        before = after


@pytest.mark.slow
def test_the_hint_is_the_current_plan(monkeypatch):
    models = []

    def solve_at_the_hint(model, effort, **parameters):
        models.append(model)
        assert len(model.proto.solution_hint.vars) == len(model.proto.variables)
        outcome = solve_model(model, Effort(5), fix_variables_to_their_hinted_value=True)
        assert outcome.found
        return outcome

    monkeypatch.setattr("lto.problems.pods.lsns.repair.solve", solve_at_the_hint)
    picked = 0
    for seed in range(15):
        instance = random_warehouse(seed)
        indexed = IndexedInstance(instance)
        annealed = to_schedule(indexed, solve(instance, "anneal").plan)
        search = Search(SpaceOfThePaper(indexed), select_at_random, np.random.default_rng(seed))
        monitor = Monitor(Limits(iterations=10), maximize=True)

        repaired = search.run(Solution.of(indexed, annealed), monitor).schedule()
        assert sorted(repaired.picks) == sorted(annealed.picks)
        assert repaired.legs == annealed.legs
        picked += annealed.units
    assert len(models) > 50
    assert picked > 100


@pytest.mark.slow
def test_the_hint_is_whole_and_feasible_while_repairs_build_a_plan(monkeypatch):
    models = []

    def try_the_hint_and_solve(model, effort, **parameters):
        models.append(model)
        assert len(model.proto.solution_hint.vars) == len(model.proto.variables)
        assert solve_model(model, Effort(5), fix_variables_to_their_hinted_value=True).found
        return solve_model(model, effort, **parameters)

    monkeypatch.setattr("lto.problems.pods.lsns.repair.solve", try_the_hint_and_solve)
    picked = 0
    for seed in range(6):
        indexed = IndexedInstance(random_warehouse(seed))
        search = Search(SpaceOfThePaper(indexed), select_at_random, np.random.default_rng(seed))
        monitor = Monitor(Limits(iterations=6), maximize=True)
        picked += search.run(Solution(indexed), monitor).throughput
    assert len(models) > 20
    assert picked > 20
