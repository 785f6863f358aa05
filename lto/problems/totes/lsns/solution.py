"""A plan that is being searched, with what features and repairs want to know of it."""

from functools import cached_property

import numpy as np

from lto.arrays import Ints, starts_of
from lto.problems.totes.annealer.state import Chain, Prices, State

TARGET_SHARE, FINISH_PRICE = 0.95, 0.2


class Standing:
    """Repairs lower a cost that the makespan follows only roughly, so the best is kept."""

    def __init__(self, chain: Chain, earlier: "Standing | None" = None) -> None:
        self.memory, self.floor = chain.journal.memory.copy(), chain.floor
        ends = starts_of([len(array) for array in chain.state])[1:-1]
        self.state = State(*np.split(self.memory, ends))
        self.makespan = int(self.state.robot_finish_s.max())
        self.best: Ints = self.memory
        self.best_makespan: int = self.makespan
        if earlier and earlier.best_makespan < self.makespan:
            self.best, self.best_makespan = earlier.best, earlier.best_makespan
        target_s = float(int(TARGET_SHARE * self.makespan))
        self.prices = Prices(finish=FINISH_PRICE, overtime=1.0, target_s=target_s)
        self.task_robot = self.state.node_robot[: len(self.state.task_opens)]

    @cached_property
    def detours_s(self) -> Ints:
        """By task: the driving and the handling that its trip would save without it."""
        state, floor, shelves = self.state, self.floor, np.arange(len(self.task_robot)) // 2
        following = state.node_next[: len(shelves)]
        ends_trip = (following < 0) | (state.task_opens[following] > 0)
        before = np.where(state.task_opens, floor.outlet, state.task_before // 2)
        after = np.where(ends_trip, floor.inlet, following // 2)
        driving = floor.driving_s
        detours = driving[before, shelves] + driving[shelves, after] - driving[before, after]
        return np.asarray(detours + floor.shelf_s[shelves])
