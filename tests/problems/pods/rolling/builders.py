"""Warehouses whose orders have release periods, due periods and priorities."""

import random
from dataclasses import replace

from lto.problems.pods.instance import Terms
from tests.problems.pods.builders import random_warehouse, warehouse


def full_visits(count, terms=None, **settings):
    """Each order fills a period at the station, from a pod of its own."""
    units = {f"{k}": {f"S{k}": 5} for k in range(count)}
    return replace(warehouse(units, units, **settings), terms=terms or {})


def with_periods(instance, periods):
    return replace(instance, warehouse=replace(instance.warehouse, periods=periods))


def random_shift(seed):
    """A random warehouse with a longer horizon and more stock. Two in three have terms."""
    rng = random.Random(seed)
    instance = random_warehouse(seed, pods=14, orders=22)
    stock = {}
    for pod, held in instance.inventory.items():
        stock[pod] = {sku: 3 * units for sku, units in held.items()}

    terms = {}
    for order in instance.orders:
        if seed % 3 and rng.random() < 0.6:
            terms[order] = Terms(
                release_period=rng.choice((None, *range(9))),
                due_period=rng.choice((None, 0, 4, 9)),
                priority=rng.randint(0, 2),
            )
    return replace(with_periods(instance, 13), inventory=stock, terms=terms)


def periods_of(result):
    """By order: the period of its last pick. The orders stand in the sequence of their first."""
    picks = sorted(result.plan.picks, key=lambda pick: pick.period)
    return {pick.order: pick.period for pick in picks}
