"""Table 3: assigning and scheduling together, against one after the other."""

from experiments.figures import bars
from experiments.pods.measures import frame, with_settings
from experiments.study import Case, SolvingConfig, studying
from experiments.tables import compared

Config = SolvingConfig


def run(config: Config) -> None:
    with studying(__name__, config) as study:
        cases = []
        for source, instance in study.instances():
            capacity = instance.warehouse.intersection_capacity
            limits = {"tight": capacity, "moderate": capacity + 1} if capacity else {}
            for traffic, limit in (limits | {"free": None}).items():
                variant = with_settings(instance, intersection_capacity=limit)
                labels = [{"traffic": traffic, "method": method} for method in config.methods]
                cases += [Case(source, variant, own) for own in labels]
        runs = frame(study.solve(cases))
        runs["size"] = runs["size"].str.removesuffix("-tight")
        columns = ["throughput", "utilization", "picks_per_visit", "seconds"]
        table = compared(runs, ["size", "traffic", "method"], columns, base=config.methods[0])
        study.publish(table, bars(table, ["throughput"]), runs=runs)
