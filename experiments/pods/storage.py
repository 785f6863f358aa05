"""Table 10: pods that may park wherever there is room, against pods that return home."""

from collections.abc import Iterator

from experiments.common.cases import Variant, with_settings
from experiments.common.config import SolvingConfig, study_keys
from experiments.common.figures import bars
from experiments.common.study import studying
from experiments.common.tables import compared
from experiments.pods.measures import measured
from lto.keys import Count
from lto.problems.pods.instance import Instance
from lto.problems.pods.problem import PROBLEM

COLUMNS = ("throughput", "metres_per_unit", "utilization", "picks_per_visit", "iterations")


@study_keys
class Config(SolvingConfig):
    """Each of `spare_places` is a value for that setting, under flexible storage."""

    spare_places: list[Count]


def run(config: Config) -> None:
    """Solve each instance with fixed storage, and with each kind of flexible storage."""

    def variants(instance: Instance) -> Iterator[Variant[Instance]]:
        fixed = with_settings(instance, flexible_storage=False, spare_places=0)
        yield Variant({"storage": "fixed"}, fixed)
        for spare in dict.fromkeys(config.spare_places):
            flexible = with_settings(instance, flexible_storage=True, spare_places=spare)
            yield Variant({"storage": f"flexible, {spare} spare"}, flexible)

    with studying(PROBLEM, "storage", config) as study:
        runs = measured(study.solve_variants(config.methods, variants))
        table = compared(runs, ["size", "method", "storage"], COLUMNS, base="fixed")
        study.publish(table, bars(table, ["throughput", "metres_per_unit"]), runs=runs)
