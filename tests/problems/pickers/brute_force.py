"""The optimum of a tiny instance, from trying every plan."""

from collections import Counter
from contextlib import suppress
from dataclasses import replace
from itertools import permutations, product

import lto
from lto.problems.pickers.plan import Assignment, Pick, Plan, Stop, Walk
from lto.problems.pickers.timing import Deadlock, makespan


def optimum(instance):
    makespans = []
    for plan in _plans_without_routes(instance):
        broken_rules = {fault.name for fault in lto.check(instance, plan)}
        if broken_rules & {"loads", "stock"}:
            continue
        for routed_plan in _with_every_route(instance, plan):
            with suppress(Deadlock):
                makespans.append(makespan(instance, routed_plan))
    return min(makespans)


def _plans_without_routes(instance):
    """Every robot for every order, and every rack for every unit."""
    units = []
    racks_by_unit = []
    for order, lines in instance.orders.items():
        for sku in Counter(lines).elements():
            units.append((order, sku))
            racks_by_unit.append([rack for rack, skus in instance.inventory.items() if sku in skus])

    plans = set()
    for robots in product(instance.robots, repeat=len(instance.orders)):
        robot_of = dict(zip(instance.orders, robots, strict=True))
        assignments = tuple(
            Assignment(order=order, batch=1, robot=robot) for order, robot in robot_of.items()
        )
        for racks in product(*racks_by_unit):
            plans.add(Plan(assignments=assignments, picks=_picks(units, racks, robot_of)))
    return plans


def _picks(units, racks, robot_of):
    quantities = Counter()
    for (order, sku), rack in zip(units, racks, strict=True):
        quantities[robot_of[order], rack, sku] += 1
    return tuple(
        Pick(batch=1, robot=robot, rack=rack, sku=sku, quantity=quantity)
        for (robot, rack, sku), quantity in sorted(quantities.items())
    )


def _with_every_route(instance, plan):
    """Every sequence of the stops, and every picker for every rack. Many give the same plan."""
    plans = set()
    for sequence in permutations({(pick.robot, pick.rack) for pick in plan.picks}):
        stops = _stops(sequence)
        racks = list(dict.fromkeys(rack for _, rack in sequence))
        for pickers in product(instance.pickers, repeat=len(racks)):
            plans.add(replace(plan, stops=stops, walks=_walks(pickers, racks)))
    return plans


def _stops(sequence):
    steps = Counter()
    turns = Counter()
    stops = []
    for robot, rack in sequence:
        steps[robot] += 1
        turns[rack] += 1
        stops.append(Stop(batch=1, robot=robot, step=steps[robot], rack=rack, turn=turns[rack]))
    return tuple(sorted(stops))


def _walks(pickers, racks):
    steps = Counter()
    walks = []
    for picker, rack in zip(pickers, racks, strict=True):
        steps[picker] += 1
        walks.append(Walk(batch=1, picker=picker, step=steps[picker], rack=rack))
    return tuple(sorted(walks))
