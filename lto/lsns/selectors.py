"""The selectors that serve every problem: the learned one, and two rivals from section 5.2."""

import time
from collections.abc import Iterator
from dataclasses import dataclass
from math import inf, isqrt
from typing import Any

from lto.learn.model import Model
from lto.lsns.filling import fill_at_random
from lto.lsns.generation import LearnedSelector
from lto.lsns.loop import Search, Selector, Turn
from lto.lsns.prediction import anchor_gains, menu_weights
from lto.lsns.space import Anchor, Neighbourhood, Solution, Space
from lto.runtime.job import Job


def search(space: Space[Solution, Anchor], job: Job) -> Solution:
    """The loop, from the job's start, with the selector that its method names."""
    start = space.start(job.start, job.monitor)
    return Search(space, selector_for(job), job.rng).run(start, job.monitor, job.monitor.bound)


def selector_for(job: Job) -> Selector[Any, Any]:
    selectors: dict[str, Selector[Any, Any]] = {
        "random": select_at_random,
        "enhanced": BestCandidate(job.model, job.candidates),
        "lto": LearnedSelector(job.model),
    }
    return selectors[job.method]


def select_at_random(
    space: Space[Solution, Anchor], solution: Solution, turn: Turn
) -> Neighbourhood[Anchor]:
    anchors = space.anchors(solution, turn.size)
    position = int(turn.rng.integers(len(anchors.places)))
    menu = space.menu(solution, anchors.places[position], turn.size)
    return Neighbourhood(anchors, position, menu, fill_at_random(menu, turn.rng))


@dataclass(frozen=True)
class BestCandidate:
    """Of so many random neighbourhoods, the one with the highest predicted gain."""

    model: Model
    candidates: int

    def __call__(
        self, space: Space[Solution, Anchor], solution: Solution, turn: Turn
    ) -> Neighbourhood[Anchor]:
        best_gain, best = -inf, None
        for gain, candidate in self._draw(space, solution, turn):
            if gain > best_gain:
                best_gain, best = gain, candidate
            if time.monotonic() >= turn.deadline:
                break
        assert best is not None
        return best

    def _draw(
        self, space: Space[Solution, Anchor], solution: Solution, turn: Turn
    ) -> Iterator[tuple[float, Neighbourhood[Anchor]]]:
        """Candidates share anchors, because a menu costs far more than a draw from it."""
        anchors = space.anchors(solution, turn.size)
        gains = anchor_gains(self.model, anchors) - turn.tabu.of_anchors(anchors)
        positions = turn.rng.integers(len(gains), size=isqrt(self.candidates)).tolist()
        for k, position in enumerate(positions):
            menu = space.menu(solution, anchors.places[position], turn.size)
            penalties = turn.tabu.of_elements(menu.keys)
            weights = menu_weights(self.model, menu).less(penalties, menu.required)
            for _ in range(k, self.candidates, len(positions)):
                chosen = fill_at_random(menu, turn.rng)
                gain = gains[position] + weights.total(chosen)
                yield gain, Neighbourhood(anchors, position, menu, chosen)
