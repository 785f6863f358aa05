"""The neighbourhoods of a plan: a robot, some of its tasks and orders, and tasks near those."""

import numpy as np

from lto.annealing.compiler.kernels import compile_ahead
from lto.arrays import Ints, members_of
from lto.lsns.selectors import search
from lto.lsns.space import Anchors, Menu, Repair, Size
from lto.problems.totes.annealer.loading import load, schedule_of, warm_up
from lto.problems.totes.annealer.state import Prices, empty_chain
from lto.problems.totes.indexed import IndexedInstance, Schedule
from lto.problems.totes.instance import Instance
from lto.problems.totes.lsns import features, trials
from lto.problems.totes.lsns.repair import NOTHING, repair
from lto.problems.totes.lsns.solution import Standing
from lto.problems.totes.staged import draft
from lto.runtime.effort import Effort
from lto.runtime.job import Job
from lto.runtime.monitor import Monitor

OWN_TASKS, OTHER_TASKS, ORDERS, SHORTLIST = 2, 3, 2, 60


def improve(indexed: IndexedInstance, job: Job) -> Schedule:
    found = search(space := ToteSpace(indexed), job)
    return schedule_of(indexed, space.chain, found.best)


class ToteSpace:
    """Keys count the tasks, the orders, and then the robots."""

    shapes = 1

    def __init__(self, indexed: IndexedInstance) -> None:
        self._indexed, self._tasks = indexed, 2 * len(indexed.totes)
        self.key_count = self._tasks + len(indexed.orders) + len(indexed.robots)

    def start(self, name: str, monitor: Monitor) -> Standing:
        rng = np.random.default_rng(0)
        self.chain = empty_chain(self._indexed, rng)
        with monitor.paused():
            compile_ahead(self._warm_up, monitor.listener.note)
        load(self._indexed, self.chain, draft(self._indexed, name, rng))
        return Standing(self.chain)

    def objective(self, solution: Standing) -> float:
        return solution.best_makespan

    def anchors(self, solution: Standing, size: Size) -> Anchors[int]:
        robots = np.unique(solution.task_robot)
        return Anchors(
            describe=lambda: features.of_anchors(solution, robots),
            places=robots.tolist(),
            parts=self._tasks + len(self._indexed.orders) + robots[:, None],
            values=-100 * solution.state.robot_finish_s[robots] / solution.makespan,
        )

    def menu(self, solution: Standing, anchor: int, size: Size) -> Menu:
        floor, is_own = self._indexed.floor, solution.task_robot == anchor
        own, others = np.flatnonzero(is_own), np.flatnonzero(~is_own)
        distances = floor.driving_s[np.ix_(own // 2, others // 2)].min(axis=0)
        tasks = np.append(own, others[np.argsort(distances, kind="stable")[:SHORTLIST]])
        orders = np.unique(floor.line_order[members_of(floor.tote_orders, own // 2)[1]])
        return Menu.of_kinds(
            lambda: features.of_elements(solution, anchor, tasks, orders),
            (own, OWN_TASKS),
            (tasks[len(own) :], round(OTHER_TASKS * size.scale)),
            (self._tasks + orders, ORDERS),
        )

    def repair(
        self, solution: Standing, anchor: int, keys: Ints, effort: Effort
    ) -> Repair[Standing]:
        tasks, orders = keys[keys < self._tasks], keys[keys >= self._tasks] - self._tasks
        return repair(self.chain, solution, tasks, orders, effort)

    def _warm_up(self) -> None:
        warm_up(self.chain)
        trials.price_tasks(self.chain, NOTHING, NOTHING, NOTHING, np.zeros((0, 0)))
        trials.price_stations(self.chain, NOTHING, Prices(), np.zeros((0, 0)))
        trials.make(self.chain, NOTHING, NOTHING, NOTHING, NOTHING, Prices())


def space_of(instance: Instance) -> ToteSpace:
    """The neighbourhoods of an instance, to collect samples from."""
    return ToteSpace(IndexedInstance(instance))
