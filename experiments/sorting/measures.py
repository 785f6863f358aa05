"""What the studies of sorting tabulate and draw."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from typing import TYPE_CHECKING

import numpy as np
import pandas as pd

from experiments.common.figures import label_axes
from experiments.common.runs import Run, tabulate
from lto.arrays import Ints
from lto.problems.sorting.instance import Instance
from lto.problems.sorting.plan import Plan
from lto.problems.sorting.timeline import Timeline

if TYPE_CHECKING:
    from matplotlib.axes import Axes

SortingRun = Run[Instance, Plan]

LOSS = "throughput_loss"

# A timeline is drawn as the means of so many equal stretches of the pieces.
_STRETCHES = 50


def measured(solved: Iterable[SortingRun]) -> pd.DataFrame:
    """A row for each run, which includes the most points that were open at once."""
    return tabulate(solved, "makespan", measures=_most_open)


def draw_timelines(
    panel: "Axes",
    solved: Sequence[SortingRun],
    *,
    label: str,
    quantity: Callable[[Timeline], Ints],
    name: str,
) -> None:
    """Draw how a quantity develops from the first piece to the last.

    Parameters
    ----------
    panel, solved
        Where to draw, and which runs.
    label
        Each value of this label gets a line: the mean over its runs.
    quantity
        Takes the quantity, by piece, from a run's timeline.
    name
        What the axis calls the quantity.
    """
    curves = defaultdict(list)
    for run in solved:
        by_piece = quantity(Timeline.of(run.instance, run.plan))
        curves[run.labels[label]].append(_by_stretch(by_piece))

    middles = (np.arange(_STRETCHES) + 0.5) / _STRETCHES
    for value, own_curves in curves.items():
        panel.plot(100 * middles, np.mean(own_curves, axis=0), label=f"{label} {value}")
    label_axes(panel, across="% of the pieces", up=name)


def _most_open(run: SortingRun) -> dict[str, int]:
    open_points = Timeline.of(run.instance, run.plan).open_points
    return {"most_open": open_points.max(initial=0)}


def _by_stretch(by_piece: Ints) -> list[float]:
    """The mean of each stretch. With few pieces, the last stretches are empty and get NaN."""
    stretches = np.array_split(by_piece, _STRETCHES)
    return [stretch.mean() if len(stretch) else np.nan for stretch in stretches]
