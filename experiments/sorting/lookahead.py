"""Table 7, and Figures 8 and 9: what seeing further gains, and how it changes decisions."""

from itertools import product
from typing import TYPE_CHECKING

import pandas as pd

from experiments.common.cases import Case, Options
from experiments.common.config import SolvingConfig, study_keys
from experiments.common.figures import draw_bars, panels
from experiments.common.study import studying
from experiments.common.tables import compared
from experiments.sorting.measures import LOSS, SortingRun, draw_timelines, measured
from lto.keys import PositiveCount
from lto.problems.sorting.problem import PROBLEM

if TYPE_CHECKING:
    from matplotlib.figure import Figure


@study_keys
class Config(SolvingConfig):
    """Each of `lookaheads` is a number of coming pieces that a method may see."""

    lookaheads: list[PositiveCount]


def run(config: Config) -> None:
    """Compare each lookahead, and the ``rule``, with ``dec``, which knows every piece."""
    policies: dict[str, Options] = {"rule": {"method": "rule"}}
    for method, pieces in product(config.methods, config.lookaheads):
        policies[f"{method} {pieces}"] = {"method": method, "lookahead": pieces}
    policies["dec"] = {"method": "dec"}

    with studying(PROBLEM, "lookahead", config) as study:
        cases = [
            Case(source=source, labels={"policy": policy}, instance=instance, options=options)
            for source, instance in study.instances().items()
            for policy, options in policies.items()
        ]
        solved = study.solve(cases)
        runs = measured(solved)
        table = compared(runs, ["size", "policy"], ["makespan", LOSS, "most_open"], base="dec")
        study.publish(table, _figure(table, solved), runs=runs)


def _figure(table: pd.DataFrame, solved: list[SortingRun]) -> "Figure":
    """The loss of each policy, and its timelines on the last size."""
    figure = panels(3)
    loss_panel, robots_panel, pickups_panel = figure.axes
    draw_bars(loss_panel, table[LOSS])

    last_size = solved[-1].source.group
    drawn = [run for run in solved if run.source.group == last_size]
    draw_timelines(
        robots_panel,
        drawn,
        label="policy",
        quantity=lambda timeline: timeline.busy_robots,
        name="busy robots",
    )
    draw_timelines(
        pickups_panel,
        drawn,
        label="policy",
        quantity=lambda timeline: timeline.handovers,
        name="slots between pickups",
    )
    return figure
