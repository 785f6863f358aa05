"""Large-scale neighbourhood search: Algorithm 1 of Barnhart, Jacquillat and Schmid."""

from collections.abc import Callable
from typing import Generic, NamedTuple

import numpy as np

from lto.lsns.sizes import Sizes
from lto.lsns.space import Anchor, Neighbourhood, Repair, Size, Solution, Space
from lto.lsns.tabu import Tabu
from lto.runtime.effort import REPAIR_WORK, Effort
from lto.runtime.monitor import Monitor


class Turn(NamedTuple):
    """What a selector has to go by, besides the solution."""

    size: Size
    tabu: Tabu
    rng: np.random.Generator
    deadline: float


Selector = Callable[[Space[Solution, Anchor], Solution, Turn], Neighbourhood[Anchor]]


class Search(Generic[Solution, Anchor]):
    def __init__(
        self,
        space: Space[Solution, Anchor],
        select: Selector[Solution, Anchor],
        rng: np.random.Generator,
    ) -> None:
        self._space, self._select, self._rng = space, select, rng
        self._sizes, self._tabu = Sizes(space.shapes), Tabu(space.key_count)

    def run(self, solution: Solution, monitor: Monitor, enough: float | None = None) -> Solution:
        """Improve a solution until the monitor says stop, or its objective is enough."""
        with monitor.interruptible():
            monitor.record(self._space.objective(solution), iterations=0)
            while not monitor.stopped_by and not self._reaches(solution, enough):
                _, (solution, _, _) = self.step(solution, monitor)
                monitor.record(self._space.objective(solution))
        return solution

    def _reaches(self, solution: Solution, enough: float | None) -> bool:
        return enough is not None and self._space.objective(solution) == enough

    def step(
        self, solution: Solution, monitor: Monitor
    ) -> tuple[Neighbourhood[Anchor], Repair[Solution]]:
        turn = Turn(self._sizes.next(), self._tabu, self._rng, monitor.deadline)
        with monitor.timing("select"):
            chosen = self._select(self._space, solution, turn)
        with monitor.timing("repair"):
            effort = Effort(REPAIR_WORK, monitor.deadline, seed=int(self._rng.integers(2**31)))
            repair = self._space.repair(solution, chosen.anchor, chosen.keys, effort)
        self._sizes.adapt(turn.size, repair.proven)
        self._tabu.remember(chosen)
        return chosen, repair
