"""A plan that is being searched, with what features and repairs want to know of it."""

from functools import cached_property

import numpy as np

from lto.arrays import NONE, Ints
from lto.problems.totes.annealer.evaluation import Prices
from lto.problems.totes.annealer.state import Chain, State
from lto.problems.totes.indexed import IndexedInstance, tote_of

# Repairs aim for this share of the makespan. A robot's second past that target costs 1.
TARGET_SHARE = 0.95
FINISH_PRICE = 0.2  # For each second of each robot's finish.


class Solution:
    """A snapshot of the plan in `chain`, which a repair has made from the `previous` solution.

    Attributes
    ----------
    indexed
        The instance.
    memory, state
        A copy of the chain's memory, and the state that it holds.
    task_robot
        By task: the robot that has it.
    makespan
        That of this plan.
    prices
        The weights of the cost that a repair of this plan lowers.
    best_state, best_makespan
        The best plan on the way here. The makespan follows that cost only roughly, and can rise.
    """

    def __init__(
        self, indexed: IndexedInstance, chain: Chain, previous: "Solution | None" = None
    ) -> None:
        self.indexed = indexed
        self.memory = chain.journal.memory.copy()
        self.state = chain.state.laid_over(self.memory)
        self.task_robot = self.state.node_robot[: indexed.task_count]
        self.makespan = int(self.state.robot_finish_s.max())

        target_s = float(int(TARGET_SHARE * self.makespan))
        self.prices = Prices(finish=FINISH_PRICE, overtime=1.0, target_s=target_s)

        self.best_state: State = self.state
        self.best_makespan: int = self.makespan
        if previous and previous.best_makespan < self.makespan:
            self.best_state = previous.best_state
            self.best_makespan = previous.best_makespan

    @cached_property
    def detours_s(self) -> Ints:
        """By task: the driving and the handling that its trip would save without it."""
        indexed = self.indexed
        state = self.state
        following = state.node_next[: indexed.task_count]
        ends_trip = (following == NONE) | (state.task_starts_trip[following] > 0)

        # As places. Every trip is taken to lead from the outlet to the inlet.
        shelf = tote_of(np.arange(indexed.task_count))
        before = np.where(state.task_starts_trip, indexed.outlet, tote_of(state.task_previous))
        after = np.where(ends_trip, indexed.inlet, tote_of(following))

        with_task_s = indexed.driving_s[before, shelf] + indexed.driving_s[shelf, after]
        without_task_s = indexed.driving_s[before, after]
        return np.asarray(with_task_s - without_task_s + indexed.shelf_s[shelf])
