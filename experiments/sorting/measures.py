"""What the studies of sorting tabulate and draw."""

from collections.abc import Callable, Iterable, Sequence
from typing import TYPE_CHECKING

import numpy as np
import pandas as pd

from experiments.figures import label_axes
from experiments.study import Run
from lto.arrays import Ints
from lto.problems.sorting.timeline import Timeline

if TYPE_CHECKING:
    from matplotlib.axes import Axes

LOSS = "throughput_loss"
_STRETCHES = 50


def frame(runs: Iterable[Run]) -> pd.DataFrame:
    rows = (run.row(most_open=course_of(run).open_points.max(initial=0)) for run in runs)
    return pd.DataFrame(rows).rename(columns={"objective": "makespan"})


def course_of(run: Run) -> Timeline:
    return Timeline.of(run.case.instance, run.result.plan)


def draw_course(
    panel: "Axes", runs: Sequence[Run], label: str, figure: Callable[[Timeline], Ints], name: str
) -> None:
    """A line for each value of a label: the mean over its runs, in each stretch of the wave."""
    shares = (np.arange(_STRETCHES) + 0.5) / _STRETCHES
    for value in dict.fromkeys(run.case.labels[label] for run in runs):
        own = [figure(course_of(run)) for run in runs if run.case.labels[label] == value]
        means = np.mean([_stretches(values) for values in own], axis=0)
        panel.plot(100 * shares, means, label=f"{label} {value}")
    label_axes(panel, "% of the pieces", name)


def _stretches(values: Ints) -> list[float]:
    return [part.mean() if len(part) else np.nan for part in np.array_split(values, _STRETCHES)]
