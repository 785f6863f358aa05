"""Figure 7: the learned split of orders over regions against a random one.

As in the paper, the regions are planned apart, and no search crosses their borders.
"""

from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np
import pandas as pd
from pydantic import with_config

from experiments.figures import one_legend, panels
from experiments.pods.measures import frame
from experiments.study import Case, SolvingConfig, studying
from experiments.tables import compared
from lto.files.documents import STRICT
from lto.keys import PositiveCount
from lto.learn.model import Model
from lto.problems.pods.indexed import IndexedInstance
from lto.problems.pods.instance import Instance
from lto.problems.pods.regions.borders import draw_borders
from lto.problems.pods.regions.parts import parts_of
from lto.problems.pods.regions.run import SPLIT_WORK
from lto.problems.pods.regions.split import split_orders, synergies
from lto.runtime.effort import Effort
from lto.tracking.models import load_model

if TYPE_CHECKING:
    from matplotlib.figure import Figure

SPLITS = ("random", "learned")


@with_config(STRICT)
@dataclass(frozen=True, kw_only=True)
class Config(SolvingConfig):
    regions: PositiveCount


def run(config: Config) -> None:
    model = load_model(config.model, "pods").model
    with studying(__name__, config) as study:
        cases = [
            Case(source, part, {"method": method, "split": split, "region": k}, {"regions": 1})
            for source, instance in study.instances()
            for split in SPLITS
            for k, part in enumerate(_parts(instance, split, model, config), 1)
            for method in config.methods
        ]
        runs, labels = frame(study.solve(cases)), ["size", "method", "split"]
        runs["units_given"] = [_units(case.instance) for case in cases]
        sums = ["throughput", "units_given", "visits"]
        floors = runs.groupby(["instance", *labels], sort=False)[sums].sum().reset_index()
        floors["picks_per_visit"] = floors["throughput"] / floors["visits"]
        table = compared(floors, labels, [*sums, "picks_per_visit"], base="random")
        study.publish(table, _by_region(runs[runs["method"] == config.methods[0]]), runs=runs)


def _parts(instance: Instance, split: str, model: Model, config: Config) -> list[Instance]:
    layout = IndexedInstance(instance)
    regions = draw_borders(layout, config.regions)
    scores = synergies(layout, regions, model)
    if split == "random":
        scores = np.random.default_rng(config.seed).random(scores.shape)
    given = split_orders(layout, regions, scores, Effort(SPLIT_WORK))
    return list(parts_of(instance, layout, regions, given))


def _units(instance: Instance) -> int:
    return sum(sum(lines.values()) for lines in instance.orders.values())


def _by_region(runs: pd.DataFrame) -> "Figure":
    figure, axes = panels(1, 2)
    for panel, column in zip(axes.flat, ("throughput", "picks_per_visit"), strict=True):
        for offset, split in zip((-0.12, 0.12), SPLITS, strict=True):
            own = runs[runs["split"] == split]
            panel.plot(own["region"] + offset, own[column], "o", alpha=0.7, label=split)
        panel.set(xlabel="region", ylabel=column.replace("_", " "), xticks=runs["region"].unique())
        panel.grid(axis="y", alpha=0.3)
    one_legend(figure, axes[0, 0])
    return figure
