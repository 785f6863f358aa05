"""Plots of how searches progress, like Figure 6 of the pods paper."""

import os
from collections.abc import Mapping, Sequence
from math import ceil
from typing import TYPE_CHECKING

import numpy as np

from lto.arrays import Floats
from lto.files.caches import cache_folder
from lto.solving import AnyResult

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

_PANELS_PER_ROW = 3
_POINTS_PER_CURVE = 200
# In inches.
_PANEL_WIDTH = 4.5
_PANEL_HEIGHT = 3.6
_LEGEND_WIDTH = 1.5


def convergence_plot(
    results_by_group: Mapping[str, list[AnyResult]], methods: list[str], objective_name: str
) -> "Figure":
    """A panel for each group of instances, with a curve for each method of its mean objective."""
    columns = min(_PANELS_PER_ROW, len(results_by_group))
    rows = ceil(len(results_by_group) / columns)
    figure = blank_figure(_LEGEND_WIDTH + _PANEL_WIDTH * columns, _PANEL_HEIGHT * rows)
    for number, (group, results) in enumerate(results_by_group.items(), start=1):
        panel = figure.add_subplot(rows, columns, number, xlabel="seconds", ylabel=objective_name)
        # A group may have the name of a user's folder, dollar signs and all.
        panel.set_title(group, parse_math=False)
        _draw_curves(panel, results, methods)

    handles, labels = figure.axes[0].get_legend_handles_labels()
    figure.legend(handles, labels, loc="outside right upper")
    return figure


def blank_figure(width: float, height: float) -> "Figure":
    """An empty figure of so many inches. Only now is matplotlib imported."""
    # As it loads, matplotlib would complain of a read-only home, and list the fonts on every run.
    if folder := cache_folder("matplotlib"):
        os.environ.setdefault("MPLCONFIGDIR", str(folder))
    from matplotlib.figure import Figure

    return Figure(figsize=(width, height), layout="constrained")


def mean_progress(results: Sequence[AnyResult], axis: str, last: float) -> tuple[Floats, Floats]:
    """Evenly spaced points from 0 to `last`, and the mean of the best objectives found by each.

    The `axis` is ``"seconds"`` or ``"iteration"``. The mean is NaN until every search has a plan.
    """
    points = np.linspace(0, last, _POINTS_PER_CURVE)
    curves = []
    for result in results:
        improved_at = [getattr(step, axis) for step in result.history]
        # By the number of improvements so far.
        best_objective = np.array([np.nan, *(step.objective for step in result.history)])
        curves.append(best_objective[np.searchsorted(improved_at, points, side="right")])
    return points, np.mean(curves, axis=0)


def _draw_curves(panel: "Axes", results: list[AnyResult], methods: list[str]) -> None:
    longest_s = max(result.seconds for result in results)
    for colour, method in enumerate(methods):
        if own_results := [result for result in results if result.method == method]:
            seconds, objectives = mean_progress(own_results, "seconds", longest_s)
            panel.plot(seconds, objectives, color=f"C{colour}", label=method)
    panel.grid(alpha=0.3)
