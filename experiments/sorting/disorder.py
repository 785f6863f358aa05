"""Figure EC.2: from pieces that arrive order by order, to a full shuffle."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from typing import Annotated

import numpy as np
from pydantic import Field

from experiments.common.cases import Variant
from experiments.common.config import SolvingConfig, study_keys
from experiments.common.figures import lines
from experiments.common.study import studying
from experiments.common.tables import means
from experiments.sorting.measures import LOSS, measured
from lto.problems.sorting.instance import Instance
from lto.problems.sorting.problem import PROBLEM


@study_keys
class Config(SolvingConfig):
    """Each of `shifted_pct` is a level of disorder: the percentage of pieces that are shifted."""

    shifted_pct: list[Annotated[int, Field(ge=0, le=100)]]


def run(config: Config) -> None:
    """Solve each instance at each level of disorder, and draw the throughput loss."""

    def variants(instance: Instance) -> Iterator[Variant[Instance]]:
        for level in config.shifted_pct:
            yield Variant({"shifted_pct": level}, disordered(instance, level, config.seed))

    with studying(PROBLEM, "disorder", config) as study:
        runs = measured(study.solve_variants(config.methods, variants))
        table = means(runs, ["size", "method", "shifted_pct"], [LOSS, "most_open"])
        study.publish(table, lines(table, [LOSS], along="shifted_pct"), runs=runs)


def disordered(instance: Instance, shifted_pct: int, seed: int) -> Instance:
    """The pieces arrive order by order, except for a percentage that go to random places.

    With one seed, each level shifts the pieces of the level below, and some more.
    """
    pieces = [sku for wanted in instance.orders.values() for sku in Counter(wanted).elements()]
    count = len(pieces)

    rng = np.random.default_rng(seed)
    shifting_sequence = rng.permutation(count)
    random_places = rng.uniform(-1, count, size=count)

    shifted = shifting_sequence[: round(count * shifted_pct / 100)]
    places = np.arange(count, dtype=float)
    places[shifted] = random_places[shifted]
    return replace(instance, pieces=tuple(pieces[piece] for piece in np.argsort(places)))
