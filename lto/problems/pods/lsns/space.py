"""The neighbourhoods of a plan of pods, as the shared search in `lto.lsns` asks for them.

A neighbourhood is a block of stations and periods, which the shared search calls its *anchor*, and
some orders and pods from that block's *menu*. This module gives the choices and constraints of the
paper's generation model, (30) to (35). The shared search adds its objective, and solves it.
"""

from typing import NamedTuple

import numpy as np

from lto.arrays import Ints, ints, starts_of
from lto.lsns.space import Anchors, Menu, Repair, Size
from lto.problems.pods.baselines.greedy import place_greedily
from lto.problems.pods.indexed import IndexedInstance
from lto.problems.pods.instance import Instance
from lto.problems.pods.lsns import prices
from lto.problems.pods.lsns.features import BLOCK_FEATURES, MENU_FEATURES
from lto.problems.pods.lsns.offers import offers_for
from lto.problems.pods.lsns.repair import repair
from lto.problems.pods.lsns.solution import Block, Solution
from lto.problems.pods.lsns.views import BlockView, MenuView
from lto.runtime.effort import Effort
from lto.runtime.monitor import Monitor

# The kinds of element on a menu. Each has a quota of its own.
ORDER = 0
POD = 1
# A block of two stations joins a station with one of so many that are nearest to it.
NEAREST_STATIONS = 3


class Shape(NamedTuple):
    """A neighbourhood's usual size, which the search scales to what CP-SAT can solve.

    Attributes
    ----------
    stations, periods
        The size of the block. It has one station or two.
    orders, pods
        How many may join those that the block has already.
    retimes
        Whether a pod that visits a station of the block may visit it in other periods instead.
    """

    stations: int
    periods: int
    orders: int
    pods: int
    retimes: bool


# Keeping the pods' periods makes a long block cheap, and a long block has room for large orders.
_LONG = Shape(stations=1, periods=7, orders=6, pods=7, retimes=False)
_SHORT = Shape(stations=1, periods=3, orders=7, pods=9, retimes=True)
_WIDE = Shape(stations=2, periods=4, orders=5, pods=6, retimes=False)
# The search takes these in turn.
SHAPES = (_LONG, _SHORT, _LONG, _WIDE)


