"""Table 6: plans that heed congestion and plans that don't, both driven on real paths."""

import pandas as pd

from experiments.figures import bars
from experiments.pods.measures import frame, with_settings
from experiments.study import Case, SolvingConfig, studying
from experiments.tables import compared
from lto.problems.pods.paths.outcome import route

Config = SolvingConfig


def run(config: Config) -> None:
    with studying(__name__, config) as study:
        real = dict(study.instances())
        solved = study.solve(
            Case(source, variant, {"method": method, "planner": planner})
            for source, instance in real.items()
            for method in config.methods
            for planner, variant in (
                ("aware", instance),
                ("blind", with_settings(instance, intersection_capacity=None)),
            )
        )
        routings = study.compute(route, ((real[case.source], it.plan) for case, it in solved))
        runs = frame(solved).rename(columns={"utilization": "planned_utilization"})
        runs = runs.drop(columns="throughput").join(pd.DataFrame(it.figures for it in routings))
        runs["below_plan_pct"] = 100 * (1 - runs["throughput"] / runs["planned_throughput"])
        columns = ["throughput", "planned_throughput", "below_plan_pct", "units_picked"]
        columns += ["planned_utilization", "utilization", "mean_delay_s"]
        table = compared(runs, ["size", "method", "planner"], columns, base="aware")
        study.publish(table, bars(table, ["throughput", "mean_delay_s"]), runs=runs)
