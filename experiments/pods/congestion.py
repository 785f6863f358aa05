"""Table 6: plans that heed congestion and plans that don't, both driven on real paths."""

from collections.abc import Iterator
from functools import partial

import pandas as pd

from experiments.common.cases import Variant, with_settings
from experiments.common.config import SolvingConfig
from experiments.common.figures import bars
from experiments.common.study import studying
from experiments.common.tables import compared
from experiments.pods.measures import measured
from lto.problems.pods.instance import Instance
from lto.problems.pods.paths.outcome import route
from lto.problems.pods.problem import PROBLEM

Config = SolvingConfig

COLUMNS = (
    "throughput",
    "planned_throughput",
    "below_plan_pct",
    "units_picked",
    "planned_utilization",
    "utilization",
    "mean_delay_s",
)


def run(config: Config) -> None:
    """Plan each instance with and without its limit on traffic, and drive both plans with it."""
    with studying(PROBLEM, "congestion", config) as study:
        solved = study.solve_variants(config.methods, _variants)
        planned = measured(solved).rename(columns={"utilization": "planned_utilization"})

        as_given = study.instances()
        outcomes = study.compute(partial(route, as_given[run.source], run.plan) for run in solved)
        driven = pd.DataFrame(outcome.figures for outcome in outcomes)

        # The figures of the driven plan have its throughput, and the planned one too.
        runs = planned.drop(columns="throughput").join(driven)
        runs["below_plan_pct"] = 100 * (1 - runs["throughput"] / runs["planned_throughput"])
        table = compared(runs, ["size", "method", "planner"], COLUMNS, base="aware")
        study.publish(table, bars(table, ["throughput", "mean_delay_s"]), runs=runs)


def _variants(instance: Instance) -> Iterator[Variant[Instance]]:
    yield Variant({"planner": "aware"}, instance)
    yield Variant({"planner": "blind"}, with_settings(instance, intersection_capacity=None))
