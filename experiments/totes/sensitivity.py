"""Figures 2 to 4: the makespan as one of a size's six numbers changes."""

from collections.abc import Iterator

import numpy as np

from experiments.common.cases import Case, Variant
from experiments.common.config import SolvingConfig, study_keys
from experiments.common.figures import lines_by_first_label
from experiments.common.runs import tabulate
from experiments.common.study import studying
from experiments.common.tables import means
from lto.errors import InputError, unknown
from lto.keys import PositiveCount
from lto.problems.totes.generate import SIZES, Shape, draw
from lto.problems.totes.instance import Instance
from lto.problems.totes.problem import PROBLEM


@study_keys
class Config(SolvingConfig):
    """The `factors` are fields of `Shape`, each with the values that it takes in turn."""

    factors: dict[str, list[PositiveCount]]


def run(config: Config) -> None:
    """Draw instances in which one factor differs from the size's, and solve them."""
    if config.instances:
        raise InputError("instances: this study draws its own")
    for factor in config.factors:
        if factor not in Shape._fields:
            raise unknown("factor", factor, Shape._fields)

    with studying(PROBLEM, "sensitivity", config) as study:
        cases = []
        for number, source in enumerate(study.instances()):
            for variant in _variants(SIZES[source.group], number, config):
                cases += [Case.of(source, method, variant) for method in config.methods]
        runs = tabulate(study.solve(cases), "makespan")
        table = means(runs, ["factor", "size", "method", "value"], ["makespan", "held_s"])

        figure = lines_by_first_label(table["makespan"], along="value", width=3.0)
        for panel, factor in zip(figure.axes, table.index.unique("factor"), strict=True):
            panel.set_xlabel(factor)
        study.publish(table, figure, runs=runs)


def _variants(shape: Shape, number: int, config: Config) -> Iterator[Variant[Instance]]:
    """Those of the instance with this `number`, which all start from the same random draws."""
    for factor, values in config.factors.items():
        for value in values:
            rng = np.random.default_rng([config.seed, number])
            instance = draw(shape._replace(**{factor: value}), rng)
            yield Variant({"factor": factor, "value": value}, instance)
