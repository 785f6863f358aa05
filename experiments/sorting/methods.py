"""Tables 3 to 6 and EC.1: every method, on every size that it can take."""

from typing import TYPE_CHECKING

import pandas as pd

from experiments.common.config import SolvingConfig, study_keys
from experiments.common.figures import bars
from experiments.common.methods import compare_methods
from experiments.sorting.measures import LOSS
from lto.keys import PositiveCount
from lto.problems.sorting.problem import PROBLEM

if TYPE_CHECKING:
    from matplotlib.figure import Figure

# The table has too many methods for one figure.
DRAWN = ("anneal", "lto", "exact", "dec-exact", "msa", "rule", "rnd", "dec-le")


@study_keys
class Config(SolvingConfig):
    """A method in `most_orders` skips the instances that have more."""

    most_orders: dict[str, PositiveCount]


def run(config: Config) -> None:
    """Compare the methods, and draw the change in makespan of the main ones."""

    def draw(table: pd.DataFrame) -> "Figure":
        is_drawn = table.index.isin(DRAWN, level="method")
        drawn = table[is_drawn] if is_drawn.any() else table
        return bars(drawn, ["change_pct"], groups=len(config.size))

    compare_methods(
        PROBLEM,
        config,
        size_of=lambda instance: len(instance.orders),
        largest=config.most_orders,
        columns=[LOSS, "seconds", "piece_ms"],
        draw=draw,
    )
