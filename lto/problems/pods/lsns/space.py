"""The neighbourhoods of a pod plan: a block of stations and periods, with orders and pods."""

from typing import NamedTuple

import numpy as np

from lto.arrays import Ints, ints, starts_of
from lto.lsns.space import Anchors, Menu, Repair, Size
from lto.problems.pods.baselines.greedy import greedy
from lto.problems.pods.indexed import IndexedInstance
from lto.problems.pods.instance import Instance
from lto.problems.pods.lsns import prices
from lto.problems.pods.lsns.features import Describer
from lto.problems.pods.lsns.offers import offers_for
from lto.problems.pods.lsns.repair import repair
from lto.problems.pods.lsns.solution import Block, Solution
from lto.runtime.effort import Effort
from lto.runtime.monitor import Monitor

ORDER, POD = 0, 1
PARTNERS = 3


class Shape(NamedTuple):
    """A neighbourhood's usual size. Orders and pods are those besides the block's own."""

    stations: int
    periods: int
    orders: int
    pods: int
    retimes: bool


# Keeping the pods' periods makes a long block cheap, and a long block has room for large orders.
_LONG = Shape(stations=1, periods=7, orders=6, pods=7, retimes=False)
_SHORT = Shape(stations=1, periods=3, orders=7, pods=9, retimes=True)
_WIDE = Shape(stations=2, periods=4, orders=5, pods=6, retimes=False)
SHAPES = (_LONG, _SHORT, _LONG, _WIDE)


class PodSpace:
    """Keys count the orders, then the pods, then the slots."""

    def __init__(self, indexed: IndexedInstance) -> None:
        self.indexed, self._describer = indexed, Describer(indexed)
        self.first_pod_key = len(indexed.orders)
        self.first_slot_key = self.first_pod_key + len(indexed.pods)
        stations = len(indexed.stations)
        self.key_count = self.first_slot_key + stations * (indexed.floor.periods + 1)
        self._shapes = [shape for shape in SHAPES if shape.stations <= stations]
        self.shapes = len(self._shapes)
        self._teams = {1: np.arange(stations)[:, None], 2: _neighbouring_pairs(indexed)}

    def start(self, name: str, monitor: Monitor) -> Solution:
        empty = Solution(self.indexed)
        return greedy(empty, monitor) if name == "greedy" else empty

    def objective(self, solution: Solution) -> float:
        return int(solution.units.sum())

    def anchors(self, solution: Solution, size: Size) -> Anchors[Block]:
        shape, horizon = self._shapes[size.shape], self.indexed.floor.periods
        teams = self._teams[shape.stations]
        length = min(horizon, max(1, round(shape.periods * size.scale)))
        windows = np.arange(1, horizon - length + 2)[:, None] + np.arange(length)
        stations, periods = teams.repeat(len(windows), axis=0), np.tile(windows, (len(teams), 1))
        slots = (stations[:, :, None] * (horizon + 1) + periods[:, None]).reshape(len(stations), -1)
        starts = zip(stations.tolist(), periods[:, 0].tolist(), strict=True)
        spent = prices.VISIT * solution.visits + prices.OPEN_PERIOD * solution.open_orders
        return Anchors(
            describe=lambda: self._describer.blocks(solution, stations, periods),
            places=[
                Block(tuple(team), first, first + length - 1, shape.retimes)
                for team, first in starts
            ],
            parts=self.first_slot_key + slots,
            values=(solution.units - spent / prices.PER_UNIT).ravel()[slots].sum(axis=1),
        )

    def menu(self, solution: Solution, anchor: Block, size: Size) -> Menu:
        """Constraints (31) to (35): quotas, a pod for each line, and all that the block has now."""
        shape, offers = self._shapes[size.shape], offers_for(solution, anchor)
        orders, pods = np.flatnonzero(offers.order_units), np.unique(offers.pod)
        new = ~offers.planned[offers.order]
        lines, options = np.unique(offers.line[new], return_counts=True)
        needy = np.searchsorted(orders, self.indexed.demand.line_order[lines])
        return Menu(
            describe=lambda: self._describer.elements(solution, anchor, offers, orders, pods),
            keys=np.concatenate((orders, self.first_pod_key + pods)),
            kinds=np.repeat([ORDER, POD], [len(orders), len(pods)]),
            required=np.concatenate((offers.planned[orders], offers.visiting[pods])),
            quotas=ints(np.rint(np.multiply((shape.orders, shape.pods), size.scale**0.5))),
            element_needs=starts_of(np.bincount(needy, minlength=len(orders) + len(pods))),
            need_options=starts_of(options),
            options=len(orders) + np.searchsorted(pods, offers.pod[new]),
        )

    def repair(
        self, solution: Solution, anchor: Block, keys: Ints, effort: Effort
    ) -> Repair[Solution]:
        is_order = keys < self.first_pod_key
        orders, pods = keys[is_order], keys[~is_order] - self.first_pod_key
        return repair(solution, anchor, orders.tolist(), pods.tolist(), effort)


def _neighbouring_pairs(indexed: IndexedInstance) -> Ints:
    """Each station with each of its nearest few. In a small warehouse, that is every pair."""
    points = indexed.station_points
    nearest = np.argsort(abs(points[:, None] - points).sum(axis=2), axis=1, kind="stable")
    pairs = {
        (min(station, other), max(station, other))
        for station, others in enumerate(nearest[:, : PARTNERS + 1].tolist())
        for other in others
        if other != station
    }
    return ints(sorted(pairs)).reshape(-1, 2)


def space_of(instance: Instance) -> PodSpace:
    """The neighbourhoods of an instance, to collect samples from."""
    return PodSpace(IndexedInstance(instance))
