"""Means over instances, and paired differences with their intervals.

Each table has a row for each combination of its *labels*, which are columns of the runs.
"""

from collections.abc import Sequence

import pandas as pd

from lto.research.intervals import half_interval


def means(runs: pd.DataFrame, labels: Sequence[str], columns: Sequence[str]) -> pd.DataFrame:
    """The mean of each of the `columns`. A column that no run has stays empty."""
    figures = runs.reindex(columns=[*labels, *columns])
    return figures.groupby(list(labels), sort=False).mean().round(3)


def compared(
    runs: pd.DataFrame,
    labels: Sequence[str],
    columns: Sequence[str],
    base: object,
    decimals: int = 1,
) -> pd.DataFrame:
    """The `means`, and how the first column differs from the runs whose last label is `base`.

    Each run is paired with the base run that has the same instance and the same other labels.
    ``change_pct`` is the mean change over those pairs, and ``interval_pct`` is half the width of
    its 95% interval. Both have so many `decimals`.
    """
    *shared_labels, varied_label = labels
    pair_labels = ["instance", *shared_labels]
    column = columns[0]

    base_runs = runs[runs[varied_label] == base]
    base_values = base_runs.set_index(pair_labels)[column].rename("base")
    paired = runs.join(base_values, on=pair_labels)
    nonzero_base = paired["base"].where(paired["base"] != 0)
    paired["change"] = 100 * (paired[column] / nonzero_base - 1)
    changes = paired.groupby(list(labels), sort=False)["change"]

    table = means(runs, labels, columns)
    table.insert(1, "change_pct", changes.mean().round(decimals))
    table.insert(2, "interval_pct", changes.agg(half_interval).round(decimals))
    return table
