"""Figures 8 to 10: what a good schedule looks like, and which orders share its visits."""

from collections.abc import Iterator

import pandas as pd

from experiments.common.cases import unchanged
from experiments.common.config import SolvingConfig
from experiments.common.study import studying
from experiments.common.tables import means
from experiments.pods.measures import PodsRun, measured, units_of
from experiments.pods.schedules_figure import schedules_figure
from experiments.pods.visits import consolidation, visits_of
from lto.problems.pods.plan import Move
from lto.problems.pods.problem import PROBLEM

Config = SolvingConfig


def run(config: Config) -> None:
    """Solve each instance by each method, and publish every visit as well as the means."""
    with studying(PROBLEM, "schedules", config) as study:
        solved = study.solve_variants(config.methods, unchanged)
        sharing = pd.DataFrame(consolidation(run.instance, run.plan) for run in solved)
        runs = measured(solved).join(sharing)
        columns = ["throughput", "utilization", "picks_per_visit", *sharing.columns]
        table = means(runs, ["size", "method"], columns)

        visits = pd.DataFrame([row for run in solved for row in _visit_rows(run)])
        on_first_instance = solved[: len(config.methods)]
        study.publish(table, schedules_figure(on_first_instance, visits), runs=runs, visits=visits)


def _visit_rows(run: PodsRun) -> Iterator[dict[str, object]]:
    for visit in visits_of(run.plan):
        from_home = Move(pod=visit.pod, origin="home", target=visit.station, period=visit.period)
        yield {
            "instance": run.source.name,
            **run.labels,
            "orders": len(visit.orders),
            "units": units_of(visit.picks),
            "metres": from_home.metres(run.instance),
        }
