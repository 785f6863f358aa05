"""Table 10: pods that may park wherever there is room, against pods that return home."""

from dataclasses import dataclass

from pydantic import with_config

from experiments.figures import bars
from experiments.pods.measures import frame, with_settings
from experiments.study import Case, SolvingConfig, studying
from experiments.tables import compared
from lto.files.documents import STRICT
from lto.keys import Count

COLUMNS = ("throughput", "metres_per_unit", "utilization", "picks_per_visit", "iterations")


@with_config(STRICT)
@dataclass(frozen=True, kw_only=True)
class Config(SolvingConfig):
    spare_places: list[Count]


def run(config: Config) -> None:
    policies = {"fixed": {"flexible_storage": False, "spare_places": 0}}
    for spare in config.spare_places:
        policies[f"flexible, {spare} spare"] = {"flexible_storage": True, "spare_places": spare}
    with studying(__name__, config) as study:
        cases = [
            Case(source, with_settings(instance, **settings), {"method": method, "storage": name})
            for source, instance in study.instances()
            for method in config.methods
            for name, settings in policies.items()
        ]
        runs = frame(study.solve(cases))
        table = compared(runs, ["size", "method", "storage"], COLUMNS, base="fixed")
        study.publish(table, bars(table, COLUMNS[:2]), runs=runs)
