"""Figure 7: the learned split of orders over regions against a random one.

As in the paper, the regions are planned apart, and no search crosses their borders.
"""

from collections.abc import Iterator
from typing import TYPE_CHECKING

import numpy as np
import pandas as pd

from experiments.common.cases import Case, Variant
from experiments.common.config import SolvingConfig, study_keys
from experiments.common.figures import GRID_ALPHA, in_words, one_legend, panels
from experiments.common.study import studying
from experiments.common.tables import compared
from experiments.pods.measures import measured
from lto.keys import PositiveCount
from lto.learn.model import Model
from lto.problems.pods.indexed import IndexedInstance
from lto.problems.pods.instance import Instance
from lto.problems.pods.problem import PROBLEM
from lto.problems.pods.regions.borders import draw_borders
from lto.problems.pods.regions.parts import parts_of
from lto.problems.pods.regions.run import SPLIT_WORK
from lto.problems.pods.regions.split import split_orders, synergies
from lto.runtime.effort import Effort
from lto.tracking.models import load_model

if TYPE_CHECKING:
    from matplotlib.figure import Figure

SPLITS = ("random", "learned")
LABELS = ("size", "method", "split")
# What adds up over the regions of an instance.
SUMS = ("throughput", "units_given", "visits")
# By split: how far its dots stand beside their region's tick.
OFFSETS = {"random": -0.12, "learned": 0.12}


@study_keys
class Config(SolvingConfig):
    """Each instance is cut into so many `regions`."""

    regions: PositiveCount


def run(config: Config) -> None:
    """Solve each region under both splits, and compare the sums over the regions."""
    model = load_model(config.model, "pods").model
    with studying(PROBLEM, "regions", config) as study:
        cases = []
        for source, instance in study.instances().items():
            for variant in _variants(instance, model, config):
                cases += [Case.of(source, method, variant) for method in config.methods]
        runs = measured(study.solve(cases))
        runs["units_given"] = [_units_ordered(case.instance) for case in cases]

        wholes = runs.groupby(["instance", *LABELS], sort=False)[list(SUMS)].sum().reset_index()
        wholes["picks_per_visit"] = wholes["throughput"] / wholes["visits"]
        table = compared(wholes, LABELS, [*SUMS, "picks_per_visit"], base="random")

        of_first_method = runs[runs["method"] == config.methods[0]]
        study.publish(table, _figure(of_first_method), runs=runs)


def _variants(instance: Instance, model: Model, config: Config) -> Iterator[Variant[Instance]]:
    """Each region under each split, as an instance of its own that is not cut again."""
    for split in SPLITS:
        parts = _parts(instance, split, model, config)
        for number, part in enumerate(parts, start=1):
            yield Variant({"split": split, "region": number}, part, options={"regions": 1})


def _parts(instance: Instance, split: str, model: Model, config: Config) -> list[Instance]:
    indexed = IndexedInstance(instance)
    regions = draw_borders(indexed, config.regions)
    scores = synergies(indexed, regions, model)
    if split == "random":
        scores = np.random.default_rng(config.seed).random(scores.shape)
    assignment = split_orders(indexed, regions, scores, Effort(SPLIT_WORK))
    return list(parts_of(instance, indexed, regions, assignment))


def _units_ordered(instance: Instance) -> int:
    return sum(sum(wanted.values()) for wanted in instance.orders.values())


def _figure(runs: pd.DataFrame) -> "Figure":
    """A dot for each run, above its region."""
    figure = panels(2)
    for panel, column in zip(figure.axes, ("throughput", "picks_per_visit"), strict=True):
        for split in SPLITS:
            own = runs[runs["split"] == split]
            panel.plot(own["region"] + OFFSETS[split], own[column], "o", alpha=0.7, label=split)
        panel.set(xlabel="region", ylabel=in_words(column), xticks=runs["region"].unique())
        panel.grid(axis="y", alpha=GRID_ALPHA)
    one_legend(figure, figure.axes[0])
    return figure
