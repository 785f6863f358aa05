"""The neighbourhoods of a plan: a robot, some of its tasks and orders, and tasks near those."""

import numpy as np

from lto.arrays import Ints, members_of
from lto.problems.totes.layout import Layout, Schedule
from lto.problems.totes.lsns import features, trials
from lto.problems.totes.lsns.repair import NOTHING, repair
from lto.problems.totes.lsns.standing import Standing
from lto.problems.totes.routing.loading import load, schedule_of, warm_up
from lto.problems.totes.routing.state import Prices, empty_chain
from lto.problems.totes.staged import draft
from lto.search.job import Job
from lto.search.kernels import compile_ahead
from lto.search.monitor import Monitor
from lto.search.selectors import search
from lto.search.space import Anchors, Effort, Menu, Repair, Size

OWN_TASKS, OTHER_TASKS, ORDERS, SHORTLIST = 2, 3, 2, 60


def improve(layout: Layout, job: Job) -> Schedule:
    found = search(space := ToteSpace(layout), job)
    return schedule_of(layout, space.chain, found.best)


class ToteSpace:
    """Keys count the tasks, the orders, and then the robots."""

    shapes = 1

    def __init__(self, layout: Layout) -> None:
        self._layout, self._tasks = layout, 2 * len(layout.totes)
        self.key_count = self._tasks + len(layout.orders) + len(layout.robots)

    def start(self, name: str, monitor: Monitor) -> Standing:
        rng = np.random.default_rng(0)
        self.chain = empty_chain(self._layout, rng)
        with monitor.paused():
            compile_ahead(self._warm_up, monitor.listener.note)
        load(self._layout, self.chain, draft(self._layout, name, rng))
        return Standing(self.chain)

    def objective(self, solution: Standing) -> float:
        return solution.best_makespan

    def anchors(self, solution: Standing, size: Size) -> Anchors[int]:
        robots = np.unique(solution.task_robot)
        return Anchors(
            describe=lambda: features.of_anchors(solution, robots),
            places=robots.tolist(),
            parts=self._tasks + len(self._layout.orders) + robots[:, None],
            values=-100 * solution.state.robot_finish_s[robots] / solution.makespan,
        )

    def menu(self, solution: Standing, anchor: int, size: Size) -> Menu:
        floor, is_own = self._layout.floor, solution.task_robot == anchor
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
