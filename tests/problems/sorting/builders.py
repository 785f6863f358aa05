"""Tiny waves, and a quick way to solve them."""

import random
from collections import Counter

import lto
from lto.problems.sorting.instance import Instance, Warehouse

# Enough to solve a tiny wave to optimality. Other methods get a few.
_ITERATIONS = {"anneal": 60_000, "exact": 200, "dec-exact": 200}


def wave(orders, pieces, trips, robots):
    """Each order is a string of SKUs, such as "AAB", and so is the sequence of pieces."""
    return Instance(
        warehouse=Warehouse(robots),
        points={f"C{number}": trip for number, trip in enumerate(trips, 1)},
        orders={f"O{number}": dict(Counter(skus)) for number, skus in enumerate(orders, 1)},
        pieces=tuple(pieces),
    )


def worked_example(robots=1):
    """A wave with the spreads and the travel of the paper's Figures 2 and 3."""
    return wave(["ABC", "AAB", "BC"], "ABCAACBB", trips=(2, 4, 6), robots=robots)


def random_wave(seed, orders=4, points=None):
    """Orders of up to three pieces. By default, there is a point for each."""
    rng = random.Random(seed)
    wanted = ["".join(rng.choices("ABC", k=rng.randint(1, 3))) for _ in range(orders)]
    pieces = list("".join(wanted))
    rng.shuffle(pieces)
    trips = [rng.randint(1, 9) for _ in range(points or orders)]
    return wave(wanted, pieces, trips, robots=rng.randint(1, 3))


def generated(size, seed=0):
    return lto.generate(size, seed=seed, problem="sorting")


def solve(instance, method, **options):
    defaults = {"workers": 1, "iterations": _ITERATIONS.get(method, 6), "scenarios": 5}
    return lto.solve(instance, method=method, **(defaults | options))


def piece_orders(result):
    return [delivery.order for delivery in result.plan.deliveries]
