"""Tiny sorting waves, and their optima by brute force."""

import heapq
import random
from itertools import combinations, permutations, product

import lto
from lto.problems.sorting.instance import Instance, Warehouse


def wave(orders, pieces, trips, robots):
    """An order is a string of SKUs, such as "AAB"."""
    wanted = {f"O{k}": {sku: it.count(sku) for sku in it} for k, it in enumerate(orders, 1)}
    points = {f"C{k}": trip for k, trip in enumerate(trips, 1)}
    return Instance(Warehouse(robots), points, wanted, tuple(pieces))


def worked_example(robots=1):
    return wave(["ABC", "AAB", "BC"], "ABCAACBB", (2, 4, 6), robots)


def random_wave(seed, orders=4, points=None):
    rng = random.Random(seed)
    wanted = ["".join(rng.choices("ABC", k=rng.randint(1, 3))) for _ in range(orders)]
    pieces = list("".join(wanted))
    rng.shuffle(pieces)
    trips = [rng.randint(1, 9) for _ in range(points or orders)]
    return wave(wanted, pieces, trips, rng.randint(1, 3))


def solve(instance, method, **options):
    iterations = {"anneal": 60_000, "exact": 200, "dec-exact": 200}.get(method, 6)
    options = {"workers": 1, "iterations": iterations, "scenarios": 5} | options
    return lto.solve(instance, method=method, **options)


def every_sharing(instance):
    """Each way to give the pieces to orders, as each piece's order."""
    skus = sorted(set(instance.pieces))
    takers = [[o for o, it in instance.orders.items() for _ in range(it.get(s, 0))] for s in skus]
    for turns in product(*(sorted(set(permutations(own))) for own in takers)):
        queues = {sku: iter(turn) for sku, turn in zip(skus, turns, strict=True)}
        yield [next(queues[sku]) for sku in instance.pieces]


def spreads(owners):
    return {o: (owners.index(o), len(owners) - 1 - owners[::-1].index(o)) for o in set(owners)}


def every_seating(instance, owners):
    """Each way to give the orders points, as each piece's round trip."""
    spread, orders = spreads(owners), sorted(set(owners))
    clash = [(a, b) for a, b in combinations(orders, 2) if _overlap(spread[a], spread[b])]
    for points in product(instance.points, repeat=len(orders)):
        at = dict(zip(orders, points, strict=True))
        if all(at[a] != at[b] for a, b in clash):
            yield tuple(instance.points[at[order]] for order in owners)


def first_come_first_served(trips, robots):
    back, slot = [0] * robots, 0
    for trip in trips:
        slot = max(slot + 1, back[0])
        heapq.heapreplace(back, slot + trip)
    return slot


def optimum(instance):
    """None if no plan fits."""
    trips = {it for owners in every_sharing(instance) for it in every_seating(instance, owners)}
    return min(
        (first_come_first_served(it, instance.warehouse.robots) for it in trips), default=None
    )


def _overlap(one, other):
    return one[0] <= other[1] and other[0] <= one[1]
