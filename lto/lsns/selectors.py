"""The selectors that serve every problem: the learned one, and its rivals.

``random`` and ``enhanced`` are those of the paper's section 5.2.
"""

import time
from collections.abc import Iterator
from dataclasses import dataclass
from math import inf, isqrt
from typing import Any

import numpy as np

from lto.learn.model import Model
from lto.lsns.filling import fill_at_random, fill_by_score
from lto.lsns.generation import LearnedSelector
from lto.lsns.loop import Search
from lto.lsns.own_selectors import checked_selector
from lto.lsns.prediction import anchor_gains, menu_weights
from lto.lsns.space import AnchorT, AnySpace, Neighbourhood, SolutionT, Space
from lto.lsns.turns import Bandit, Rota, Selector, Turn
from lto.lsns.warming import compile_search
from lto.runtime.job import Job

# The most that chance adds to an element's score.
_TIE_BREAK = 0.01


def run_search(space: Space[SolutionT, AnchorT], job: Job) -> SolutionT:
    """Search a space from the job's start, with the selector that the job's method names."""
    compile_search(job.monitor)
    start = space.start(job.start, job.monitor)
    loop = Search.for_job(space, selector_for(space, job), job)
    return loop.run(start, job.monitor, enough=job.monitor.bound)


def selector_for(space: AnySpace, job: Job) -> Selector[Any, Any] | Rota:
    """What chooses the neighbourhoods in a job's method, which may be a user's own selector."""
    match job.method:
        case "lto":
            return LearnedSelector(job.model, job.search)
        case "random":
            return select_at_random
        case "enhanced":
            return BestCandidate(job.model, job.candidates)
        case "adaptive":
            return adaptive_rota(space, job)
    return checked_selector(job.plugins.selectors[job.method])


def adaptive_rota(space: AnySpace, job: Job, *hand_made: Selector[Any, Any]) -> Bandit:
    """That of ``method=adaptive``, over the selectors that need no model, and a problem's own."""
    selectors = [select_at_random, select_least_visited, *hand_made]
    return Bandit(selectors, space.shapes, job.search.adaptive)


def select_at_random(
    space: Space[SolutionT, AnchorT], solution: SolutionT, turn: Turn
) -> Neighbourhood[AnchorT]:
    """The selector of ``method=random``: any anchor, with any valid choice from its menu."""
    anchors = space.anchors(solution, turn.size)
    position = int(turn.rng.choice(turn.tabu.freest(anchors)))
    menu = space.menu(solution, anchors.places[position], turn.size)
    return Neighbourhood(anchors, position, menu, chosen=fill_at_random(menu, turn.rng))


def select_least_visited(
    space: Space[SolutionT, AnchorT], solution: SolutionT, turn: Turn
) -> Neighbourhood[AnchorT]:
    """The anchor and the elements that the search has left alone the longest."""
    anchors = space.anchors(solution, turn.size)
    penalties = turn.tabu.of_anchors(anchors)
    position = int(turn.rng.choice(np.flatnonzero(penalties == penalties.min())))
    menu = space.menu(solution, anchors.places[position], turn.size)
    scores = _TIE_BREAK * turn.rng.random(len(menu.keys)) - turn.tabu.of_elements(menu.keys)
    return Neighbourhood(anchors, position, menu, chosen=fill_by_score(menu, scores))


@dataclass(frozen=True)
class BestCandidate:
    """The selector of ``method=enhanced``, the paper's learning-enhanced search (section 4.4).

    It draws so many random `candidates`, and takes the one for which the `model` predicts the most.
    """

    model: Model
    candidates: int

    def __call__(
        self, space: Space[SolutionT, AnchorT], solution: SolutionT, turn: Turn
    ) -> Neighbourhood[AnchorT]:
        """Select the neighbourhood of `solution` that the search repairs in this turn."""
        best = None
        best_gain = -inf
        for candidate, gain in self._draw(space, solution, turn):
            if gain > best_gain:
                best = candidate
                best_gain = gain
            if time.monotonic() >= turn.deadline:
                break
        assert best is not None
        return best

    def _draw(
        self, space: Space[SolutionT, AnchorT], solution: SolutionT, turn: Turn
    ) -> Iterator[tuple[Neighbourhood[AnchorT], float]]:
        """Each candidate, with its predicted gain less the tabu's penalty.

        Candidates share anchors, because a menu costs far more than a draw from it.
        """
        anchors = space.anchors(solution, turn.size)
        gains = anchor_gains(self.model, anchors) - turn.tabu.of_anchors(anchors)
        positions = turn.rng.choice(turn.tabu.freest(anchors), isqrt(self.candidates)).tolist()
        for number, position in enumerate(positions):
            menu = space.menu(solution, anchors.places[position], turn.size)
            penalties = turn.tabu.of_elements(menu.keys)
            weights = menu_weights(self.model, menu).less(penalties, menu.required)
            # The candidates are dealt out to the anchors in turn.
            for _ in range(number, self.candidates, len(positions)):
                chosen = fill_at_random(menu, turn.rng)
                candidate = Neighbourhood(anchors, position, menu, chosen)
                yield candidate, gains[position] + weights.total(chosen)
