"""Figure EC.2: from pieces that arrive order by order, to a full shuffle."""

from collections import Counter
from dataclasses import dataclass, replace
from typing import Annotated

import numpy as np
from pydantic import Field, with_config

from experiments.figures import draw_lines, panels
from experiments.sorting.measures import LOSS, frame
from experiments.study import Case, SolvingConfig, studying
from experiments.tables import means
from lto.files.documents import STRICT
from lto.problems.sorting.instance import Instance


@with_config(STRICT)
@dataclass(frozen=True, kw_only=True)
class Config(SolvingConfig):
    shifted_pct: list[Annotated[int, Field(ge=0, le=100)]]


def run(config: Config) -> None:
    with studying(__name__, config) as study:
        solved = study.solve(
            Case(source, disordered(instance, level, config.seed), labels)
            for source, instance in study.instances()
            for method in config.methods
            for level in config.shifted_pct
            for labels in [{"method": method, "shifted_pct": level}]
        )
        runs = frame(solved)
        table = means(runs, ["size", "method", "shifted_pct"], [LOSS, "most_open"])
        figure, axes = panels(1, 1)
        draw_lines(axes[0, 0], table[LOSS], along="shifted_pct")
        study.publish(table, figure, runs=runs)


def disordered(instance: Instance, shifted_pct: int, seed: int) -> Instance:
    """With one seed, each level shifts the pieces of the level below, and some more."""
    pieces = [sku for lines in instance.orders.values() for sku in Counter(lines).elements()]
    rng, places = np.random.default_rng(seed), np.arange(len(pieces), dtype=float)
    turns, targets = rng.permutation(len(pieces)), rng.uniform(-1, len(pieces), len(pieces))
    shifted = turns[: round(len(pieces) * shifted_pct / 100)]
    places[shifted] = targets[shifted]
    return replace(instance, pieces=tuple(pieces[k] for k in np.argsort(places)))
