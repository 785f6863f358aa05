"""The neighbourhoods of a wave: an order as the anchor, with some of those that are open nearby."""

from dataclasses import replace

import numpy as np

from lto.arrays import Ints
from lto.lsns.selectors import search
from lto.lsns.space import Anchors, Menu, Repair, Size
from lto.problems.sorting.baselines.dec import decompose
from lto.problems.sorting.indexed import Allocation, IndexedInstance
from lto.problems.sorting.instance import Instance
from lto.problems.sorting.lsns import features
from lto.problems.sorting.lsns.repair import repair
from lto.problems.sorting.lsns.solution import Standing
from lto.problems.sorting.pieces_to_orders import Belt
from lto.runtime.effort import Effort
from lto.runtime.job import Job
from lto.runtime.monitor import Monitor

COMPANIONS, SHORTLIST = 6, 60


def improve(indexed: IndexedInstance, job: Job) -> Allocation:
    return search(SortingSpace(indexed), job).best.allocation


class SortingSpace:
    """Keys count the orders as elements, and then as anchors."""

    shapes = 1

    def __init__(self, indexed: IndexedInstance) -> None:
        self._indexed, self._orders = indexed, np.arange(len(indexed.floor.orders))
        self._tightest = Belt.of(indexed.floor.demand, indexed.sequence).least_spreads()
        self.key_count = 2 * len(self._orders)

    def start(self, name: str, monitor: Monitor) -> Standing:
        return Standing(
            self._indexed, decompose(self._indexed, name, np.random.default_rng(0)), None
        )

    def objective(self, solution: Standing) -> float | None:
        return solution.best.makespan if solution.best.fits else None

    def anchors(self, solution: Standing, size: Size) -> Anchors[int]:
        return Anchors(
            describe=lambda: features.of_anchors(self._indexed, self._tightest, solution),
            places=self._orders.tolist(),
            parts=len(self._orders) + self._orders[:, None],
            values=-(self._indexed.floor.sizes * solution.trips).astype(float),
        )

    def menu(self, solution: Standing, anchor: int, size: Size) -> Menu:
        orders, known = self._nearby(solution, anchor), (self._indexed, self._tightest, solution)
        companions = orders, round(COMPANIONS * size.scale)
        menu = Menu.of_kinds(lambda: features.of_elements(*known, anchor, orders), companions)
        return replace(menu, required=orders == anchor)

    def repair(
        self, solution: Standing, anchor: int, keys: Ints, effort: Effort
    ) -> Repair[Standing]:
        return repair(self._indexed, self._tightest, solution, keys.tolist(), effort)

    def _nearby(self, solution: Standing, anchor: int) -> Ints:
        """In the wave, and then along the corridor."""
        first, last, points = solution.first, solution.last, solution.allocation.points
        gap = np.maximum(0, np.maximum(first - last[anchor], first[anchor] - last))
        distance = 10 * gap / solution.spreads[anchor] + abs(points - points[anchor])
        return np.sort(np.argsort(distance, kind="stable")[:SHORTLIST])


def space_of(instance: Instance) -> SortingSpace:
    """The neighbourhoods of an instance, to collect samples from."""
    return SortingSpace(IndexedInstance.of(instance))
