"""CP-SAT builds the neighbourhood with the highest predicted gain: equations (22) to (26).

Exactly one anchor is chosen, so the model falls apart into one small model for each anchor.
"""

from dataclasses import dataclass

import numpy as np
from ortools.sat.python import cp_model

from lto.arrays import Flags
from lto.learn.model import Model
from lto.lsns.filling import fill_greedily
from lto.lsns.loop import Turn
from lto.lsns.prediction import Weights, anchor_gains, menu_weights
from lto.lsns.space import Anchor, Menu, Neighbourhood, Solution, Space
from lto.runtime.cp_sat import solve
from lto.runtime.effort import Effort

_OBJECTIVE_RESOLUTION = 10_000


@dataclass(frozen=True)
class LearnedSelector:
    """The selector of ``method=lto``.

    It solves for the most promising `anchors`, each over a shortlist of `shortlist` times the
    quotas. Over all elements, CP-SAT takes far longer than the repair that follows.
    """

    model: Model
    anchors: int = 1
    shortlist: int = 2
    work: float = 0.02
    noise: float = 0.02

    def __call__(
        self, space: Space[Solution, Anchor], solution: Solution, turn: Turn
    ) -> Neighbourhood[Anchor]:
        anchors = space.anchors(solution, turn.size)
        gains = anchor_gains(self.model, anchors) - turn.tabu.of_anchors(anchors)
        shuffled = turn.rng.permutation(len(gains))
        found = []
        for position in shuffled[np.argsort(-gains[shuffled], kind="stable")[: self.anchors]]:
            menu = space.menu(solution, anchors.places[position], turn.size)
            penalties = turn.tabu.of_elements(menu.keys)
            penalties += self.noise * turn.rng.random(len(penalties))
            weights = menu_weights(self.model, menu).less(penalties, menu.required)
            chosen = best_choice(menu, weights, self.shortlist, Effort(self.work, turn.deadline))
            total = gains[position] + weights.total(chosen)
            found.append((total, Neighbourhood(anchors, position, menu, chosen)))
        return max(found, key=lambda pair: pair[0])[1]


def best_choice(menu: Menu, weights: Weights, shortlist: int, effort: Effort) -> Flags:
    """The valid choice of most weight, among those that fill the quotas as far as greed does."""
    hint = fill_greedily(menu, weights, menu.required, menu.quotas)
    listed = fill_greedily(menu, weights, hint, menu.quotas * shortlist) & ~menu.required
    model = cp_model.CpModel()
    joins = {int(element): model.new_bool_var("") for element in np.flatnonzero(listed)}
    for element, variable in joins.items():
        model.add_hint(variable, bool(hint[element]))
    _fill_quotas(model, menu, joins, hint)
    _meet_needs(model, menu, joins)
    _maximize_weight(model, weights, menu.required, joins, hint)
    outcome = solve(model, effort)
    if not outcome.found:
        return hint
    chosen = menu.required.copy()
    chosen[list(joins)] = [outcome.solver.boolean_value(variable) for variable in joins.values()]
    return chosen if weights.total(chosen) >= weights.total(hint) else hint


def _fill_quotas(
    model: cp_model.CpModel, menu: Menu, joins: dict[int, cp_model.IntVar], hint: Flags
) -> None:
    """The paper asks for exact counts, which needs can make impossible. The hint's never are."""
    for kind, (least, most) in enumerate(zip(menu.counts(hint), menu.quotas, strict=True)):
        members = [variable for element, variable in joins.items() if menu.kinds[element] == kind]
        model.add_linear_constraint(cp_model.LinearExpr.sum(members), int(least), int(most))


def _meet_needs(model: cp_model.CpModel, menu: Menu, joins: dict[int, cp_model.IntVar]) -> None:
    for element, variable in joins.items():
        for options in menu.needs_of(element):
            if not menu.required[options].any():
                model.add_bool_or([~variable, *(joins[o] for o in options.tolist() if o in joins)])


def _maximize_weight(
    model: cp_model.CpModel,
    weights: Weights,
    required: Flags,
    joins: dict[int, cp_model.IntVar],
    hint: Flags,
) -> None:
    variables, gains = list(joins.values()), weights.marginal(required)[list(joins)].tolist()
    listed = np.isin(weights.first, list(joins)) & np.isin(weights.second, list(joins))
    for first, second, gain in zip(*(part[listed].tolist() for part in weights[1:]), strict=True):
        both = model.new_bool_var("")
        model.add_hint(both, bool(hint[first] and hint[second]))
        if gain > 0:
            model.add_implication(both, joins[first])
            model.add_implication(both, joins[second])
        else:
            model.add_bool_or([both, ~joins[first], ~joins[second]])
        variables.append(both)
        gains.append(gain)
    scale = _OBJECTIVE_RESOLUTION / (max(map(abs, gains), default=0) or 1)
    model.maximize(cp_model.LinearExpr.weighted_sum(variables, [round(g * scale) for g in gains]))
