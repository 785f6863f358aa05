"""The neighbourhoods of a batch: a robot, with orders and racks near its route."""

import numpy as np

from lto.arrays import Ints, ints
from lto.lsns.selectors import search
from lto.lsns.space import Anchors, Menu, Repair, Size
from lto.problems.pickers.baselines.exact import PARAMETERS
from lto.problems.pickers.baselines.nearest import nearest
from lto.problems.pickers.batching import first_batch
from lto.problems.pickers.compact import Compact, Freedom
from lto.problems.pickers.indexed import Batch, Schedule
from lto.problems.pickers.instance import Instance, in_seconds
from lto.problems.pickers.lsns import features
from lto.runtime.cp_sat import solve
from lto.runtime.effort import Effort
from lto.runtime.job import Job
from lto.runtime.monitor import Monitor

ORDERS, RACKS, SHORTLIST = 4, 2, 40


def improve(batch: Batch, job: Job) -> Schedule:
    return search(BatchSpace(batch), job)


class BatchSpace:
    """Keys count the orders, the racks, and then the robots."""

    shapes = 1

    def __init__(self, batch: Batch) -> None:
        self._batch, self._orders = batch, len(batch.orders)
        self.key_count = self._orders + batch.racks + batch.robots

    def start(self, name: str, monitor: Monitor) -> Schedule:
        return nearest(self._batch)

    def objective(self, solution: Schedule) -> float:
        return in_seconds(solution.makespan)

    def anchors(self, solution: Schedule, size: Size) -> Anchors[int]:
        robots = np.unique(solution.order_robot)
        return Anchors(
            describe=lambda: features.of_anchors(solution, robots),
            places=robots.tolist(),
            parts=self._orders + self._batch.racks + robots[:, None],
            values=np.zeros(len(robots)),
        )

    def menu(self, solution: Schedule, anchor: int, size: Size) -> Menu:
        route = [call.rack for call in solution.calls if call.robot == anchor]
        to_rack = self._batch.drives.between[route].min(axis=0)
        to_order = np.where(features.racks_of(solution), to_rack, np.inf).min(axis=1)
        orders = np.argsort(to_order - (solution.order_robot == anchor), kind="stable")[:SHORTLIST]
        racks = np.unique([call.rack for call in solution.calls])
        racks = racks[np.argsort(to_rack[racks], kind="stable")[:SHORTLIST]]
        return Menu.of_kinds(
            lambda: features.of_elements(solution, anchor, orders, racks),
            (orders, round(ORDERS * size.scale)),
            (self._orders + racks, round(RACKS * size.scale)),
        )

    def repair(
        self, solution: Schedule, anchor: int, keys: Ints, effort: Effort
    ) -> Repair[Schedule]:
        """The robots' mean finish counts as much as the makespan, which may not grow."""
        compact = Compact(solution, self._freedom(solution, anchor, keys))
        compact.model.minimize(self._batch.robots * compact.makespan + sum(compact.finishes))
        outcome = solve(compact.model, effort, **PARAMETERS)
        found = compact.read(outcome.solver.value) if outcome.found else solution
        best = min(found, solution, key=_cost)
        return Repair(best, 100 * (1 - _cost(best) / _cost(solution)), outcome.proven)

    def _freedom(self, solution: Schedule, anchor: int, keys: Ints) -> Freedom:
        """The orders may change robots and bins, and the racks pickers. So may racks that open."""
        batch, (robots, stops, pickers) = self._batch, map(np.zeros_like, Freedom.whole(solution))
        orders, racks = keys[keys < self._orders], keys[keys >= self._orders] - self._orders
        robots[orders[:, None], np.append(anchor, solution.order_robot[orders])] = stops[:] = True
        robot, rack, picker = ints([call[:3] for call in solution.calls]).T
        loose = np.append(racks, np.setdiff1d(batch.bin_rack, rack))
        idle = np.setdiff1d(np.arange(batch.pickers), picker)
        crew = np.append(picker[(robot == anchor) | np.isin(rack, racks)], idle)
        pickers[crew[:, None], loose] = True
        return Freedom(robots, stops, pickers & batch.may_serve)


def _cost(schedule: Schedule) -> float:
    return float(schedule.makespan + schedule.finishes.mean())


def space_of(instance: Instance) -> BatchSpace:
    """The neighbourhoods of the first batch, to collect samples from."""
    return BatchSpace(first_batch(instance))
