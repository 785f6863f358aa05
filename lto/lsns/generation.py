"""Subproblem generation: CP-SAT builds the neighbourhood with the highest predicted gain.

This is the paper's model (22) to (26), which section 4.3 spells out for pods as (29) to (37).
Exactly one anchor is chosen, by (30), so it falls apart into one small model for each anchor.
"""

from dataclasses import dataclass

import numpy as np

from lto.arrays import Flags, Floats, Ints
from lto.learn.model import Model
from lto.lsns.bulk import solve_programme
from lto.lsns.choosing import choice_programme
from lto.lsns.filling import fill_greedily
from lto.lsns.prediction import Weights, anchor_gains, menu_weights
from lto.lsns.space import AnchorT, Menu, Neighbourhood, SolutionT, Space
from lto.lsns.turns import Turn
from lto.runtime.effort import Effort
from lto.runtime.search_settings import DEFAULT_SEARCH, SearchSettings


@dataclass(frozen=True)
class LearnedSelector:
    """The selector of ``method=lto``.

    Attributes
    ----------
    model
        Predicts the gain of a neighbourhood.
    search
        It builds a neighbourhood at each of the best `anchors`, and selects the best of those.
        CP-SAT only chooses from a `shortlist`: among all elements, it would take far longer than
        the repair that follows. The `noise` breaks ties.
    """

    model: Model
    search: SearchSettings = DEFAULT_SEARCH

    def __call__(
        self, space: Space[SolutionT, AnchorT], solution: SolutionT, turn: Turn
    ) -> Neighbourhood[AnchorT]:
        """Generate the neighbourhood of `solution` that the search repairs in this turn."""
        anchors = space.anchors(solution, turn.size)
        gains = anchor_gains(self.model, anchors) - turn.tabu.of_anchors(anchors)
        effort = Effort(self.search.generation_work, turn.deadline)

        neighbourhoods = []
        predictions = []
        for position in _best_first(gains, turn.rng)[: self.search.anchors]:
            menu = space.menu(solution, anchors.places[position], turn.size)
            weights = self._weights(menu, turn)
            chosen = best_choice(menu, weights, self.search.shortlist, effort)
            neighbourhoods.append(Neighbourhood(anchors, position, menu, chosen))
            predictions.append(gains[position] + weights.total(chosen))
        return neighbourhoods[int(np.argmax(predictions))]

    def _weights(self, menu: Menu, turn: Turn) -> Weights:
        penalties = turn.tabu.of_elements(menu.keys)
        penalties += self.search.noise * turn.rng.random(len(penalties))
        return menu_weights(self.model, menu).less(penalties, menu.required)


def _best_first(gains: Floats, rng: np.random.Generator) -> Ints:
    """The positions by falling gain, with ties in a random sequence."""
    shuffled = rng.permutation(len(gains))
    return shuffled[np.argsort(-gains[shuffled], kind="stable")]


def best_choice(menu: Menu, weights: Weights, shortlist: int, effort: Effort) -> Flags:
    """The valid choice of most weight that CP-SAT finds, which is no worse than the greedy one.

    It chooses among `shortlist` times the menu's quotas, which are taken greedily too.
    """
    greedy = fill_greedily(menu, weights, menu.required, menu.quotas)
    listed = fill_greedily(menu, weights, greedy, menu.quotas * shortlist)
    problem = choice_programme(menu, weights, listed, hint=greedy)
    solved = solve_programme(problem.programme, effort, hint_conflict_limit=0)

    chosen = menu.required.copy()
    chosen[problem.elements] = solved.values[: len(problem.elements)]
    return greedy if weights.total(chosen) < weights.total(greedy) else chosen
