"""Table 4 and Figure 6: the ways to choose a neighbourhood, and how fast each improves a plan."""

from collections import defaultdict
from collections.abc import Iterator
from functools import partial
from itertools import product
from typing import TYPE_CHECKING

from experiments.common.cases import Case, Options
from experiments.common.config import SolvingConfig, study_keys
from experiments.common.figures import GRID_ALPHA, one_legend, panels
from experiments.common.study import studying
from experiments.common.tables import compared
from experiments.pods.measures import PodsRun, measured
from lto.files.documents import Names
from lto.keys import PositiveCount
from lto.launching.plots import mean_progress
from lto.problems.pods.instance import Instance
from lto.problems.pods.plan import Plan
from lto.problems.pods.problem import PROBLEM
from lto.solving import Result

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

ResultsBySelector = dict[str, list[Result[Instance, Plan]]]

AXES = ("iteration", "seconds")
COLUMNS = (
    "throughput",
    "seconds",
    "iterations",
    "select_ms",
    "repair_ms",
    "utilization",
    "picks_per_visit",
)


@study_keys
class Config(SolvingConfig):
    """The method ``enhanced`` runs with each of the `budgets`, and all from each of the `starts`.

    These are values for the keys ``candidates`` and ``start`` of ``lto solve``.
    """

    budgets: list[PositiveCount]
    starts: Names


def run(config: Config) -> None:
    """Search each instance with each selector from each start, and compare with the first."""
    with studying(PROBLEM, "selectors", config) as study:
        cases = []
        for source, instance in study.instances().items():
            for start, (selector, options) in product(config.starts, _selectors(config)):
                labels = {"start": start, "selector": selector}
                cases.append(Case(source=source, labels=labels, instance=instance, options=options))
        solved = study.solve(cases)
        runs = measured(solved)

        # From a good start, selectors differ by fractions of a percent.
        against_first = partial(
            compared, columns=COLUMNS, base=runs["selector"].iloc[0], decimals=2
        )
        table = against_first(runs, ["size", "start", "selector"])

        # The paper credits a selector with the better of its starts.
        best_rows = runs.groupby(["instance", "selector"], sort=False)["throughput"].idxmax()
        best = against_first(runs.loc[best_rows], ["size", "selector"])
        study.publish(table, _figure(solved), runs=runs, best=best.reset_index())


def _selectors(config: Config) -> Iterator[tuple[str, Options]]:
    """The name of each selector, with the keys of ``lto solve`` that choose it."""
    for method in config.methods:
        if method == "enhanced":
            for budget in config.budgets:
                yield f"enhanced {budget}", {"method": method, "candidates": budget}
        else:
            yield method, {"method": method}


def _figure(solved: list[PodsRun]) -> "Figure":
    """A column for each size, and two rows for each start: by iteration, and by the second."""
    sizes = list(dict.fromkeys(run.source.group for run in solved))
    starts = list(dict.fromkeys(run.labels["start"] for run in solved))
    results: dict[tuple[object, str], ResultsBySelector] = defaultdict(lambda: defaultdict(list))
    for run in solved:
        by_selector = results[run.labels["start"], run.source.group]
        by_selector[str(run.labels["selector"])].append(run.result)

    figure = panels(len(sizes), rows=len(AXES) * len(starts), width=3.4)
    for panel, (start, axis, size) in zip(figure.axes, product(starts, AXES, sizes), strict=True):
        panel.set_title(f"{size}, start={start}", parse_math=False)
        _draw_progress(panel, results[start, size], axis)
    one_legend(figure, figure.axes[len(sizes)])
    return figure


def _draw_progress(panel: "Axes", by_selector: ResultsBySelector, axis: str) -> None:
    for colour, (selector, results) in enumerate(by_selector.items()):
        last = max(
            result.iterations if axis == "iteration" else result.seconds for result in results
        )
        if last:
            points, throughputs = mean_progress(results, axis, last)
            panel.plot(points, throughputs, color=f"C{colour}", label=selector)
    panel.set(xlabel=axis, ylabel="throughput")
    panel.grid(alpha=GRID_ALPHA)
