from itertools import product

import numpy as np
import pytest

import lto
from lto.lsns.loop import Search
from lto.lsns.selectors import select_at_random
from lto.problems.pods.indexed import IndexedInstance
from lto.problems.pods.lsns.repair import repair
from lto.problems.pods.lsns.solution import Block, Solution
from lto.problems.pods.lsns.space import PodSpace
from lto.runtime.effort import Effort
from lto.runtime.monitor import Limits, Monitor
from tests.problems.pods.builders import plan, random_warehouse, trip


def routes(instance, pod, earliest=0):
    """Every sequence of trips with up to two stops. The check sorts out the impossible ones."""
    yield []
    last = instance.warehouse.periods
    stops = list(product(instance.stations, range(1, last + 1)))
    tours = [[stop] for stop in stops] + [[a, b] for a, b in product(stops, stops) if a[1] < b[1]]
    for tour in tours:
        for leaves in range(earliest, tour[0][1]):
            for later in routes(instance, pod, tour[-1][1] + 1):
                yield trip(pod, leaves, *tour) + later


def best_picking(instance, moves):
    visits = [(m.pod, m.origin, m.period) for m in moves if m.origin != "home"]
    ways = []
    for order, lines in instance.orders.items():
        units = [sku for sku, quantity in lines.items() for _ in range(quantity)]
        sources = [[v for v in visits if sku in instance.inventory[v[0]]] for sku in units]
        whole = {
            tuple(sorted((order, sku, *v, 1) for sku, v in zip(units, chosen, strict=True)))
            for chosen in product(*sources)
            if len({station for _, station, _ in chosen}) == 1
        }
        ways.append([(), *whole])
    pickings = sorted((sum(way, ()) for way in product(*ways)), key=len, reverse=True)
    return next(len(picks) for picks in pickings if not lto.check(instance, plan(moves, picks)))


def brute_force(instance):
    options = [
        [route for route in routes(instance, pod) if not lto.check(instance, plan(route))]
        for pod in instance.pods
    ]
    by_visits = {}
    for chosen in product(*options):
        moves = [move for route in chosen for move in route]
        visits = frozenset((m.pod, m.origin, m.period) for m in moves if m.origin != "home")
        if visits not in by_visits and not lto.check(instance, plan(moves)):
            by_visits[visits] = best_picking(instance, moves)
    return max(by_visits.values())


def tiny_warehouses(count):
    found = (random_warehouse(seed, pods=2, orders=3, periods=2) for seed in range(10 * count))
    return [i for i in found if len(i.stations) <= 2 and IndexedInstance(i).orders][:count]


def repair_everything(layout, bookings, work=5.0):
    block = Block(tuple(range(len(layout.stations))), 1, layout.floor.periods)
    return repair(bookings, block, range(len(layout.orders)), range(len(layout.pods)), Effort(work))


def test_the_repair_the_annealer_and_exact_match_brute_force():
    optima = []
    for instance in tiny_warehouses(40):
        layout = IndexedInstance(instance)
        repaired = repair_everything(layout, Solution(layout))
        optima.append(brute_force(instance))
        assert (repaired.solution.schedule().units, repaired.proven) == (optima[-1], True)
        assert lto.check(instance, layout.to_plan(repaired.solution.schedule())) == []
        assert lto.solve(instance, method="anneal", iterations=3000).objective == optima[-1]
        exact = lto.solve(instance, method="exact", workers=1, iterations=100)
        assert exact.objective == exact.bound == optima[-1]
    assert len(set(optima)) > 4


@pytest.mark.parametrize("seed", range(12))
def test_a_repair_keeps_what_is_outside_it_and_never_loses(seed):
    instance = random_warehouse(seed, pods=12, orders=14, periods=10)
    layout, rng = IndexedInstance(instance), np.random.default_rng(seed)
    search = Search(PodSpace(layout), select_at_random, rng)
    before = search.run(Solution(layout), Monitor(Limits(iterations=6), maximize=True))
    for work in (0, 1e-4, 0.05, 0.05, 0.05):
        first, last = sorted(rng.integers(1, layout.floor.periods + 1, 2).tolist())
        stations = tuple(rng.permutation(len(layout.stations))[:2].tolist())
        block = Block(stations, first, last, retimes=rng.random() < 0.5)
        orders = np.flatnonzero(rng.random(len(layout.orders)) < 0.8).tolist()
        pods = np.flatnonzero(rng.random(len(layout.pods)) < 0.8).tolist()
        after, _, _ = repair(before, block, orders, pods, Effort(work))
        assert after.schedule().units >= before.schedule().units
        assert lto.check(instance, layout.to_plan(after.schedule())) == []
        for take in set(before.schedule().takes) ^ set(after.schedule().takes):
            assert block.holds(take.station, take.period)
            assert layout.demand.line_order[take.line] in orders
            assert layout.demand.bin_pod[take.bin] in pods
        before = after


def test_the_hint_is_the_current_plan(monkeypatch):
    from lto.problems.pods.lsns import repair as module

    hinted = []

    def solve_at_the_hint(model, effort, **parameters):
        hinted.append(len(model.proto.solution_hint.vars) == len(model.proto.variables))
        hinted.append(solve(model, Effort(5), fix_variables_to_their_hinted_value=True).found)
        return solve(model, effort, **parameters)

    solve = module.solve
    monkeypatch.setattr(module, "solve", solve_at_the_hint)
    for seed in range(15):
        lto.solve(random_warehouse(seed), method="random", iterations=10)
    assert len(hinted) > 100
    assert all(hinted)
