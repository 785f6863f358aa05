"""The neighbourhoods of a wave: an order as the anchor, with some of those that are open nearby."""

from dataclasses import replace

import numpy as np

from lto.arrays import Ints
from lto.problems.sorting.decomposition import decompose
from lto.problems.sorting.layout import Allocation, Layout
from lto.problems.sorting.lsns import features
from lto.problems.sorting.lsns.repair import repair
from lto.problems.sorting.lsns.standing import Standing
from lto.problems.sorting.pieces_to_orders import Belt
from lto.search.job import Job
from lto.search.monitor import Monitor
from lto.search.selectors import search
from lto.search.space import Anchors, Effort, Menu, Repair, Size

COMPANIONS, SHORTLIST = 6, 60


def improve(layout: Layout, job: Job) -> Allocation:
    return search(SortingSpace(layout), job).best.allocation


class SortingSpace:
    """Keys count the orders as elements, and then as anchors."""

    shapes = 1

    def __init__(self, layout: Layout) -> None:
        self._layout, self._orders = layout, np.arange(len(layout.floor.orders))
        self._tightest = Belt.of(layout.floor.demand, layout.sequence).least_spreads()
        self.key_count = 2 * len(self._orders)

    def start(self, name: str, monitor: Monitor) -> Standing:
        return Standing(self._layout, decompose(self._layout, name, np.random.default_rng(0)), None)

    def objective(self, solution: Standing) -> float | None:
        return solution.best.makespan if solution.best.fits else None

    def anchors(self, solution: Standing, size: Size) -> Anchors[int]:
        return Anchors(
            describe=lambda: features.of_anchors(self._layout, self._tightest, solution),
            places=self._orders.tolist(),
            parts=len(self._orders) + self._orders[:, None],
            values=-(self._layout.floor.sizes * solution.trips).astype(float),
        )

    def menu(self, solution: Standing, anchor: int, size: Size) -> Menu:
        orders, known = self._nearby(solution, anchor), (self._layout, self._tightest, solution)
        companions = orders, round(COMPANIONS * size.scale)
        menu = Menu.of_kinds(lambda: features.of_elements(*known, anchor, orders), companions)
        return replace(menu, required=orders == anchor)

    def repair(
        self, solution: Standing, anchor: int, keys: Ints, effort: Effort
    ) -> Repair[Standing]:
        return repair(self._layout, self._tightest, solution, keys.tolist(), effort)

    def _nearby(self, solution: Standing, anchor: int) -> Ints:
        """In the wave, and then along the corridor."""
        first, last, points = solution.first, solution.last, solution.allocation.points
        gap = np.maximum(0, np.maximum(first - last[anchor], first[anchor] - last))
        distance = 10 * gap / solution.spreads[anchor] + abs(points - points[anchor])
        return np.sort(np.argsort(distance, kind="stable")[:SHORTLIST])
