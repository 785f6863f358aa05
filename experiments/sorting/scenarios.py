"""Figure 4: what more scenarios gain, and what they cost."""

from dataclasses import dataclass

from pydantic import with_config

from experiments.figures import draw_lines, panels
from experiments.sorting.measures import LOSS, frame
from experiments.study import Case, SolvingConfig, studying
from experiments.tables import compared
from lto.files.documents import STRICT
from lto.keys import PositiveCount


@with_config(STRICT)
@dataclass(frozen=True, kw_only=True)
class Config(SolvingConfig):
    counts: list[PositiveCount]


def run(config: Config) -> None:
    with studying(__name__, config) as study:
        solved = study.solve(
            Case(source, instance, {"method": method, "scenarios": count})
            for source, instance in study.instances()
            for method in config.methods
            for count in config.counts
        )
        runs, columns = frame(solved), ["makespan", LOSS, "piece_ms"]
        table = compared(runs, ["size", "method", "scenarios"], columns, base=config.counts[0])
        figure, axes = panels(1, 2)
        for panel, column in zip(axes.flat, ("change_pct", "piece_ms"), strict=True):
            draw_lines(panel, table[column], along="scenarios")
        study.publish(table, figure, runs=runs)
