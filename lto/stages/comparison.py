"""Methods side by side: a table like the paper's Table 4, and a plot like its Figure 6."""

from collections.abc import Sequence
from math import ceil
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from lto.files.atomic import replacing_file
from lto.files.tables import write_table
from lto.problems.base import Problem
from lto.solving import Result
from lto.stages.terminal import show_table

_PANELS_PER_ROW = 3


class Trial(NamedTuple):
    group: str
    instance: str
    result: Result


def publish(trials: Sequence[Trial], problem: Problem[Any, Any], folder: Path) -> list[Path]:
    """Show the table, and write it beside every run's figures and the plot."""
    runs = pd.DataFrame(map(_row, trials))
    table = _summary(runs, problem.maximize).rename(columns={"objective": problem.objective_name})
    paths = [folder / name for name in ("runs.csv", "table.csv", "convergence.png")]
    save_table(runs, paths[0])
    with replacing_file(paths[-1]) as draft:
        _convergence(trials, problem.objective_name).savefig(draft, format="png", dpi=110)
    publish_table(table, paths[1])
    return paths


def save_table(table: pd.DataFrame, path: Path) -> None:
    with replacing_file(path) as draft:
        write_table(draft, table.columns, _cells(table))


def publish_table(table: pd.DataFrame, path: Path) -> None:
    save_table(table, path)
    show_table([column.replace("_", " ") for column in table.columns], _cells(table))


def _row(trial: Trial) -> dict[str, object]:
    result = trial.result
    about = {
        key: getattr(result, key)
        for key in ("method", "seed", "objective", "seconds", "iterations")
    }
    return {"group": trial.group, "instance": trial.instance, **about, **result.figures}


def _summary(runs: pd.DataFrame, maximize: bool) -> pd.DataFrame:
    by_method = runs.drop(columns=["instance", "seed"]).groupby(["group", "method"], sort=False)
    table = by_method.mean().reset_index()
    best = table.groupby("group")["objective"].transform("max" if maximize else "min")
    table.insert(3, "against_best_%", (100 * (table["objective"] / best - 1)).round(1))
    return table.round(2).round({"iterations": 0})


def _cells(frame: pd.DataFrame) -> list[list[object]]:
    return [["" if pd.isna(cell) else cell for cell in row] for row in frame.to_numpy(object)]


def _convergence(trials: Sequence[Trial], objective_name: str) -> Figure:
    groups = list(dict.fromkeys(trial.group for trial in trials))
    methods = list(dict.fromkeys(trial.result.method for trial in trials))
    columns = min(_PANELS_PER_ROW, len(groups))
    rows = ceil(len(groups) / columns)
    figure = Figure(figsize=(1.5 + 4.5 * columns, 3.6 * rows), layout="constrained")
    for number, group in enumerate(groups, 1):
        panel = figure.add_subplot(rows, columns, number, xlabel="seconds", ylabel=objective_name)
        panel.set_title(group, parse_math=False)
        _draw(panel, [trial.result for trial in trials if trial.group == group], methods)
    figure.legend(*figure.axes[0].get_legend_handles_labels(), loc="outside right upper")
    return figure


def _draw(panel: Axes, results: list[Result], methods: list[str]) -> None:
    """Each method's mean, over its runs, of the best objective so far."""
    times = np.linspace(0, max(result.seconds for result in results), 200)
    for colour, method in enumerate(methods):
        curves = []
        for result in results:
            if result.method == method:
                steps = [step.seconds for step in result.history]
                best = np.array([np.nan, *(step.objective for step in result.history)])
                curves.append(best[np.searchsorted(steps, times, side="right")])
        if curves:
            panel.plot(times, np.mean(curves, axis=0), color=f"C{colour}", label=method)
    panel.grid(alpha=0.3)
