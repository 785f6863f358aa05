"""Table 11: trips that may call at several stations, against trips that call at one."""

from experiments.figures import bars
from experiments.pods.measures import frame
from experiments.study import Case, SolvingConfig, studying
from experiments.tables import compared

Config = SolvingConfig
SHARES = ("pods_with_several_stops", "pods_with_several_trips")
COLUMNS = ("throughput", "stops_per_trip", *SHARES, "picks_per_visit", "units_per_trip")


def run(config: Config) -> None:
    with studying(__name__, config) as study:
        cases = [
            Case(source, instance, {"method": method, "stops": stops}, {"multi_stop": allowed})
            for source, instance in study.instances()
            for method in config.methods
            for stops, allowed in (("one", False), ("several", True))
        ]
        runs = frame(study.solve(cases))
        table = compared(runs, ["size", "method", "stops"], COLUMNS, base="one")
        study.publish(table, bars(table, ["throughput", "units_per_trip"]), runs=runs)
