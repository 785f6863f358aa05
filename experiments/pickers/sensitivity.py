"""Figure 5: the robots' speed, number and capacity."""

from collections.abc import Iterator

from pydantic import PositiveFloat

from experiments.common.cases import Variant
from experiments.common.config import SolvingConfig, study_keys
from experiments.pickers.variants import changed, compare_variants
from lto.problems.pickers.instance import Instance


@study_keys
class Config(SolvingConfig):
    """The `factors` are what `changed` can change, each with the values that it takes in turn."""

    factors: dict[str, list[PositiveFloat]]


def run(config: Config) -> None:
    """Solve each instance with one factor changed at a time."""

    def variants(instance: Instance) -> Iterator[Variant[Instance]]:
        for factor, values in config.factors.items():
            for value in values:
                yield Variant({"factor": factor, "value": value}, changed(instance, factor, value))

    compare_variants("sensitivity", config, variants, columns=["robots_used"])
