"""Tables 2 to 4: every method, on every size that it can take."""

from experiments.common.config import SolvingConfig, study_keys
from experiments.common.methods import compare_methods
from lto.keys import PositiveCount
from lto.problems.pickers.problem import PROBLEM


@study_keys
class Config(SolvingConfig):
    """The keys that set single methods apart.

    Attributes
    ----------
    most_orders
        By method: it skips the instances that have more.
    time_limits
        By method: its seconds, in place of `time_limit`.
    """

    most_orders: dict[str, PositiveCount]
    time_limits: dict[str, PositiveCount]


def run(config: Config) -> None:
    """Compare the methods, and draw each one's gap to the best."""
    compare_methods(
        PROBLEM,
        config,
        size_of=lambda instance: len(instance.orders),
        largest=config.most_orders,
        columns=["seconds", "generating_s", "columns"],
        options={method: {"time_limit": limit} for method, limit in config.time_limits.items()},
    )
