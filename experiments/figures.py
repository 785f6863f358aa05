"""The studies' plots."""

from collections.abc import Sequence
from typing import TYPE_CHECKING

import numpy as np
import pandas as pd

from lto.launching.plots import blank_figure

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure


def panels(rows: int, columns: int, width: float = 4.6) -> tuple["Figure", np.ndarray]:
    figure = blank_figure(1.5 + width * columns, 3.6 * rows)
    return figure, figure.subplots(rows, columns, squeeze=False)


def one_legend(figure: "Figure", panel: "Axes") -> None:
    figure.legend(*panel.get_legend_handles_labels(), loc="outside right upper")


def bars(table: pd.DataFrame, columns: Sequence[str]) -> "Figure":
    """A panel for each column, and a colour for each value of the table's last label."""
    groups = table.index.droplevel(-1).unique()
    figure, axes = panels(1, len(columns), width=max(4.6, 1.3 * len(groups)))
    for panel, column in zip(axes.flat, columns, strict=True):
        draw_bars(panel, table[column])
    one_legend(figure, axes[0, 0])
    return figure


def draw_lines(panel: "Axes", values: pd.Series, along: str) -> None:
    """A line for each combination of the other labels."""
    others = [name for name in values.index.names if name != along]
    for labels, line in values.groupby(level=others, sort=False):
        name = ", ".join(map(str, labels))
        panel.plot(line.index.get_level_values(along), line, marker="o", markersize=4, label=name)
    label_axes(panel, along, str(values.name))


def label_axes(panel: "Axes", across: str, up: str) -> None:
    panel.set(xlabel=across.replace("_", " "), ylabel=up.replace("_", " "))
    panel.grid(alpha=0.3)
    panel.legend()


def draw_bars(panel: "Axes", values: pd.Series) -> None:
    groups, kinds = values.index.droplevel(-1).unique(), values.index.unique(-1)
    width, places = 0.8 / len(kinds), np.arange(len(groups))
    for k, kind in enumerate(kinds):
        heights = values.xs(kind, level=-1).reindex(groups)
        panel.bar(places + width * (k + 0.5) - 0.4, heights, width, label=kind)
    names = (
        "\n".join(map(str, group if isinstance(group, tuple) else [group])) for group in groups
    )
    panel.set_xticks(places, list(names), parse_math=False)
    panel.set(ylabel=str(values.name).replace("_", " "), axisbelow=True)
    panel.grid(axis="y", alpha=0.3)
