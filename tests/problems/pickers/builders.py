"""Small instances of robots and pickers, and their optima by brute force."""

from contextlib import suppress
from itertools import permutations, product

import numpy as np

import lto
from lto.problems.geometry import Point
from lto.problems.pickers.instance import Instance, Site, Sku, Warehouse
from lto.problems.pickers.plan import Assignment, Pick, Plan, Stop, Walk
from lto.problems.pickers.timing import Deadlock, makespan

ITERATIONS = {"anneal": 30_000, "lto": 4, "random": 4, "enhanced": 4}


def aisle(racks, orders, robots=(0,), pickers=(0,), releases=(), **settings):
    """Everything stands at some x. A rack is its x and its SKUs, and a letter is one unit."""
    usual = {"robot_orders": 6, "robot_kg": 36, "robot_dm3": 100, "handling_s": 10}
    usual |= {"robot_speed_m_s": 1, "picker_speed_m_s": 1}
    return Instance(
        Warehouse(**usual | {"packing_m": (0, 0), "cross_aisles_x_m": (0,)} | settings),
        {f"K{k}": Site(x, 0) for k, (x, _) in enumerate(racks, 1)},
        {f"R{k}": Point(x, 0) for k, x in enumerate(robots, 1)},
        {f"P{k}": Site(x, 0) for k, x in enumerate(pickers, 1)},
        dict.fromkeys("ABCD", Sku(1, 2)),
        {f"K{k}": _units(skus) for k, (_, skus) in enumerate(racks, 1)},
        {f"O{k}": _units(skus) for k, skus in enumerate(orders, 1)},
        {f"O{k}": second for k, second in enumerate(releases, 1)},
    )


def _units(letters):
    return {sku: letters.count(sku) for sku in letters}


def random_aisle(seed):
    """Each SKU is on two racks, which hold so little that a line may have to be split."""
    rng = np.random.default_rng(seed)
    xs, robots, pickers = (rng.integers(0, 30, count).tolist() for count in (3, 2, 1 + seed % 2))
    racks = list(zip(xs, ["AABB", "BBC", "CAA"], strict=True))
    orders = [["AAA", "B", "C"], ["AB", "BB", "A"], ["AC", "BC", "B"]][seed % 3]
    return aisle(racks, orders, robots, pickers, robot_orders=2, robot_speed_m_s=0.7)


def solve(instance, method, **options):
    usual = {"iterations": ITERATIONS.get(method, 20), "workers": 1}
    return lto.solve(instance, method=method, **usual | options)


def optimum(instance):
    """Every robot for every order, rack for every unit, picker for every rack, and sequence."""
    units = [
        (o, sku) for o, lines in instance.orders.items() for sku in lines for _ in range(lines[sku])
    ]
    sources = [[k for k, own in instance.inventory.items() if sku in own] for _, sku in units]
    plans, best = set(), np.inf
    for robots, racks in product(
        product(instance.robots, repeat=len(instance.orders)), product(*sources)
    ):
        robot_of = dict(zip(instance.orders, robots, strict=True))
        taken = [(1, robot_of[o], rack, sku) for (o, sku), rack in zip(units, racks, strict=True)]
        picks = tuple(sorted({Pick(*it, taken.count(it)) for it in taken}))
        plans.add(Plan(tuple(Assignment(o, 1, r) for o, r in robot_of.items()), picks=picks))
    for plan in plans:
        if not {fault.rule for fault in lto.check(instance, plan)} & {2, 4}:
            for whole in _sequences(instance, plan):
                with suppress(Deadlock):
                    best = min(best, makespan(instance, whole))
    return best


def _sequences(instance, plan):
    for calls in permutations({pick[1:3] for pick in plan.picks}):
        stops = tuple(Stop(1, robot, k, rack, k) for k, (robot, rack) in enumerate(calls))
        racks = list(dict.fromkeys(rack for _, rack in calls))
        for pickers in product(instance.pickers, repeat=len(racks)):
            walks = tuple(Walk(1, it, k, racks[k]) for k, it in enumerate(pickers))
            yield Plan(plan.assignments, stops, plan.picks, walks)
