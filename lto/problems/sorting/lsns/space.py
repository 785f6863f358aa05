"""The neighbourhoods of a wave: an order as the anchor, with a few *companions* from nearby."""

from dataclasses import replace

import numpy as np

from lto.arrays import Ints
from lto.lsns.own_features import Kind
from lto.lsns.selectors import run_search
from lto.lsns.space import Anchors, Feature, Menu, Repair, Size
from lto.problems.sorting.assignments.pieces_to_orders import least_spreads
from lto.problems.sorting.baselines.dec import decompose
from lto.problems.sorting.indexed import Allocation, IndexedInstance
from lto.problems.sorting.instance import Instance
from lto.problems.sorting.lsns.features import anchor_features, element_features
from lto.problems.sorting.lsns.repair import repair
from lto.problems.sorting.lsns.shapes import SHAPES
from lto.problems.sorting.lsns.solution import Solution
from lto.runtime.effort import Effort
from lto.runtime.job import Job
from lto.runtime.monitor import Monitor
from lto.runtime.search_settings import DEFAULT_SEARCH, SearchSettings

# A gap in the wave as long as the anchor's spread counts like so many points along the corridor.
GAP_IN_POINTS = 10


def improve(indexed: IndexedInstance, job: Job) -> Allocation:
    """The planner of the methods ``lto``, ``random``, ``enhanced`` and ``adaptive``."""
    return run_search(SortingSpace(indexed, job.search), job).best.allocation


def space_of(instance: Instance, search: SearchSettings = DEFAULT_SEARCH) -> "SortingSpace":
    """The neighbourhoods of an instance, to collect samples from."""
    return SortingSpace(IndexedInstance.of(instance), search)


class SortingSpace:
    """The `lto.lsns.space.Space` of one wave.

    Each order has two keys: its number as an element, and that plus the count of orders as an
    anchor.
    """

    def __init__(self, indexed: IndexedInstance, search: SearchSettings = DEFAULT_SEARCH) -> None:
        self._shapes = SHAPES.in_turn(search)
        self.shapes = len(self._shapes)
        self._indexed = indexed
        self._least_spreads = least_spreads(indexed)
        self.key_count = 2 * indexed.setup.order_count

    def kinds(self, instance: Instance) -> dict[str, Kind]:
        """What a user's own feature may have a value for."""
        orders = self._indexed.setup.order_ids
        return {
            "order": Kind(0, orders),
            "anchor_order": Kind(len(orders), orders, in_anchors=True),
        }

    def start(self, name: str, monitor: Monitor) -> Solution:
        """The first solution, by the method ``dec`` or ``rule``."""
        allocation = decompose(self._indexed, name, np.random.default_rng(0))
        return Solution(self._indexed, allocation)

    def objective(self, solution: Solution) -> float | None:
        """The least makespan so far, or None while no allocation has fitted the points."""
        return solution.best.objective

    def anchors(self, solution: Solution, size: Size) -> Anchors[int]:
        """Every order, with its travel, negated, as its value."""
        setup = self._indexed.setup
        orders = np.arange(setup.order_count)
        order_travel = setup.order_sizes * solution.order_trips
        return Anchors(
            describe=lambda: anchor_features(self._indexed, self._least_spreads, solution),
            places=orders.tolist(),
            parts=setup.order_count + orders[:, None],
            values=-order_travel.astype(float),
        )

    def menu(self, solution: Solution, anchor: int, size: Size) -> Menu:
        """The orders that are nearest to the anchor. It is among them, and must be chosen."""
        shape = self._shapes[size.shape]
        orders = _shortlist(solution, anchor, shape.offered)
        quota = round(shape.companions * size.scale)

        def describe() -> list[Feature]:
            return element_features(self._indexed, self._least_spreads, solution, anchor, orders)

        menu = Menu.of_kinds(describe, (orders, quota))
        return replace(menu, required=orders == anchor)

    def repair(
        self, solution: Solution, anchor: int, keys: Ints, effort: Effort
    ) -> Repair[Solution]:
        """Give the orders in `keys` their pieces and points afresh."""
        return repair(self._indexed, self._least_spreads, solution, keys.tolist(), effort)


def _shortlist(solution: Solution, anchor: int, count: int) -> Ints:
    """The orders nearest to the anchor, in the wave and along the corridor, in ascending order."""
    spreads = solution.spreads
    gap_after = spreads.first - spreads.last[anchor]
    gap_before = spreads.first[anchor] - spreads.last
    gap = np.maximum(0, np.maximum(gap_after, gap_before))

    order_point = solution.allocation.order_point
    points_apart = abs(order_point - order_point[anchor])

    distance = GAP_IN_POINTS * gap / spreads.lengths[anchor] + points_apart
    return np.sort(np.argsort(distance, kind="stable")[:count])
