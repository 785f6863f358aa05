"""Plans worked out by hand, for the tests of the report."""

from dataclasses import replace
from pathlib import Path

import lto
from lto.problems.pods.instance import Station, Terms
from lto.problems.pods.tables import write_plan
from tests.problems.pods.builders import plan, trip, warehouse

HOSTILE = [
    "</script><script>document.title='run'</script>",
    "<img src=x onerror=\"document.title='run'\">",
    "<!--<script>",
    "{{ 7 * 7 }} ${HOME}",
    "=1+1",
    "@SUM(A1)",
    "007",
    "1E5",
    "https://example.invalid/a?b&c",
    "<r><t>rich</t></r>",
    "bell\x07_x0041_",
    "__proto__",
    "订单 🙂",
]


def morning():
    """W serves A in periods 1 and 3, which is late, and B in period 1. V is idle.

    Pod Q waits at W in periods 1 and 2. C is short of stock, and D is left out.
    """
    instance = warehouse(
        {"P": {"a": 3}, "Q": {"b": 4}},
        {"A": {"a": 2, "b": 1}, "B": {"a": 1}, "C": {"x": 1}, "D": {"b": 2}},
        {"W": Station(0, 10, open_orders=1, queue_places=2), "V": Station(10, 10, open_orders=1)},
        intersection_capacity=4,
        robots=3,
    )
    terms = {"A": Terms(1, 2, 5), "D": Terms(due_period=4)}
    picks = [("A", "b", "Q", "W", 3, 1), ("B", "a", "P", "W", 1, 1)]
    picks += [("A", "a", "P", "W", 1, 1)] * 2
    return replace(instance, terms=terms), plan(
        trip("P", 0, ("W", 1)) + trip("Q", 0, ("W", 3)), picks
    )


def named(names):
    """Each name is a station, a pod, a SKU and an order. With a "!", it is an unserved order."""
    orders = {name: {name: 1} for name in names} | {f"{name}!": {name: 9} for name in names}
    stations = {name: Station(k, 10, open_orders=1) for k, name in enumerate(names)}
    moves = [move for name in names for move in trip(name, 0, (name, 1))]
    picks = [(name, name, name, name, 1, 1) for name in names]
    return warehouse({name: {name: 1} for name in names}, orders, stations), plan(moves, picks)


def long_shift(stations, periods, unserved):
    """Each station serves an order in every period, from one of its two pods."""
    places = {f"W{k}": Station(k, 10, open_orders=1) for k in range(stations)}
    pods = {f"{place}-{turn}": {"a": periods} for place in places for turn in (0, 1)}
    picks = [
        (f"{place} at {period}", "a", f"{place}-{period % 2}", place, period, 1)
        for place in places
        for period in range(1, periods + 1)
    ]
    moves = [m for _, _, pod, place, t, _ in picks for m in trip(pod, t - 1, (place, t))]
    orders = {pick[0]: {"a": 1} for pick in picks} | {
        f"left {k}": {"a": 1} for k in range(unserved)
    }
    return warehouse(pods, orders, places, periods=periods), plan(moves, picks)


def save(instance, its_plan):
    """As ``house`` and ``plan``. Like another planner's, the plan has no summary."""
    lto.write_instance(instance, "house")
    Path("plan").mkdir()
    write_plan(instance, its_plan, Path("plan"))
