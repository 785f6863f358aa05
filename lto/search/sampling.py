"""Solved subproblems to learn from (section 4.3 of the paper)."""

from typing import Any

import numpy as np

from lto.learn.model import Model
from lto.search.generator import Generator
from lto.search.loop import Search, Turn
from lto.search.monitor import Limits, Monitor
from lto.search.selectors import select_at_random
from lto.search.space import AnySpace, Neighbourhood

# A model that only ever saw its own choices would forget why it avoids the others.
RANDOM_SHARE = 0.25


def sample_search(
    space: AnySpace, start: str, model: Model | None, samples: int, rng: np.random.Generator
) -> list[dict[str, float]]:
    """A row for each step of one search. Without a model, its neighbourhoods are all random."""

    def select(space: AnySpace, solution: Any, turn: Turn) -> Neighbourhood[Any]:
        if model is None or rng.random() < RANDOM_SHARE:
            return select_at_random(space, solution, turn)
        return Generator(model)(space, solution, turn)

    monitor = Monitor(Limits(), maximize=True)
    search, solution, rows = Search(space, select, rng), space.start(start, monitor), []
    for _ in range(samples):
        neighbourhood, (solution, gain, _) = search.step(solution, monitor)
        labels = {"value": neighbourhood.value + gain, "gain": float(gain)}
        rows.append(labels | neighbourhood.feature_totals())
    return rows
