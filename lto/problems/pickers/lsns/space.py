"""The neighbourhoods of a batch: a robot as the anchor, with orders and racks near its route."""

import numpy as np

from lto.arrays import Ints
from lto.lsns.own_features import Kind
from lto.lsns.selectors import run_search
from lto.lsns.space import Anchors, Menu, Repair, Size
from lto.problems.pickers.baselines.nearest import nearest
from lto.problems.pickers.batching.batcher import first_batch
from lto.problems.pickers.indexed import IndexedInstance
from lto.problems.pickers.instance import Instance
from lto.problems.pickers.lsns import features
from lto.problems.pickers.lsns.repair import repair_neighbourhood
from lto.problems.pickers.lsns.shapes import SHAPES
from lto.problems.pickers.lsns.solution import Solution
from lto.problems.pickers.ticks import in_seconds
from lto.runtime.effort import Effort
from lto.runtime.job import Job
from lto.runtime.monitor import Monitor
from lto.runtime.search_settings import DEFAULT_SEARCH, SearchSettings


def improve(batch: IndexedInstance, job: Job) -> Solution:
    """Plan a batch by neighbourhood search: ``lto``, ``random``, ``enhanced`` and ``adaptive``."""
    return run_search(BatchSpace(batch, job.search), job)


class BatchSpace:
    """A batch as a `lto.lsns.space.Space`. Keys number the orders, the racks, then the robots."""

    def __init__(self, batch: IndexedInstance, search: SearchSettings = DEFAULT_SEARCH) -> None:
        self._shapes = SHAPES.in_turn(search)
        self.shapes = len(self._shapes)
        self._batch = batch
        self._first_rack_key = batch.order_count
        self._first_robot_key = self._first_rack_key + batch.rack_count
        self.key_count = self._first_robot_key + batch.robot_count

    def kinds(self, instance: Instance) -> dict[str, Kind]:
        """What a user's own feature may have a value for."""
        return {
            "order": Kind(0, self._batch.order_ids),
            "rack": Kind(self._first_rack_key, list(instance.racks)),
            "robot": Kind(self._first_robot_key, list(instance.robots), in_anchors=True),
        }

    def start(self, name: str, monitor: Monitor) -> Solution:
        """The first solution, which is always that of the nearest rule."""
        return nearest(self._batch)

    def objective(self, solution: Solution) -> float:
        """The makespan in seconds."""
        return in_seconds(solution.makespan)

    def anchors(self, solution: Solution, size: Size) -> Anchors[int]:
        """The robots that carry an order."""
        robots = np.unique(solution.order_robot)
        return Anchors(
            describe=lambda: features.of_anchors(solution, robots),
            places=robots.tolist(),
            parts=self._first_robot_key + robots[:, None],
            values=np.zeros(len(robots)),
        )

    def menu(self, solution: Solution, anchor: int, size: Size) -> Menu:
        """The orders, and the racks in use, that are nearest to the anchor's route."""
        shape = self._shapes[size.shape]
        route = solution.stop_rack[solution.stop_robot == anchor]
        ticks_to_rack = self._batch.drives.between[route].min(axis=0)

        is_picked_at = features.racks_of_orders(solution)
        ticks_to_order = np.where(is_picked_at, ticks_to_rack, np.inf).min(axis=1)
        # The anchor's own orders come before others that are picked on its route.
        ticks_to_order -= solution.order_robot == anchor
        orders = np.argsort(ticks_to_order, kind="stable")[: shape.offered]

        racks_in_use = np.unique(solution.stop_rack)
        nearest_first = np.argsort(ticks_to_rack[racks_in_use], kind="stable")
        racks = racks_in_use[nearest_first[: shape.offered]]

        return Menu.of_kinds(
            lambda: features.of_elements(solution, anchor, orders, racks),
            (orders, round(shape.orders * size.scale)),
            (self._first_rack_key + racks, round(shape.racks * size.scale)),
        )

    def repair(
        self, solution: Solution, anchor: int, keys: Ints, effort: Effort
    ) -> Repair[Solution]:
        """Plan the orders and racks that have these `keys` anew."""
        is_order = keys < self._first_rack_key
        orders = keys[is_order]
        racks = keys[~is_order] - self._first_rack_key
        return repair_neighbourhood(solution, anchor, orders, racks, effort)


def space_of(instance: Instance, search: SearchSettings = DEFAULT_SEARCH) -> BatchSpace:
    """The neighbourhoods of the first batch, to collect samples from."""
    return BatchSpace(first_batch(instance), search)
