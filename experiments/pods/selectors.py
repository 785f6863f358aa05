"""Table 4 and Figure 6: the ways to choose a neighbourhood, and how fast each improves a plan."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from pydantic import with_config

from experiments.figures import one_legend, panels
from experiments.pods.measures import frame
from experiments.study import Case, Run, SolvingConfig, studying
from experiments.tables import compared
from lto.files.documents import STRICT
from lto.keys import PositiveCount
from lto.launching.plots import mean_progress
from lto.launching.sources import Names
from lto.solving import Result

if TYPE_CHECKING:
    from matplotlib.figure import Figure

COLUMNS = ("iterations", "select_ms", "repair_ms", "utilization", "picks_per_visit")


@with_config(STRICT)
@dataclass(frozen=True, kw_only=True)
class Config(SolvingConfig):
    budgets: list[PositiveCount]
    starts: Names


def run(config: Config) -> None:
    with studying(__name__, config) as study:
        solved = study.solve(
            Case(source, instance, {"start": start, "selector": name}, options)
            for source, instance in study.instances()
            for start in config.starts
            for name, options in _selectors(config)
        )
        runs = frame(solved)
        # As in the paper, a selector is credited with the better of its starts.
        best = runs.loc[runs.groupby(["instance", "selector"], sort=False)["throughput"].idxmax()]
        base = runs["selector"].iloc[0]
        table = compared(best, ["size", "selector"], ["throughput", "seconds", *COLUMNS], base)
        first_starts = [run for run in solved if run.case.labels["start"] == config.starts[0]]
        study.publish(table, _convergence(first_starts), runs=runs)


def _selectors(config: Config) -> Iterator[tuple[str, dict[str, Any]]]:
    for method in config.methods:
        if method == "enhanced":
            for budget in config.budgets:
                yield f"enhanced {budget}", {"method": method, "candidates": budget}
        else:
            yield method, {"method": method}


def _convergence(runs: list[Run]) -> "Figure":
    results: dict[str, dict[str, list[Result]]] = defaultdict(lambda: defaultdict(list))
    for case, result in runs:
        results[case.source.group][case.labels["selector"]].append(result)
    figure, axes = panels(2, len(results), width=3.4)
    for column, (size, selectors) in zip(axes.T, results.items(), strict=True):
        column[0].set_title(size, parse_math=False)
        for panel, axis in zip(column, ("iteration", "seconds"), strict=True):
            for colour, (name, own) in enumerate(selectors.items()):
                if last := max(r.iterations if axis == "iteration" else r.seconds for r in own):
                    panel.plot(*mean_progress(own, axis, last), f"C{colour}", label=name)
            panel.set(xlabel=axis, ylabel="throughput")
            panel.grid(alpha=0.3)
    one_legend(figure, axes[1, 0])
    return figure
