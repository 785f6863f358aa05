"""Methods side by side: a table like the paper's Table 4, and a plot like its Figure 6."""

import os
from collections.abc import Sequence
from math import ceil
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

import numpy as np
import pandas as pd

from lto.arrays import Floats
from lto.files.caches import cache_folder
from lto.files.output.atomic import check_own_file, replacing_file, replacing_files, starts_with
from lto.files.tables.table import write_table
from lto.launching.terminal import show_table
from lto.problems.base import AnyProblem
from lto.solving import AnyResult

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

_FILES = _RUNS, _TABLE, _PLOT = "runs.csv", "table.csv", "convergence.png"
_PANELS_PER_ROW = 3


class Trial(NamedTuple):
    group: str
    instance: str
    result: AnyResult


def check_folder(folder: Path) -> None:
    """Refuse now to replace someone's own files, which may well have these names."""
    kind = "part of an evaluation"
    check_own_file(folder / _RUNS, starts_with("group,instance,method,"), kind)
    check_own_file(folder / _TABLE, starts_with("group,method,"), kind)
    check_own_file(folder / _PLOT, lambda _: (folder / _RUNS).exists(), kind)


def publish(trials: Sequence[Trial], problem: AnyProblem, folder: Path) -> list[Path]:
    """Show the table, and write it beside every run's figures and the plot."""
    runs = pd.DataFrame(map(_row, trials))
    table = _summary(runs, problem.maximize).rename(columns={"objective": problem.objective_name})
    plot = _convergence(trials, problem.objective_name)
    with replacing_files(folder, _FILES) as draft:
        write_table(draft / _RUNS, runs.columns, _cells(runs))
        write_table(draft / _TABLE, table.columns, _cells(table))
        plot.savefig(draft / _PLOT, dpi=110)
    _show(table)
    return [folder / name for name in _FILES]


def publish_table(table: pd.DataFrame, path: Path) -> None:
    save_table(table, path)
    _show(table)


def save_table(table: pd.DataFrame, path: Path) -> None:
    with replacing_file(path) as draft:
        write_table(draft, table.columns, _cells(table))


def _show(table: pd.DataFrame) -> None:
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


def _convergence(trials: Sequence[Trial], objective_name: str) -> "Figure":
    groups = list(dict.fromkeys(trial.group for trial in trials))
    methods = list(dict.fromkeys(trial.result.method for trial in trials))
    columns = min(_PANELS_PER_ROW, len(groups))
    rows = ceil(len(groups) / columns)
    figure = blank_figure(1.5 + 4.5 * columns, 3.6 * rows)
    for number, group in enumerate(groups, 1):
        panel = figure.add_subplot(rows, columns, number, xlabel="seconds", ylabel=objective_name)
        panel.set_title(group, parse_math=False)
        _draw(panel, [trial.result for trial in trials if trial.group == group], methods)
    figure.legend(*figure.axes[0].get_legend_handles_labels(), loc="outside right upper")
    return figure


def blank_figure(width: float, height: float) -> "Figure":
    # As it loads, matplotlib would complain of a read-only home, and list the fonts on every run.
    if folder := cache_folder("matplotlib"):
        os.environ.setdefault("MPLCONFIGDIR", str(folder))
    from matplotlib.figure import Figure

    return Figure(figsize=(width, height), layout="constrained")


def _draw(panel: "Axes", results: list[AnyResult], methods: list[str]) -> None:
    last = max(result.seconds for result in results)
    for colour, method in enumerate(methods):
        if own := [result for result in results if result.method == method]:
            panel.plot(*mean_progress(own, "seconds", last), color=f"C{colour}", label=method)
    panel.grid(alpha=0.3)


def mean_progress(results: Sequence[AnyResult], axis: str, last: float) -> tuple[Floats, Floats]:
    """The mean of the best objectives so far, by ``"seconds"`` or by ``"iteration"``."""
    points, curves = np.linspace(0, last, 200), []
    for result in results:
        steps = [getattr(step, axis) for step in result.history]
        best = np.array([np.nan, *(step.objective for step in result.history)])
        curves.append(best[np.searchsorted(steps, points, side="right")])
    return points, np.mean(curves, axis=0)
