"""Figure 6: the number of pickers, against the robots' speed."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import product

from pydantic import PositiveFloat, with_config

from experiments.pickers.variants import changed, compare
from experiments.study import Labels, SolvingConfig
from lto.files.documents import STRICT
from lto.keys import PositiveCount
from lto.problems.pickers.instance import Instance


@with_config(STRICT)
@dataclass(frozen=True, kw_only=True)
class Config(SolvingConfig):
    counts: list[PositiveCount]
    speeds_m_s: list[PositiveFloat]


def run(config: Config) -> None:
    def variants(instance: Instance) -> Iterator[tuple[Labels, Instance]]:
        for pickers, speed in product(config.counts, config.speeds_m_s):
            variant = changed(changed(instance, "pickers", pickers), "robot_speed_m_s", speed)
            yield {"pickers": pickers, "speed_m_s": speed}, variant

    compare(__name__, config, variants, ["waiting_s"])
