"""Figure 5: the throughput loss, by the number of robots."""

from dataclasses import dataclass, replace

from pydantic import with_config

from experiments.figures import draw_lines, panels
from experiments.sorting.measures import LOSS, frame
from experiments.study import Case, SolvingConfig, studying
from experiments.tables import means
from lto.files.documents import STRICT
from lto.keys import PositiveCount


@with_config(STRICT)
@dataclass(frozen=True, kw_only=True)
class Config(SolvingConfig):
    fleets: list[PositiveCount]


def run(config: Config) -> None:
    with studying(__name__, config) as study:
        solved = study.solve(
            Case(
                source,
                replace(instance, warehouse=replace(instance.warehouse, robots=robots)),
                {"method": method, "robots": robots},
            )
            for source, instance in study.instances()
            for method in config.methods
            for robots in config.fleets
        )
        runs = frame(solved)
        table = means(runs, ["size", "method", "robots"], [LOSS, "makespan"])
        figure, axes = panels(1, 1)
        draw_lines(axes[0, 0], table[LOSS], along="robots")
        study.publish(table, figure, runs=runs)
