"""Table 3: assigning and scheduling together, against one after the other."""

from experiments.common.cases import Case, with_settings
from experiments.common.config import SolvingConfig
from experiments.common.figures import bars
from experiments.common.study import studying
from experiments.common.tables import compared
from experiments.pods.measures import measured
from lto.problems.pods.instance import Instance
from lto.problems.pods.problem import PROBLEM

Config = SolvingConfig

COLUMNS = ("throughput", "utilization", "picks_per_visit", "seconds")


def run(config: Config) -> None:
    """Solve each instance under each limit on traffic, and compare each method with the first."""
    with studying(PROBLEM, "decomposition", config) as study:
        cases = []
        for source, instance in study.instances().items():
            for traffic, capacity in _capacities(instance).items():
                limited = with_settings(instance, intersection_capacity=capacity)
                for method in config.methods:
                    labels = {"traffic": traffic, "method": method}
                    cases.append(Case(source=source, labels=labels, instance=limited))

        runs = measured(study.solve(cases))
        # The traffic has a column of its own.
        runs["size"] = runs["size"].str.removesuffix("-tight")
        table = compared(runs, ["size", "traffic", "method"], COLUMNS, base=config.methods[0])
        study.publish(table, bars(table, ["throughput"]), runs=runs)


def _capacities(instance: Instance) -> dict[str, float | None]:
    """By kind of traffic: the capacity of an intersection. The instance's own counts as tight."""
    capacity = instance.warehouse.intersection_capacity
    if not capacity:
        return {"free": None}
    return {"tight": capacity, "moderate": capacity + 1, "free": None}