class PodSpace:
    """The neighbourhoods of one instance.

    The search remembers what it has tried by *keys*, which number the orders, then the pods, and
    then the slots, station by station.

    Attributes
    ----------
    indexed
        The instance.
    first_pod_key, first_slot_key, key_count
        Where the keys of the pods and of the slots begin, and where they end.
    shapes
        How many of `SHAPES` this warehouse has the stations for.
    """

    def __init__(self, indexed: IndexedInstance) -> None:
        stations = len(indexed.stations)
        self.indexed = indexed
        self.first_pod_key = len(indexed.orders)
        self.first_slot_key = self.first_pod_key + len(indexed.pods)
        self.key_count = self.first_slot_key + stations * (indexed.warehouse.periods + 1)

        self._shapes = [shape for shape in SHAPES if shape.stations <= stations]
        self.shapes = len(self._shapes)
        # By a block's number of stations: a row for each choice of them.
        self._station_groups = {1: np.arange(stations)[:, None], 2: _neighbouring_pairs(indexed)}

    def start(self, name: str, monitor: Monitor) -> Solution:
        """The first plan: the greedy one if that is its `name`, or else the empty one."""
        empty = Solution(self.indexed)
        return place_greedily(empty, monitor) if name == "greedy" else empty

    def objective(self, solution: Solution) -> float:
        """The units picked."""
        return solution.throughput

    def anchors(self, solution: Solution, size: Size) -> Anchors[Block]:
        """Every block of a size, of which constraint (30) chooses one."""
        shape = self._shapes[size.shape]
        horizon = self.indexed.warehouse.periods
        length = min(horizon, max(1, round(shape.periods * size.scale)))

        # Each group of stations goes with each run of periods. The arrays have a row a block.
        groups = self._station_groups[shape.stations]
        runs = np.arange(1, horizon - length + 2)[:, None] + np.arange(length)
        stations = groups.repeat(len(runs), axis=0)
        periods = np.tile(runs, (len(groups), 1))
        slots = stations[:, :, None] * (horizon + 1) + periods[:, None, :]
        slots = slots.reshape(len(stations), -1)

        blocks = [
            Block(
                stations=tuple(group), first=first, last=first + length - 1, retimes=shape.retimes
            )
            for group, first in zip(stations.tolist(), periods[:, 0].tolist(), strict=True)
        ]
        paid = prices.VISIT * solution.visits + prices.OPEN_PERIOD * solution.open_orders
        slot_values = solution.units - paid / prices.PER_UNIT
        return Anchors(
            describe=lambda: BLOCK_FEATURES.describe(BlockView(solution, stations, periods)),
            places=blocks,
            parts=self.first_slot_key + slots,
            values=slot_values.ravel()[slots].sum(axis=1),
        )

    def menu(self, solution: Solution, anchor: Block, size: Size) -> Menu:
        """The orders and pods that could join a block, with constraints (31) to (35) on them."""
        offers = offers_for(solution, anchor)
        orders = np.flatnonzero(offers.order_units)
        pods = np.unique(offers.pod)
        view = MenuView(solution=solution, block=anchor, offers=offers, orders=orders, pods=pods)

        # (31) and (32): so many more orders and pods. They grow more slowly than the periods do.
        shape = self._shapes[size.shape]
        quotas = np.rint(np.multiply((shape.orders, shape.pods), size.scale**0.5))

        # (33): each line of a new order is a need, and the pods that hold its SKU are its options.
        is_for_new_order = ~offers.planned[offers.order]
        lines, option_counts = np.unique(offers.line[is_for_new_order], return_counts=True)
        order_of_need = np.searchsorted(orders, self.indexed.demand.line_order[lines])
        need_counts = np.bincount(order_of_need, minlength=len(orders) + len(pods))
        options = len(orders) + np.searchsorted(pods, offers.pod[is_for_new_order])

        # (34) and (35): the orders and pods that the block has already come with it.
        required = np.concatenate((offers.planned[orders], offers.visiting[pods]))

        return Menu(
            describe=lambda: MENU_FEATURES.describe(view),
            keys=np.concatenate((orders, self.first_pod_key + pods)),
            kinds=np.repeat([ORDER, POD], [len(orders), len(pods)]),
            required=required,
            quotas=ints(quotas),
            element_needs=starts_of(need_counts),
            need_options=starts_of(option_counts),
            options=options,
        )

    def repair(
        self, solution: Solution, anchor: Block, keys: Ints, effort: Effort
    ) -> Repair[Solution]:
        """Plan a block afresh, for the orders and pods that have these keys."""
        is_order = keys < self.first_pod_key
        orders = keys[is_order]
        pods = keys[~is_order] - self.first_pod_key
        return repair(solution, anchor, orders.tolist(), pods.tolist(), effort)


def space_of(instance: Instance) -> PodSpace:
    """The neighbourhoods of an instance, to collect samples from."""
    return PodSpace(IndexedInstance(instance))


def _neighbouring_pairs(indexed: IndexedInstance) -> Ints:
    """A row for each station with each of its nearest. In a small warehouse, that is every pair."""
    points = indexed.station_points
    metres = abs(points[:, None] - points).sum(axis=2)
    # One more, as a station is among its own nearest.
    nearest = np.argsort(metres, axis=1, kind="stable")[:, : NEAREST_STATIONS + 1]

    pairs = set()
    for station, others in enumerate(nearest.tolist()):
        for other in others:
            if other != station:
                pairs.add((min(station, other), max(station, other)))
    return ints(sorted(pairs)).reshape(-1, 2)
