"""Tiny tote warehouses, and a short way to solve them."""

import random
from string import ascii_uppercase

import lto
from lto.problems.geometry import Point
from lto.problems.totes.instance import Instance, Station, Tote, Warehouse

SETTINGS = {
    "capacity": 8,
    "speed_m_s": 1,
    "level_s": 0,
    "transfer_s": 0,
    "conveyor_s": 4,
    "inlet_m": (0, 0),
    "outlet_m": (0, 0),
    "cross_aisles_x_m": (0,),
}
ITERATIONS = {"anneal": 100_000, "rmha": 10_000, "exact": 500}
OTHER_ITERATIONS = 6


def build_instance(totes, orders, robots=((0, 0),), stations=((2, 4, 8),), **settings):
    """Totes are named by letters, and an order is a string of them.

    A tote is (x_m, y_m, level, pick_s), a robot is (x_m, y_m), and a station is
    (from_inlet_s, open_orders, buffer).
    """
    return Instance(
        warehouse=Warehouse(**SETTINGS | settings),
        stations={f"W{number}": Station(*row) for number, row in enumerate(stations, 1)},
        totes={name: Tote(*row) for name, row in zip(ascii_uppercase, totes, strict=False)},
        robots={f"R{number}": Point(*row) for number, row in enumerate(robots, 1)},
        orders={f"O{number}": tuple(names) for number, names in enumerate(orders, 1)},
    )


def two_totes(orders=("A", "B"), stations=((2, 4, 8),), **settings):
    """Two totes in one aisle, and two robots at the conveyor."""
    return build_instance(
        totes=[(10, 0, 1, 5), (12, 0, 2, 5)],
        orders=orders,
        robots=[(0, 0), (0, 0)],
        stations=stations,
        **{"level_s": 1, "transfer_s": 1} | settings,
    )


def random_instance(seed, totes=2, orders=2, shared=False):
    """It has one or two robots and stations. With `shared`, each order draws one more tote."""
    rng = random.Random(seed)
    names = ascii_uppercase[:totes]
    shelves = [_random_point(rng) for _ in names]
    robots = [_random_point(rng), _random_point(rng)]

    order_totes = [set(names[order::orders]) for order in range(orders)]
    if shared:
        for own_totes in order_totes:
            own_totes.add(rng.choice(names))

    tote_rows = [(x_m, y_m, rng.randint(1, 3), rng.randint(1, 12)) for x_m, y_m in shelves]
    robots = _both_or_the_second(robots, rng)
    stations = [
        (from_inlet_s, rng.randint(1, 2) + shared, rng.randint(1, 2))
        for from_inlet_s in _both_or_the_second([1, 4], rng)
    ]
    return build_instance(
        totes=tote_rows,
        orders=map(sorted, order_totes),
        robots=robots,
        stations=stations,
        capacity=rng.randint(1, 3),
        level_s=rng.randint(0, 2),
        transfer_s=rng.randint(0, 2),
        outlet_m=(0, 3 * rng.randint(0, 1)),
        cross_aisles_x_m=(0, 15),
    )


def solve(instance, method, iterations=None):
    iterations = iterations or ITERATIONS.get(method, OTHER_ITERATIONS)
    return lto.solve(instance, method=method, workers=1, iterations=iterations)


def _random_point(rng):
    return rng.randint(0, 20), 3 * rng.randint(0, 2)


def _both_or_the_second(pair, rng):
    return pair[rng.randint(0, 1) :]
