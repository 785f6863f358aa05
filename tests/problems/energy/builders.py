"""Small instances and plans of pod repositioning."""

import numpy as np

import lto
from lto.problems.energy.aisles import Aisle, Berth
from lto.problems.energy.instance import Instance, Order, Station, Warehouse
from lto.problems.energy.plan import Assignment, Plan, Visit

# Enough for each method to find the optimum of a corridor.
ITERATIONS = {"anneal": 4000, "lto": 20, "random": 20, "enhanced": 20, "oracle": 1000}
OTHER_METHODS_ITERATIONS = 6


def corridor(slots, pods, waves, stations=(0,), capacity=9, **settings):
    """An instance with one two-way aisle along x. Its ids are L1, P1, O1, W1 and so on.

    Parameters
    ----------
    slots, stations
        The x of each. Slots are 1 m off the aisle, and stations are on it.
    pods
        The SKUs of each, such as "ab". The pods stand in the first slots.
    waves
        For each, the SKUs of its orders.
    capacity
        That of every station.
    settings
        For the `Warehouse`.
    """
    orders = []
    for wave, arrivals in enumerate(waves, start=1):
        orders += [Order(wave=wave, skus=tuple(skus)) for skus in arrivals]

    return Instance(
        warehouse=Warehouse(waves=len(waves), **settings),
        aisles={"A": Aisle(from_x_m=0, from_y_m=0, to_x_m=100, to_y_m=0, directions=2)},
        slots=_with_ids("L", [Berth(x_m=x, y_m=1, aisle="A") for x in slots]),
        stations=_with_ids(
            "W", [Station(x_m=x, y_m=0, aisle="A", capacity=capacity) for x in stations]
        ),
        pods=_with_ids("P", [f"L{number}" for number in range(1, len(pods) + 1)]),
        inventory=_with_ids("P", [tuple(skus) for skus in pods]),
        orders=_with_ids("O", orders),
    )


def _with_ids(prefix, things):
    return {f"{prefix}{number}": thing for number, thing in enumerate(things, start=1)}


def random_corridor(seed, waves):
    """Five slots, four pods, two stations and three orders a wave: few enough for brute force."""
    rng = np.random.default_rng(seed)

    def one_or_two_skus():
        return rng.choice(["a", "b", "c"], rng.integers(1, 3), replace=False).tolist()

    slots = rng.integers(0, 60, 5).tolist()
    stations = rng.integers(0, 60, 2).tolist()
    orders = [[one_or_two_skus() for _ in range(3)] for _ in range(waves)]
    pods = ["ab", "bc", "ac", one_or_two_skus()]
    return corridor(slots, pods, orders, stations, capacity=2, balance_lines=2)


def solve(instance, method, **options):
    usual = {"iterations": ITERATIONS.get(method, OTHER_METHODS_ITERATIONS), "workers": 1}
    return lto.solve(instance, method=method, **usual | options)


TWO_WAVES = corridor(
    slots=[4, 10, 1],
    pods=["ab", "bc"],
    waves=[["a", "bc"], ["c"]],
    stations=[0, 20],
    capacity=2,
    balance_lines=1,
)

# A valid plan for it, in which the two pods trade slots and P2 then moves on.
TWO_WAVES_PLAN = Plan(
    assignments=(
        Assignment(order="O1", wave=1, station="W1"),
        Assignment(order="O2", wave=1, station="W2"),
        Assignment(order="O3", wave=2, station="W1"),
    ),
    visits=(
        Visit(wave=1, pod="P1", station="W1", slot="L2"),
        Visit(wave=1, pod="P2", station="W2", slot="L1"),
        Visit(wave=2, pod="P2", station="W1", slot="L3"),
    ),
)
