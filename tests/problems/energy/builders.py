"""Small instances of pod repositioning, and their optima by brute force."""

from functools import cache
from itertools import permutations, product

import numpy as np

import lto
from lto.problems.energy.aisles import Aisle, Berth
from lto.problems.energy.instance import Instance, Order, Station, Warehouse

ITERATIONS = {"anneal": 4000, "lto": 20, "random": 20, "enhanced": 20, "oracle": 1000}


def corridor(slots, pods, waves, stations=(0,), capacity=9, **settings):
    """Slots at some x, 1 m off one aisle. Pods stand in the first, and are strings of SKUs."""
    orders = [Order(k, tuple(skus)) for k, wave in enumerate(waves, 1) for skus in wave]
    return Instance(
        Warehouse(len(waves), **settings),
        {"A": Aisle(0, 0, 100, 0, 2)},
        {f"L{k}": Berth(x, 1, "A") for k, x in enumerate(slots, 1)},
        {f"W{k}": Station(x, 0, "A", capacity) for k, x in enumerate(stations, 1)},
        {f"P{k}": f"L{k}" for k in range(1, len(pods) + 1)},
        {f"P{k}": tuple(skus) for k, skus in enumerate(pods, 1)},
        {f"O{k}": order for k, order in enumerate(orders, 1)},
    )


def random_corridor(seed, waves):
    rng = np.random.default_rng(seed)

    def skus():
        return rng.choice([*"abc"], rng.integers(1, 3), False).tolist()

    slots, stations = rng.integers(0, 60, 5).tolist(), rng.integers(0, 60, 2).tolist()
    orders = [[skus() for _ in range(3)] for _ in range(waves)]
    return corridor(slots, ["ab", "bc", "ac", skus()], orders, stations, 2, balance_lines=2)


def solve(instance, method, **options):
    usual = {"iterations": ITERATIONS.get(method, 6), "workers": 1}
    return lto.solve(instance, method=method, **usual | options)


def optimum_kj(instance):
    """Every station for every order and pod, and every way to park, wave after wave."""
    (fetch_j, back_j), stations = instance.trips, range(len(instance.stations))
    stock, limits = (
        list(instance.inventory.values()),
        [it.capacity for it in instance.stations.values()],
    )

    def serves(orders, calls, seats):
        lines = [
            sum(len(o) for o, at in zip(orders, seats, strict=True) if at == k) for k in stations
        ]
        there = {(at, sku) for at, own in zip(calls, stock, strict=True) for sku in own}
        return (
            all(seats.count(k) <= limits[k] for k in stations)
            and max(lines) - min(lines) <= instance.warehouse.balance_lines
            and all((at, sku) in there for o, at in zip(orders, seats, strict=True) for sku in o)
        )

    @cache
    def valid_calls(wave):
        orders = [instance.orders[order].skus for order in instance.arrivals[wave]]
        return [
            calls
            for calls in product([None, *stations], repeat=len(stock))
            if any(serves(orders, calls, it) for it in product(stations, repeat=len(orders)))
        ]

    @cache
    def least(wave, homes):
        if wave == instance.warehouse.waves:
            return 0
        found = [np.inf]
        for calls in valid_calls(wave):
            going = [pod for pod, at in enumerate(calls) if at is not None]
            free = {*range(len(instance.slots))} - {*homes} | {homes[pod] for pod in going}
            for slots in permutations(free, len(going)):
                new = dict(zip(going, slots, strict=True))
                spent = sum(fetch_j[calls[p], homes[p]] + back_j[calls[p], new[p]] for p in going)
                found.append(
                    spent + least(wave + 1, tuple(new.get(*it) for it in enumerate(homes)))
                )
        return min(found)

    return least(0, tuple(range(len(stock)))) / 1000
