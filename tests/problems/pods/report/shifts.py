"""Instances with plans that were worked out by hand, for the tests of the report."""

from dataclasses import replace
from pathlib import Path

import lto
from lto.problems.pods.instance import Station, Terms
from lto.problems.pods.plan import Pick
from lto.problems.pods.tables import write_plan
from tests.problems.pods.builders import plan, trip, warehouse


def morning():
    """W serves A in periods 1 and 3, which is late, and B in period 1. V is idle.

    Pod Q waits at W in periods 1 and 2. C is short of stock, and D is left out.
    """
    instance = warehouse(
        inventory={"P": {"a": 3}, "Q": {"b": 4}},
        orders={"A": {"a": 2, "b": 1}, "B": {"a": 1}, "C": {"x": 1}, "D": {"b": 2}},
        stations={
            "W": Station(0, 10, open_orders=1, queue_places=2),
            "V": Station(10, 10, open_orders=1),
        },
        intersection_capacity=4,
        robots=3,
    )
    terms = {"A": Terms(release_period=1, due_period=2, priority=5), "D": Terms(due_period=4)}

    moves = trip("P", 0, ("W", 1)) + trip("Q", 0, ("W", 3))
    # The report must sort these, and join the last two.
    picks = [
        Pick(order="A", sku="b", pod="Q", station="W", period=3, quantity=1),
        Pick(order="B", sku="a", pod="P", station="W", period=1, quantity=1),
        Pick(order="A", sku="a", pod="P", station="W", period=1, quantity=1),
        Pick(order="A", sku="a", pod="P", station="W", period=1, quantity=1),
    ]
    return replace(instance, terms=terms), plan(moves, picks)


def named(names):
    """Each name is a station, a pod, a SKU and an order. With a "!", it is an unserved order."""
    served = {name: {name: 1} for name in names}
    short_of_stock = {f"{name}!": {name: 9} for name in names}
    instance = warehouse(
        inventory={name: {name: 1} for name in names},
        orders=served | short_of_stock,
        stations={name: Station(x_m, 10, open_orders=1) for x_m, name in enumerate(names)},
    )

    moves = []
    picks = []
    for name in names:
        moves += trip(name, 0, (name, 1))
        picks.append(Pick(order=name, sku=name, pod=name, station=name, period=1, quantity=1))
    return instance, plan(moves, picks)


def long_shift(stations, periods, unserved):
    """Each station serves an order in every period, from its two pods in turn."""
    places = {f"W{x_m}": Station(x_m, 10, open_orders=1) for x_m in range(stations)}
    inventory = {f"{station}-{turn}": {"a": periods} for station in places for turn in (0, 1)}

    moves = []
    picks = []
    for station in places:
        for period in range(1, periods + 1):
            pod = f"{station}-{period % 2}"
            order = f"{station} at {period}"
            moves += trip(pod, period - 1, (station, period))
            picks.append(Pick(order, sku="a", pod=pod, station=station, period=period, quantity=1))

    names = [pick.order for pick in picks] + [f"left {number}" for number in range(unserved)]
    orders = {name: {"a": 1} for name in names}
    return warehouse(inventory, orders, places, periods=periods), plan(moves, picks)


def save(instance, its_plan):
    """Writes the folders ``instance`` and ``plan``. Like another planner's, it has no summary."""
    lto.write_instance(instance, "instance")
    Path("plan").mkdir()
    write_plan(instance, its_plan, Path("plan"))
