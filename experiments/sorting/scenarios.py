"""Figure 4: what more scenarios gain, and what they cost."""

from collections.abc import Iterator

from experiments.common.cases import Variant
from experiments.common.config import SolvingConfig, study_keys
from experiments.common.figures import lines
from experiments.common.study import studying
from experiments.common.tables import compared
from experiments.sorting.measures import LOSS, measured
from lto.keys import PositiveCount
from lto.problems.sorting.instance import Instance
from lto.problems.sorting.problem import PROBLEM

COLUMNS = ("makespan", LOSS, "piece_ms")


@study_keys
class Config(SolvingConfig):
    """Each of `counts` is a value for the key ``scenarios`` of ``lto solve``."""

    counts: list[PositiveCount]


def run(config: Config) -> None:
    """Solve each instance with each number of scenarios, and compare with the first."""

    def variants(instance: Instance) -> Iterator[Variant[Instance]]:
        for count in config.counts:
            yield Variant({"scenarios": count}, instance)

    with studying(PROBLEM, "scenarios", config) as study:
        runs = measured(study.solve_variants(config.methods, variants))
        table = compared(runs, ["size", "method", "scenarios"], COLUMNS, base=config.counts[0])
        study.publish(table, lines(table, ["change_pct", "piece_ms"], along="scenarios"), runs=runs)
