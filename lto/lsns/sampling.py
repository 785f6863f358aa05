"""Solved subproblems to learn from (section 4.3 of the paper).

A repair's gain depends far more on its anchor than on its elements. So each step repairs two
neighbourhoods of one anchor, and the difference between them shows what the elements did. The
second of the two is called the *alternative*.
"""

from dataclasses import dataclass, replace

import numpy as np

from lto.arrays import Flags
from lto.learn.model import Model, Term
from lto.lsns.filling import fill_greedily
from lto.lsns.generation import LearnedSelector
from lto.lsns.loop import Iteration, Search
from lto.lsns.prediction import menu_weights
from lto.lsns.space import AnchorT, Feature, Menu, Neighbourhood, SolutionT, Space
from lto.lsns.turns import Turn
from lto.runtime.monitor import Limits, Monitor
from lto.runtime.search_settings import DEFAULT_SEARCH, SearchSettings

_FEATURE_CHANCE = 0.5
# How much a random model counts, beside a learned one.
_RANDOM_SAY = 1.0
_LEAST_SPREAD = 1e-9
# In iterations.
_LONGEST_RUN = 3000


def sample_search(
    space: Space[SolutionT, AnchorT],
    start: str,
    model: Model | None,
    samples: int,
    rng: np.random.Generator,
    settings: SearchSettings = DEFAULT_SEARCH,
) -> list[dict[str, float]]:
    """Search a space, and return a row for each repair, as `lto.learn.samples` describes them.

    Parameters
    ----------
    space
        The neighbourhoods of one instance.
    start
        The name of the first solution.
    model
        Builds most of the neighbourhoods. Without one, all are explored at random.
    samples
        How many rows to return.
    rng
        For every random choice.
    settings
        Those of the search.
    """
    monitor = Monitor(Limits(), maximize=True)
    search = Search(space, _ExploringSelector(model, settings), rng, settings)
    solution = space.start(start, _monitor_for_start(rng))

    rows: list[dict[str, float]] = []
    while len(rows) < samples:
        first = search.step(solution, monitor)
        second = _alternative(search, solution, first.neighbourhood, model, rng)
        rows.append(_row(first, alternative=False))
        rows.append(_row(second, alternative=True))
        better = max(first.repair, second.repair, key=lambda repair: repair.gain)
        solution = better.solution
    return rows[:samples]


def _monitor_for_start(rng: np.random.Generator) -> Monitor:
    """That of a search of some length, short or long.

    A start that takes a share of a search's time then gives plans of every quality. The best stand
    for a late stage, where gains are rare.
    """
    (own_rng,) = rng.spawn(1)
    iterations = round(_LONGEST_RUN ** own_rng.random())
    return Monitor(Limits(iterations=iterations), maximize=True)


@dataclass(frozen=True)
class _ExploringSelector:
    """A model that only ever saw its own anchors would forget why it avoids the others."""

    model: Model | None
    search: SearchSettings

    def __call__(
        self, space: Space[SolutionT, AnchorT], solution: SolutionT, turn: Turn
    ) -> Neighbourhood[AnchorT]:
        if self.model is not None and turn.rng.random() >= self.search.exploration:
            return LearnedSelector(self.model, self.search)(space, solution, turn)
        anchors = space.anchors(solution, turn.size)
        position = int(turn.rng.integers(len(anchors.places)))
        menu = space.menu(solution, anchors.places[position], turn.size)
        return Neighbourhood(anchors, position, menu, chosen=_explore(menu, self.model, turn.rng))


def _alternative(
    search: Search[SolutionT, AnchorT],
    solution: SolutionT,
    neighbourhood: Neighbourhood[AnchorT],
    model: Model | None,
    rng: np.random.Generator,
) -> Iteration[SolutionT, AnchorT]:
    other = replace(neighbourhood, chosen=_explore(neighbourhood.menu, model, rng))
    return Iteration(other, search.repair(solution, other))


def _explore(menu: Menu, model: Model | None, rng: np.random.Generator) -> Flags:
    """The choice of a random model. Random elements would all have much the same totals.

    If there is a `model`, the random one is added to it. A linear fit is only right near its
    samples, and these then lie where the search goes.
    """
    terms = {}
    for feature in menu.features:
        if feature.values.any() and rng.random() < _FEATURE_CHANCE:
            terms[feature.name] = Term("linear", _random_coefficient(feature, rng))
    weights = menu_weights(Model(problem="", terms=terms), menu)
    if model is not None:
        learned = menu_weights(model, menu)
        say = _RANDOM_SAY * learned.spread(menu.required) / weights.spread(menu.required)
        weights = learned.plus(weights, times=say)

    penalties = rng.random(len(menu.keys))
    return fill_greedily(menu, weights.less(penalties, menu.required), menu.required, menu.quotas)


def _random_coefficient(feature: Feature, rng: np.random.Generator) -> float:
    """Scaled so that every feature has a like say. Pairs that are not listed count as zeros."""
    values = feature.values
    spread = values.std() if feature.partners is None else np.sqrt(np.mean(values**2))
    return float(rng.normal() / spread) if spread > _LEAST_SPREAD else 0.0


def _row(iteration: Iteration[SolutionT, AnchorT], alternative: bool) -> dict[str, float]:
    gain = iteration.repair.gain
    return {
        "alternative": alternative,
        "value": iteration.neighbourhood.value + gain,
        "gain": float(gain),
        **iteration.neighbourhood.feature_totals(),
    }
