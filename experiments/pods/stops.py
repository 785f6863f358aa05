"""Table 11: trips that may call at several stations, against trips that call at one."""

from collections.abc import Iterator

from experiments.common.cases import Variant
from experiments.common.config import SolvingConfig
from experiments.common.figures import bars
from experiments.common.study import studying
from experiments.common.tables import compared
from experiments.pods.measures import measured
from lto.problems.pods.instance import Instance
from lto.problems.pods.problem import PROBLEM

Config = SolvingConfig

COLUMNS = (
    "throughput",
    "stops_per_trip",
    "pods_with_several_stops",
    "pods_with_several_trips",
    "picks_per_visit",
    "units_per_trip",
)


def run(config: Config) -> None:
    """Solve each instance without and with ``multi_stop``."""
    with studying(PROBLEM, "stops", config) as study:
        runs = measured(study.solve_variants(config.methods, _variants))
        table = compared(runs, ["size", "method", "stops"], COLUMNS, base="one")
        study.publish(table, bars(table, ["throughput", "units_per_trip"]), runs=runs)


def _variants(instance: Instance) -> Iterator[Variant[Instance]]:
    yield Variant({"stops": "one"}, instance, options={"multi_stop": False})
    yield Variant({"stops": "several"}, instance, options={"multi_stop": True})
