"""The optimum of a tiny instance, by trying every plan and asking the check."""

from collections import Counter
from itertools import chain, product

import lto
from lto.problems.pods.plan import Pick
from tests.problems.pods.builders import (
    plan,
    trip,
)


def brute_force(instance):
    """The most units that any valid plan picks."""
    routes_by_pod = [
        [route for route in routes(instance, pod) if is_valid(instance, route)]
        for pod in instance.pods
    ]
    best = 0
    tried = set()
    for chosen in product(*routes_by_pod):
        moves = list(chain(*chosen))
        visits = frozenset(visits_of(moves))
        # What can be picked depends on the visits alone.
        if visits not in tried and is_valid(instance, moves):
            tried.add(visits)
            for picks in pickings(instance, visits):
                if len(picks) > best and is_valid(instance, moves, picks):
                    best = len(picks)
    return best


def is_valid(instance, moves, picks=()):
    return not lto.check(instance, plan(moves, picks))


def visits_of(moves):
    return [(move.pod, move.origin, move.period) for move in moves if move.origin != "home"]


def routes(instance, pod, earliest=0):
    """Every sequence of trips with up to two stops. The check sorts out the impossible ones."""
    yield []
    stops = list(product(instance.stations, range(1, instance.warehouse.periods + 1)))
    tours = [[stop] for stop in stops] + [list(pair) for pair in product(stops, stops)]
    for tour in tours:
        periods = [period for _, period in tour]
        if periods != sorted(set(periods)):
            continue
        for leaves in range(earliest, periods[0]):
            for later in routes(instance, pod, periods[-1] + 1):
                yield trip(pod, leaves, *tour) + later


def pickings(instance, visits):
    """Every way to pick whole orders from some visits, as picks of one unit each."""
    ways_by_order = [[(), *ways_to_pick(instance, order, visits)] for order in instance.orders]
    for ways in product(*ways_by_order):
        yield list(chain(*ways))


def ways_to_pick(instance, order, visits):
    picks_by_unit = []
    for sku in Counter(instance.orders[order]).elements():
        picks_by_unit.append(
            [
                Pick(order, sku, pod, station, period, quantity=1)
                for pod, station, period in visits
                if sku in instance.inventory[pod]
            ]
        )
    return {
        tuple(sorted(picks))
        for picks in product(*picks_by_unit)
        if len({pick.station for pick in picks}) == 1
    }
