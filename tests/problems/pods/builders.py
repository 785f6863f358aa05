"""Tiny warehouses, and random ones, for every test."""

import random

import lto
from lto.problems.geometry import Point
from lto.problems.pods.instance import Instance, Station, Warehouse
from lto.problems.pods.plan import Move, Pick, Plan

ANNEALERS = ("anneal", "hybrid", "two-stage", "three-stage")
ONE_STATION = {"W": Station(0, 10, open_orders=1)}
TWO_STATIONS = {"W": Station(0, 10, open_orders=1), "V": Station(10, 10, open_orders=1)}


def warehouse(inventory, orders, stations=ONE_STATION, homes=None, **settings):
    """By default, any move takes one period, and a period has room for a visit and five units."""
    defaults = {
        "periods": 4,
        "period_s": 30,
        "pick_s": 5,
        "pod_s": 5,
        "speed_m_s": 1,
        "streets_x_m": (0, 10),
        "streets_y_m": (0, 10),
        "traffic_slot_s": 15,
    }
    pods = {pod: Point(*(homes or {}).get(pod, (0, 0))) for pod in inventory}
    return Instance(Warehouse(**defaults | settings), stations, pods, inventory, orders)


def solve(instance, method, effort=1, **options):
    iterations = effort * (3000 if method in ANNEALERS else {"exact": 3}.get(method, 12))
    options = {"workers": 1, "candidates": 3, "iterations": iterations} | options
    return lto.solve(instance, method=method, **options)


def trip(pod, leaves, *stops):
    """The moves of one trip. A stop is a station and the period of the visit."""
    places, periods = ["home", *(s for s, _ in stops), "home"], [leaves, *(t for _, t in stops)]
    return [Move(pod, *places[k : k + 2], period) for k, period in enumerate(periods)]


def plan(moves, picks=()):
    return Plan(tuple(moves), tuple(Pick(*pick) for pick in picks))


def random_warehouse(seed, pods=8, orders=10, periods=8):
    """Small, but with every limit, awkward durations and lines that need several pods."""
    rng = random.Random(seed)
    skus = [f"S{k}" for k in range(rng.randint(2, pods))]

    def units(most):
        return {sku: rng.choice((1, 1, 1, 2, 3)) for sku in rng.sample(skus, rng.randint(1, most))}

    def point():
        return rng.randint(-4, 26), rng.randint(-4, 26)

    inventory = {f"P{k}": units(min(4, len(skus))) for k in range(pods)}
    stations = {
        f"W{k}": Station(*point(), rng.randint(0, 3), rng.choice((None, None, 0, 1)))
        for k in range(rng.randint(1, 3))
    }
    return warehouse(
        inventory,
        {f"O{k}": units(min(3, len(skus))) for k in range(orders)},
        stations,
        {pod: point() for pod in inventory},
        periods=rng.randint(2, periods),
        period_s=rng.choice((20, 30, 22.5)),
        pick_s=rng.choice((5, 10 / 3, 7.5, 0)),
        pod_s=rng.choice((5, 10 / 3, 10, 0)),
        speed_m_s=rng.choice((1, 1.3, 2)),
        streets_x_m=tuple(sorted(rng.sample(range(24), rng.randint(1, 4)))),
        streets_y_m=tuple(sorted(rng.sample(range(24), rng.randint(1, 4)))),
        traffic_slot_s=rng.choice((15, 7, 40)),
        intersection_capacity=rng.choice((None, 1, 1.5, 2, 3)),
        robots=rng.choice((None, None, 1, 2, 4)),
    )
