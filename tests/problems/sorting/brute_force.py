"""Every plan of a tiny wave, found without the code under test."""

import heapq
from collections import defaultdict
from itertools import combinations, permutations, product


def every_piece_assignment(instance):
    """Each way to give the pieces to orders, as each piece's order."""
    takers = defaultdict(list)
    for order, lines in instance.orders.items():
        for sku, pieces in lines.items():
            takers[sku] += [order] * pieces

    sequences_by_sku = [sorted(set(permutations(orders))) for orders in takers.values()]
    for sequences in product(*sequences_by_sku):
        queues = {sku: iter(orders) for sku, orders in zip(takers, sequences, strict=True)}
        yield [next(queues[sku]) for sku in instance.pieces]


def every_point_assignment(instance, piece_orders):
    """Each valid way to give the orders points, as each piece's round trip."""
    spreads = _spreads(piece_orders)
    overlapping = [
        (one, other) for one, other in combinations(spreads, 2) if spreads[one] & spreads[other]
    ]
    for points in product(instance.points, repeat=len(spreads)):
        point_of = dict(zip(spreads, points, strict=True))
        if all(point_of[one] != point_of[other] for one, other in overlapping):
            yield tuple(instance.points[point_of[order]] for order in piece_orders)


def total_spread(piece_orders):
    return sum(len(spread) for spread in _spreads(piece_orders).values())


def first_come_first_served(trips, robots):
    """The makespan if each piece goes to the first robot that is back."""
    returns = [0] * robots
    slot = 0
    for trip in trips:
        slot = max(slot + 1, returns[0])
        heapq.heapreplace(returns, slot + trip)
    return slot


def optimum(instance):
    """The least makespan, or None if no plan fits."""
    all_trips = set()
    for piece_orders in every_piece_assignment(instance):
        all_trips.update(every_point_assignment(instance, piece_orders))

    robots = instance.warehouse.robots
    return min((first_come_first_served(trips, robots) for trips in all_trips), default=None)


def _spreads(piece_orders):
    """By order: the set of the pieces from its first to its last."""
    pieces = defaultdict(list)
    for piece, order in enumerate(piece_orders):
        pieces[order].append(piece)
    return {order: set(range(min(own), max(own) + 1)) for order, own in pieces.items()}
