"""Figures 2 to 4: the makespan as one of a size's six numbers changes."""

from dataclasses import dataclass

import numpy as np
import pandas as pd
from pydantic import with_config

from experiments.figures import draw_lines, panels
from experiments.study import Case, SolvingConfig, studying
from experiments.tables import means
from lto.errors import InputError, unknown
from lto.files.documents import STRICT
from lto.keys import PositiveCount
from lto.problems.totes.generate import SIZES, Shape, draw


@with_config(STRICT)
@dataclass(frozen=True, kw_only=True)
class Config(SolvingConfig):
    factors: dict[str, list[PositiveCount]]


def run(config: Config) -> None:
    if config.instances:
        raise InputError("instances: this study draws its own")
    for factor in config.factors.keys() - Shape._fields:
        raise unknown("factor", factor, Shape._fields)
    with studying(__name__, config) as study:
        solved = study.solve(
            Case(source, variant, {"method": method, "factor": factor, "value": value})
            for k, (source, _) in enumerate(study.instances())
            for factor, values in config.factors.items()
            for value in values
            for shape in [SIZES[source.group]._replace(**{factor: value})]
            for variant in [draw(shape, np.random.default_rng([config.seed, k]))]
            for method in config.methods
        )
        runs = pd.DataFrame(run.row() for run in solved).rename(columns={"objective": "makespan"})
        table = means(runs, ["factor", "size", "method", "value"], ["makespan", "held_s"])
        figure, axes = panels(1, len(config.factors), width=3.0)
        for panel, factor in zip(axes.flat, config.factors, strict=True):
            draw_lines(panel, table.loc[factor, "makespan"], along="value")
            panel.set(xlabel=factor, ylim=(0, 1.05 * table["makespan"].max()))
        study.publish(table, figure, runs=runs)
