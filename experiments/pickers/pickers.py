"""Figure 6: the number of pickers, against the robots' speed."""

from collections.abc import Iterator
from itertools import product

from pydantic import PositiveFloat

from experiments.common.cases import Variant, with_settings
from experiments.common.config import SolvingConfig, study_keys
from experiments.pickers.variants import changed, compare_variants
from lto.keys import PositiveCount
from lto.problems.pickers.instance import Instance


@study_keys
class Config(SolvingConfig):
    """The `counts` are numbers of pickers, and `speeds_m_s` are speeds of the robots."""

    counts: list[PositiveCount]
    speeds_m_s: list[PositiveFloat]


def run(config: Config) -> None:
    """Solve each instance with each number of pickers at each speed."""

    def variants(instance: Instance) -> Iterator[Variant[Instance]]:
        for pickers, speed in product(config.counts, config.speeds_m_s):
            staffed = changed(instance, "pickers", pickers)
            labels = {"pickers": pickers, "speed_m_s": speed}
            yield Variant(labels, with_settings(staffed, robot_speed_m_s=speed))

    compare_variants("pickers", config, variants, columns=["waiting_s"])
