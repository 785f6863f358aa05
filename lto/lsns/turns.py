"""Whose turn it is: which selector chooses the next neighbourhood, and of which shape."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from itertools import cycle
from typing import Any, NamedTuple

import numpy as np

from lto.lsns.space import AnchorT, Neighbourhood, Size, SolutionT, Space
from lto.lsns.tabu import Tabu
from lto.runtime.search_settings import AdaptiveSettings

# What a step costs besides CP-SAT's search, in that solver's deterministic seconds.
STEP_WORK = 0.002


class Turn(NamedTuple):
    """What a selector has to go by in one iteration, besides the solution.

    Attributes
    ----------
    size
        Of the neighbourhood that is wanted.
    tabu
        Where the search has been lately, and where repairs are under way.
    rng
        For the selector's random choices.
    deadline
        When the whole search ends, on the clock of `time.monotonic`.
    """

    size: Size
    tabu: Tabu
    rng: np.random.Generator
    deadline: float


Selector = Callable[[Space[SolutionT, AnchorT], SolutionT, Turn], Neighbourhood[AnchorT]]


class Operator(NamedTuple):
    """A selector with a shape. Its `number` is its position among all."""

    number: int
    select: Selector[Any, Any]
    shape: int


class Rota(ABC):
    """Gives out the turns."""

    @abstractmethod
    def next(self, rng: np.random.Generator) -> Operator:
        """The operator of the next iteration."""

    @abstractmethod
    def learn(self, operator: Operator, gain: float, work: float) -> None:
        """Hear what an operator's repair has gained, and how much of CP-SAT's work it took."""


class InRotation(Rota):
    """One selector, with so many `shapes` one after the other."""

    def __init__(self, select: Selector[Any, Any], shapes: int) -> None:
        self._operators = cycle(_operators([select], shapes))

    def next(self, rng: np.random.Generator) -> Operator:
        """The operator of the next iteration."""
        return next(self._operators)

    def learn(self, operator: Operator, gain: float, work: float) -> None:
        """The turns are fixed."""


class Bandit(Rota):
    """The rota of ``method=adaptive``: each selector with each shape, by what they gained lately.

    This is the roulette wheel of adaptive large neighbourhood search (Ropke and Pisinger, 2006).
    An operator's chance follows its gain for each unit of work. Work, unlike seconds, is the same
    in every run.
    """

    def __init__(
        self, selectors: Sequence[Selector[Any, Any]], shapes: int, settings: AdaptiveSettings
    ) -> None:
        self._operators = _operators(selectors, shapes)
        self._settings = settings
        self._untried = list(self._operators)
        # By operator: fading sums.
        self._gains = np.zeros(len(self._operators))
        self._work = np.zeros(len(self._operators))

    def next(self, rng: np.random.Generator) -> Operator:
        """The operator of the next iteration. Each is tried before any is judged."""
        if self._untried:
            return self._untried.pop(rng.integers(len(self._untried)))

        # An operator has no work to its name while its first repair is under way.
        rates = np.maximum(0, self._gains) / np.maximum(STEP_WORK, self._work)
        if not rates.any() or rng.random() < self._settings.exploration:
            return self._operators[rng.integers(len(rates))]
        weights = (rates / rates.max()) ** self._settings.greed
        return self._operators[rng.choice(len(rates), p=weights / weights.sum())]

    def learn(self, operator: Operator, gain: float, work: float) -> None:
        """Count a repair, and let the operator's earlier ones fade."""
        fading = self._settings.fading
        number = operator.number
        self._gains[number] = fading * self._gains[number] + gain
        self._work[number] = fading * self._work[number] + work + STEP_WORK


def _operators(selectors: Sequence[Selector[Any, Any]], shapes: int) -> list[Operator]:
    pairs = [(select, shape) for select in selectors for shape in range(shapes)]
    return [Operator(number, *pair) for number, pair in enumerate(pairs)]
