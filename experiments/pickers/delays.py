"""Figure 8: keeping a plan when all travel is slower than it assumed, against planning anew."""

from dataclasses import dataclass

import pandas as pd
from pydantic import with_config

from experiments.figures import draw_lines, panels
from experiments.pickers.variants import changed
from experiments.study import Case, SolvingConfig, studying
from experiments.tables import means
from lto.files.documents import STRICT
from lto.keys import PositiveCount
from lto.problems.pickers.instance import Instance
from lto.problems.pickers.timing import makespan


@with_config(STRICT)
@dataclass(frozen=True, kw_only=True)
class Config(SolvingConfig):
    slower_pct: list[PositiveCount]


def run(config: Config) -> None:
    with studying(__name__, config) as study:
        solved = study.solve(
            Case(source, slowed(instance, slower), {"method": method, "slower_pct": slower})
            for source, instance in study.instances()
            for method in config.methods
            for slower in (0, *config.slower_pct)
        )
        rows = []
        for run in solved:
            if not run.case.labels["slower_pct"]:
                first = run.result.plan
            kept = makespan(run.case.instance, first)
            rows.append(run.row(kept=kept, loss_pct=100 * (kept / run.result.objective - 1)))
        runs = pd.DataFrame(rows).rename(columns={"objective": "makespan"})
        table = means(runs, ["size", "method", "slower_pct"], ["makespan", "kept", "loss_pct"])
        figure, axes = panels(1, 1)
        draw_lines(axes[0, 0], table["loss_pct"], along="slower_pct")
        study.publish(table, figure, runs=runs)


def slowed(instance: Instance, percent: int) -> Instance:
    for speed in ("robot_speed_m_s", "picker_speed_m_s"):
        instance = changed(
            instance, speed, getattr(instance.warehouse, speed) / (1 + percent / 100)
        )
    return instance
