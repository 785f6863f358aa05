"""Figure 7: the same orders, released in smaller waves."""

from dataclasses import replace
from typing import TYPE_CHECKING

import numpy as np
import pandas as pd

from experiments.common.cases import Case, Variant
from experiments.common.config import SolvingConfig, study_keys
from experiments.common.figures import draw_lines, panels
from experiments.common.study import studying
from experiments.common.tables import means
from experiments.sorting.measures import LOSS, SortingRun, draw_timelines, measured
from lto.keys import PositiveCount
from lto.problems.sorting.generate import arrivals
from lto.problems.sorting.instance import Instance
from lto.problems.sorting.problem import PROBLEM

if TYPE_CHECKING:
    from matplotlib.figure import Figure


@study_keys
class Config(SolvingConfig):
    """Each of `waves` is a number of orders whose pieces arrive mixed."""

    waves: list[PositiveCount]


def run(config: Config) -> None:
    """Draw the arrivals of each instance anew for each size of wave, and solve them."""
    rng = np.random.default_rng(config.seed)
    with studying(PROBLEM, "waves", config) as study:
        variants = [
            (source, _in_waves(instance, wave, rng))
            for source, instance in study.instances().items()
            for wave in config.waves
        ]
        cases = [
            Case.of(source, method, variant)
            for method in config.methods
            for source, variant in variants
        ]
        solved = study.solve(cases)
        runs = measured(solved)
        table = means(runs, ["size", "method", "wave"], [LOSS, "most_open", "points_used"])
        first_method_and_instance = solved[: len(config.waves)]
        study.publish(table, _figure(table, first_method_and_instance), runs=runs)


def _in_waves(instance: Instance, wave: int, rng: np.random.Generator) -> Variant[Instance]:
    pieces = arrivals(instance.orders, wave, rng)
    return Variant({"wave": wave}, replace(instance, pieces=pieces))


def _figure(table: pd.DataFrame, drawn: list[SortingRun]) -> "Figure":
    """The open points during the `drawn` runs, and the loss of each size of wave."""
    figure = panels(2)
    points_panel, loss_panel = figure.axes
    draw_timelines(
        points_panel,
        drawn,
        label="wave",
        quantity=lambda timeline: timeline.open_points,
        name="open points",
    )
    draw_lines(loss_panel, table[LOSS], along="wave")
    return figure
