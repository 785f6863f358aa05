"""Figure 7: the same orders, released in smaller waves."""

from dataclasses import dataclass, replace

import numpy as np
from pydantic import with_config

from experiments.figures import draw_lines, panels
from experiments.sorting.measures import LOSS, draw_course, frame
from experiments.study import Case, SolvingConfig, studying
from experiments.tables import means
from lto.files.documents import STRICT
from lto.keys import PositiveCount
from lto.problems.sorting.generate import arrivals


@with_config(STRICT)
@dataclass(frozen=True, kw_only=True)
class Config(SolvingConfig):
    waves: list[PositiveCount]


def run(config: Config) -> None:
    rng = np.random.default_rng(config.seed)
    with studying(__name__, config) as study:
        variants = [
            (source, wave, replace(instance, pieces=arrivals(instance.orders, wave, rng)))
            for source, instance in study.instances()
            for wave in config.waves
        ]
        solved = study.solve(
            Case(source, variant, {"method": method, "wave": wave})
            for method in config.methods
            for source, wave, variant in variants
        )
        runs = frame(solved)
        table = means(runs, ["size", "method", "wave"], [LOSS, "most_open", "points_used"])
        figure, axes = panels(1, 2)
        first = solved[: len(config.waves)]
        draw_course(axes[0, 0], first, "wave", lambda it: it.open_points, "open points")
        draw_lines(axes[0, 1], table[LOSS], along="wave")
        study.publish(table, figure, runs=runs)
