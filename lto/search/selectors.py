"""The selectors that serve every problem: the learned one, and two rivals from section 5.2."""

import time
from dataclasses import dataclass
from typing import Any

import numpy as np

from lto.learn.model import Model
from lto.search.filling import fill_at_random
from lto.search.generator import Generator
from lto.search.job import Job
from lto.search.loop import Selector, Turn
from lto.search.prediction import anchor_gains, menu_weights
from lto.search.space import Anchor, Neighbourhood, Solution, Space


def selector_for(job: Job) -> Selector[Any, Any]:
    selectors: dict[str, Selector[Any, Any]] = {
        "random": select_at_random,
        "enhanced": BestCandidate(job.model, job.candidates),
        "lto": Generator(job.model),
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
        anchors = space.anchors(solution, turn.size)
        gains = anchor_gains(self.model, anchors) - turn.tabu.of_anchors(anchors)
        found = []
        for position in turn.rng.integers(len(gains), size=self.candidates).tolist():
            menu = space.menu(solution, anchors.places[position], turn.size)
            chosen = fill_at_random(menu, turn.rng)
            weights = menu_weights(self.model, menu)
            weights = weights.less(turn.tabu.of_elements(menu.keys) * ~menu.required)
            total = gains[position] + weights.total(chosen)
            found.append((total, Neighbourhood(anchors, position, menu, chosen)))
            if time.monotonic() >= turn.deadline:
                break
        return found[int(np.argmax([total for total, _ in found]))][1]
