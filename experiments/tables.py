"""Means over instances, and paired differences with their intervals."""

import math
from collections.abc import Sequence

import pandas as pd
from scipy import stats

from experiments.study import Run


def means(runs: pd.DataFrame, labels: Sequence[str], columns: Sequence[str]) -> pd.DataFrame:
    """A column that no run has stays empty."""
    figures = runs.reindex(columns=[*labels, *columns])
    return figures.groupby(list(labels), sort=False).mean().round(3)


def compared(
    runs: pd.DataFrame, labels: Sequence[str], columns: Sequence[str], base: object
) -> pd.DataFrame:
    """The means, and how the first column differs from where the last label is `base`."""
    *shared, varied = labels
    pairs, figure = ["instance", *shared], columns[0]
    bases = runs[runs[varied] == base].set_index(pairs)[figure].rename("base")
    paired = runs.join(bases, on=pairs)
    paired["change"] = 100 * (paired[figure] / paired["base"].where(paired["base"] != 0) - 1)
    changes = paired.groupby(list(labels), sort=False)["change"]
    table = means(runs, labels, columns)
    table.insert(1, "change_pct", changes.mean().round(1))
    table.insert(2, "interval_pct", changes.agg(half_interval).round(1))
    return table


def with_gaps(solved: Sequence[Run], objective: str = "makespan") -> pd.DataFrame:
    """Runs for the least objective, each with its distance from the best on its instance."""
    rows = (run.row(proven=run.result.gap == 0, bound=run.result.bound) for run in solved)
    runs = pd.DataFrame(rows).rename(columns={"objective": objective})
    best = runs.groupby("instance")[objective].transform("min")
    return runs.assign(gap_to_best_pct=100 * (runs[objective] / best - 1))


def half_interval(values: pd.Series) -> float:
    """Half the width of Student's 95% interval for the mean."""
    count = values.count()
    return stats.t.ppf(0.975, count - 1) * values.sem() if count > 1 else math.nan
