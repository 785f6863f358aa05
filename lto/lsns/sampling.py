"""Solved subproblems to learn from (section 4.3 of the paper).

A repair's gain depends far more on its place and time than on its elements. So each step repairs
two neighbourhoods of one anchor, and the difference between them shows what the elements did.
"""

from dataclasses import replace
from typing import Any

import numpy as np

from lto.arrays import Flags
from lto.learn.model import Model, Term
from lto.lsns.filling import fill_greedily
from lto.lsns.generation import LearnedSelector
from lto.lsns.loop import Search, Turn
from lto.lsns.prediction import menu_weights
from lto.lsns.space import AnySpace, Menu, Neighbourhood, Repair
from lto.runtime.effort import REPAIR_WORK, Effort
from lto.runtime.monitor import Limits, Monitor

# A model that only ever saw its own anchors would forget why it avoids the others.
EXPLORED_SHARE = 0.25


def sample_search(
    space: AnySpace, start: str, model: Model | None, samples: int, rng: np.random.Generator
) -> list[dict[str, float]]:
    """Two rows for each step of one search, which goes on from the better repair."""

    def select(space: AnySpace, solution: Any, turn: Turn) -> Neighbourhood[Any]:
        if model is not None and rng.random() >= EXPLORED_SHARE:
            return LearnedSelector(model)(space, solution, turn)
        anchors = space.anchors(solution, turn.size)
        position = int(rng.integers(len(anchors.places)))
        menu = space.menu(solution, anchors.places[position], turn.size)
        return Neighbourhood(anchors, position, menu, _explore(menu, rng))

    monitor = Monitor(Limits(), maximize=True)
    search, solution = Search(space, select, rng), space.start(start, monitor)
    rows: list[dict[str, float]] = []
    while len(rows) < samples:
        chosen, repair = search.step(solution, monitor)
        other = replace(chosen, chosen=_explore(chosen.menu, rng))
        other_repair = space.repair(solution, other.anchor, other.keys, Effort(REPAIR_WORK))
        rows += _row(chosen, repair, alternative=False), _row(other, other_repair, alternative=True)
        solution = max(repair, other_repair, key=lambda outcome: outcome.gain).solution
    return rows[:samples]


def _explore(menu: Menu, rng: np.random.Generator) -> Flags:
    """The choice of a random model. Random elements would all have much the same totals."""
    terms = {}
    for name, values, _, partners in menu.features:
        if values.any() and rng.random() < 0.5:
            spread = values.std() if partners is None else np.sqrt(np.mean(values**2))
            terms[name] = Term("linear", rng.normal() / spread if spread > 1e-9 else 0.0)
    weights = menu_weights(Model("", terms), menu).less(rng.random(len(menu.keys)), menu.required)
    return fill_greedily(menu, weights, menu.required, menu.quotas)


def _row(chosen: Neighbourhood[Any], repair: Repair[Any], alternative: bool) -> dict[str, float]:
    labels = {"value": chosen.value + repair.gain, "gain": float(repair.gain)}
    return {"alternative": alternative, **labels, **chosen.feature_totals()}
