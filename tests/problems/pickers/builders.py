"""Small instances of robots and pickers, and a short way to solve them."""

from collections import Counter

import numpy as np

import lto
from lto.problems.geometry import Point
from lto.problems.pickers.instance import Instance, Site, Sku, Warehouse

ITERATIONS = {"anneal": 30_000, "lto": 4, "random": 4, "enhanced": 4}
OTHER_METHODS_ITERATIONS = 20

USUAL_SETTINGS = {
    "robot_orders": 6,
    "robot_kg": 36,
    "robot_dm3": 100,
    "robot_speed_m_s": 1,
    "picker_speed_m_s": 1,
    "handling_s": 10,
    "packing_m": (0, 0),
    "cross_aisles_x_m": (0,),
}


def aisle(racks, orders, robots=(0,), pickers=(0,), releases=(), **settings):
    """An instance in which everything stands at some x of one aisle.

    A rack is its x and its stock. In stock and in orders, each letter is one unit of that SKU.
    """
    return Instance(
        warehouse=Warehouse(**USUAL_SETTINGS | settings),
        racks=_numbered("K", [Site(x_m, 0) for x_m, _ in racks]),
        robots=_numbered("R", [Point(x_m, 0) for x_m in robots]),
        pickers=_numbered("P", [Site(x_m, 0) for x_m in pickers]),
        skus=dict.fromkeys("ABCD", Sku(weight_kg=1, volume_dm3=2)),
        inventory=_numbered("K", [dict(Counter(stock)) for _, stock in racks]),
        orders=_numbered("O", [dict(Counter(order)) for order in orders]),
        releases=_numbered("O", releases),
    )


def random_aisle(seed):
    """Each SKU is on two racks, which hold so little that a line may have to be split."""
    rng = np.random.default_rng(seed)
    racks_x_m = rng.integers(0, 30, size=3).tolist()
    robots = rng.integers(0, 30, size=2).tolist()
    pickers = rng.integers(0, 30, size=1 + seed % 2).tolist()

    racks = list(zip(racks_x_m, ["AABB", "BBC", "CAA"], strict=True))
    order_sets = [["AAA", "B", "C"], ["AB", "BB", "A"], ["AC", "BC", "B"]]
    orders = order_sets[seed % len(order_sets)]
    return aisle(racks, orders, robots, pickers, robot_orders=2, robot_speed_m_s=0.7)


def solve(instance, method, **options):
    iterations = ITERATIONS.get(method, OTHER_METHODS_ITERATIONS)
    usual_options = {"iterations": iterations, "workers": 1}
    return lto.solve(instance, method=method, **usual_options | options)


def _numbered(prefix, things):
    return {f"{prefix}{number}": thing for number, thing in enumerate(things, 1)}
