"""Figures of a study's table, and the parts to make others from.

A *panel* is one plot of a figure. The index of a table, or of one of its columns, holds its labels.
"""

from collections.abc import Sequence
from typing import TYPE_CHECKING

import numpy as np
import pandas as pd

from lto.launching.plots import blank_figure

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

GRID_ALPHA = 0.3

# In inches.
_PANEL_WIDTH = 4.6
_PANEL_HEIGHT = 3.6
_LEGEND_WIDTH = 1.5
_WIDTH_PER_GROUP = 1.3

# The share of the distance between two groups of bars that the bars fill.
_GROUP_SHARE = 0.8
_HEADROOM = 1.05


def bars(table: pd.DataFrame, columns: Sequence[str], groups: int | None = None) -> "Figure":
    """A panel of bars for each of the `columns`, as `draw_bars` draws it.

    Each panel is wide enough for so many `groups` of bars: by default, for those of the table.
    """
    groups = groups or len(_groups(table))
    figure = panels(len(columns), width=max(_PANEL_WIDTH, _WIDTH_PER_GROUP * groups))
    for panel, column in zip(figure.axes, columns, strict=True):
        draw_bars(panel, table[column])
    one_legend(figure, figure.axes[0])
    return figure


def lines(table: pd.DataFrame, columns: Sequence[str], along: str) -> "Figure":
    """A panel of lines for each of the `columns`, as `draw_lines` draws it."""
    figure = panels(len(columns))
    for panel, column in zip(figure.axes, columns, strict=True):
        draw_lines(panel, table[column], along)
    return figure


def lines_by_first_label(values: pd.Series, along: str, width: float) -> "Figure":
    """A panel of lines for each value of the first label. All share one scale, from zero."""
    first_labels = values.index.unique(0)
    figure = panels(len(first_labels), width=width)
    for panel, label in zip(figure.axes, first_labels, strict=True):
        draw_lines(panel, values.loc[label], along)
        panel.set_ylim(0, _HEADROOM * values.max())
    return figure


def panels(columns: int, rows: int = 1, width: float = _PANEL_WIDTH) -> "Figure":
    """A figure of empty panels, each `width` inches wide. Its ``axes`` lists them row by row."""
    figure = blank_figure(_LEGEND_WIDTH + width * columns, _PANEL_HEIGHT * rows)
    figure.subplots(rows, columns)
    return figure


def draw_bars(panel: "Axes", values: pd.Series) -> None:
    """A colour for each value of the last label, and a group for each combination of the others."""
    groups = _groups(values)
    kinds = values.index.unique(-1)
    centres = np.arange(len(groups))
    width = _GROUP_SHARE / len(kinds)
    for number, kind in enumerate(kinds):
        heights = values.xs(kind, level=-1).reindex(groups)
        places = centres + width * (number + 0.5) - _GROUP_SHARE / 2
        panel.bar(places, heights, width, label=kind)

    names = [_joined(group, separator="\n") for group in groups]
    # A group may have the name of a user's folder, dollar signs and all.
    panel.set_xticks(centres, names, parse_math=False)
    panel.set(ylabel=in_words(str(values.name)), axisbelow=True)
    panel.grid(axis="y", alpha=GRID_ALPHA)


def draw_lines(panel: "Axes", values: pd.Series, along: str) -> None:
    """The values against the label `along`, with a line for each combination of the others."""
    other_labels = [name for name in values.index.names if name != along]
    for labels, line in values.groupby(level=other_labels, sort=False):
        places = line.index.get_level_values(along)
        panel.plot(places, line, marker="o", markersize=4, label=_joined(labels, separator=", "))
    label_axes(panel, across=along, up=str(values.name))


def label_axes(panel: "Axes", across: str, up: str) -> None:
    """Name a panel's axes, and give it a grid and a legend."""
    panel.set(xlabel=in_words(across), ylabel=in_words(up))
    panel.grid(alpha=GRID_ALPHA)
    panel.legend()


def one_legend(figure: "Figure", panel: "Axes") -> None:
    """Put the legend of one `panel` beside the figure, where it serves for all."""
    handles, labels = panel.get_legend_handles_labels()
    figure.legend(handles, labels, loc="outside right upper")


def in_words(column: str) -> str:
    """A column's name as an axis shows it, with spaces for underscores."""
    return column.replace("_", " ")


def _groups(table: pd.DataFrame | pd.Series) -> pd.Index:
    """Each combination of all labels but the last."""
    return table.droplevel(-1).index.unique()


def _joined(labels: object, separator: str) -> str:
    """The text of one label, or of a tuple of them."""
    return separator.join(map(str, labels)) if isinstance(labels, tuple) else str(labels)
