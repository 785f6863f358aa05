"""The study ``methods`` of a problem that minimises the makespan."""

from collections.abc import Callable, Mapping, Sequence
from typing import TYPE_CHECKING

import pandas as pd

from experiments.common.cases import Case, Options
from experiments.common.config import SolvingConfig
from experiments.common.figures import bars
from experiments.common.runs import tabulate_with_gaps
from experiments.common.study import studying
from experiments.common.tables import compared
from lto.problems.base import InstanceT, KeysT, PlanT, Problem

if TYPE_CHECKING:
    from matplotlib.figure import Figure


def _gap_bars(table: pd.DataFrame) -> "Figure":
    return bars(table, ["gap_to_best_pct"])


def compare_methods(
    problem: Problem[InstanceT, PlanT, KeysT],
    config: SolvingConfig,
    *,
    size_of: Callable[[InstanceT], int],
    largest: Mapping[str, int],
    columns: Sequence[str],
    options: Mapping[str, Options] | None = None,
    draw: Callable[[pd.DataFrame], "Figure"] = _gap_bars,
) -> None:
    """Run every method on every instance that it can take, and compare each with the first.

    Parameters
    ----------
    problem, config
        The problem, and the values of the study's keys.
    size_of
        Counts what makes an instance large, such as its orders.
    largest
        By method: the largest count that it takes. The other methods take every instance.
    columns
        What the table shows after the makespan, the gap to the best and the share proven optimal.
    options
        By method: keys of ``lto solve`` that it alone gets.
    draw
        Makes the figure from the table.
    """
    options = options or {}
    with studying(problem, "methods", config) as study:
        cases = [
            Case(
                source=source,
                labels={"method": method},
                instance=instance,
                options=options.get(method, {}),
            )
            for source, instance in study.instances().items()
            for method in config.methods
            if method not in largest or size_of(instance) <= largest[method]
        ]
        runs = tabulate_with_gaps(study.solve(cases), "makespan")
        all_columns = ["makespan", "gap_to_best_pct", "proven", *columns]
        table = compared(runs, ["size", "method"], all_columns, base=config.methods[0])
        study.publish(table, draw(table), runs=runs)
