"""Tables 2 to 7: every method, on every size that it can take."""

from experiments.common.config import SolvingConfig, study_keys
from experiments.common.methods import compare_methods
from lto.keys import PositiveCount
from lto.problems.totes.problem import PROBLEM


@study_keys
class Config(SolvingConfig):
    """A method in `most_totes` skips the instances that want more."""

    most_totes: dict[str, PositiveCount]


def run(config: Config) -> None:
    """Compare the methods, and draw each one's gap to the best."""
    compare_methods(
        PROBLEM,
        config,
        size_of=lambda instance: len(instance.wanted),
        largest=config.most_totes,
        columns=["bound", "seconds"],
    )
