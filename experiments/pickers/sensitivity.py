"""Figure 5: the robots' speed, number and capacity."""

from collections.abc import Iterator
from dataclasses import dataclass

from pydantic import PositiveFloat, with_config

from experiments.pickers.variants import changed, compare
from experiments.study import Labels, SolvingConfig
from lto.files.documents import STRICT
from lto.problems.pickers.instance import Instance


@with_config(STRICT)
@dataclass(frozen=True, kw_only=True)
class Config(SolvingConfig):
    factors: dict[str, list[PositiveFloat]]


def run(config: Config) -> None:
    def variants(instance: Instance) -> Iterator[tuple[Labels, Instance]]:
        for factor, values in config.factors.items():
            for value in values:
                yield {"factor": factor, "value": value}, changed(instance, factor, value)

    compare(__name__, config, variants, ["robots_used"])
