"""Figure 5: the throughput loss, by the number of robots."""

from collections.abc import Iterator

from experiments.common.cases import Variant, with_settings
from experiments.common.config import SolvingConfig, study_keys
from experiments.common.figures import lines
from experiments.common.study import studying
from experiments.common.tables import means
from experiments.sorting.measures import LOSS, measured
from lto.keys import PositiveCount
from lto.problems.sorting.instance import Instance
from lto.problems.sorting.problem import PROBLEM


@study_keys
class Config(SolvingConfig):
    """Each of `fleets` is a number of robots."""

    fleets: list[PositiveCount]


def run(config: Config) -> None:
    """Solve each instance with each fleet."""

    def variants(instance: Instance) -> Iterator[Variant[Instance]]:
        for robots in config.fleets:
            yield Variant({"robots": robots}, with_settings(instance, robots=robots))

    with studying(PROBLEM, "fleet", config) as study:
        runs = measured(study.solve_variants(config.methods, variants))
        table = means(runs, ["size", "method", "robots"], [LOSS, "makespan"])
        study.publish(table, lines(table, [LOSS], along="robots"), runs=runs)
