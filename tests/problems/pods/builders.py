"""Tiny warehouses, and random ones, for every test."""

import random
from dataclasses import replace

import lto
from lto.problems.geometry import Point
from lto.problems.pods.instance import HOME, Instance, Station, Warehouse
from lto.problems.pods.plan import Move, Pick, Plan

ANNEALERS = ("anneal", "hybrid", "two-stage", "three-stage")
REPAIRING = ("hybrid", "lto", "random", "domain", "enhanced", "adaptive")
ONE_STATION = {"W": Station(0, 10, open_orders=1)}
TWO_STATIONS = {"W": Station(0, 10, open_orders=1), "V": Station(10, 10, open_orders=1)}

# Any move takes one period, and a period has room for a visit and five units.
_USUAL_SETTINGS = Warehouse(
    periods=4,
    period_s=30,
    pick_s=5,
    pod_s=5,
    speed_m_s=1,
    streets_x_m=(0, 10),
    streets_y_m=(0, 10),
    traffic_slot_s=15,
)


def warehouse(inventory, orders, stations=ONE_STATION, homes=None, **settings):
    """An instance with the pods of `inventory`. Those that `homes` doesn't place are at (0, 0)."""
    pods = {}
    for pod in inventory:
        x, y = (homes or {}).get(pod, (0, 0))
        pods[pod] = Point(x, y)
    return Instance(replace(_USUAL_SETTINGS, **settings), stations, pods, inventory, orders)


def with_settings(instance, **settings):
    return replace(instance, warehouse=replace(instance.warehouse, **settings))


def solve(instance, method, effort=1, **options):
    """A run on one core. An `effort` of 1 gives the method enough for a tiny instance."""
    if method in ANNEALERS:
        iterations = 3000
    elif method == "exact":
        iterations = 3
    else:
        iterations = 12
    defaults = {"workers": 1, "candidates": 3, "iterations": effort * iterations}
    return lto.solve(instance, method=method, **defaults | options)


def seeds_for(method, count, count_if_repairing):
    """The methods that share the slow repair take fewer seeds each, but not the same ones."""
    if method not in REPAIRING:
        return range(count)
    first = count_if_repairing * REPAIRING.index(method)
    return range(first, first + count_if_repairing)


def trip(pod, leaves, *stops):
    """The moves of one trip from home. A stop is a station and the period of the visit."""
    moves = []
    place = HOME
    for station, visit_period in stops:
        moves.append(Move(pod, place, station, leaves))
        place = station
        leaves = visit_period
    return [*moves, Move(pod, place, HOME, leaves)]


def plan(moves, picks=()):
    """A plan whose picks may be plain rows: order, SKU, pod, station, period and quantity."""
    return Plan(tuple(moves), tuple(Pick._make(pick) for pick in picks))


def random_warehouse(seed, pods=8, orders=10, periods=8):
    """Small, but with every limit, awkward durations and lines that need several pods."""
    rng = random.Random(seed)
    skus = [f"S{k}" for k in range(rng.randint(2, pods))]

    def some_units(most_skus):
        chosen = rng.sample(skus, rng.randint(1, min(most_skus, len(skus))))
        return {sku: rng.choice((1, 1, 1, 2, 3)) for sku in chosen}

    def coordinate():
        return rng.randint(-4, 26)

    def station():
        return Station(
            x_m=coordinate(),
            y_m=coordinate(),
            open_orders=rng.randint(0, 3),
            queue_places=rng.choice((None, None, 0, 1)),
        )

    def streets():
        return tuple(sorted(rng.sample(range(24), rng.randint(1, 4))))

    inventory = {f"P{k}": some_units(most_skus=4) for k in range(pods)}
    stations = {f"W{k}": station() for k in range(rng.randint(1, 3))}
    return warehouse(
        inventory=inventory,
        orders={f"O{k}": some_units(most_skus=3) for k in range(orders)},
        stations=stations,
        homes={pod: (coordinate(), coordinate()) for pod in inventory},
        periods=rng.randint(2, periods),
        period_s=rng.choice((20, 30, 22.5)),
        pick_s=rng.choice((5, 10 / 3, 7.5, 0)),
        pod_s=rng.choice((5, 10 / 3, 10, 0)),
        speed_m_s=rng.choice((1, 1.3, 2)),
        streets_x_m=streets(),
        streets_y_m=streets(),
        traffic_slot_s=rng.choice((15, 7, 40)),
        intersection_capacity=rng.choice((None, 1, 1.5, 2, 3)),
        robots=rng.choice((None, None, 1, 2, 4)),
    )
