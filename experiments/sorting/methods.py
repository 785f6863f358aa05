"""Tables 3 to 6 and EC.1: every method, on every size that it can take."""

from dataclasses import dataclass

from pydantic import with_config

from experiments.figures import draw_bars, one_legend, panels
from experiments.sorting.measures import LOSS
from experiments.study import Case, SolvingConfig, studying
from experiments.tables import compared, with_gaps
from lto.files.documents import STRICT
from lto.keys import PositiveCount

DRAWN = ("anneal", "lto", "exact", "dec-exact", "msa", "rule", "rnd", "dec-le")


@with_config(STRICT)
@dataclass(frozen=True, kw_only=True)
class Config(SolvingConfig):
    most_orders: dict[str, PositiveCount]


def run(config: Config) -> None:
    with studying(__name__, config) as study:
        solved = study.solve(
            Case(source, instance, {"method": method})
            for source, instance in study.instances()
            for method in config.methods
            if len(instance.orders) <= config.most_orders.get(method, len(instance.orders))
        )
        runs = with_gaps(solved)
        columns = ["makespan", "gap_to_best_pct", "proven", LOSS, "seconds", "piece_ms"]
        table = compared(runs, ["size", "method"], columns, base=config.methods[0])
        figure, axes = panels(1, 1, width=max(4.6, 1.3 * len(config.size)))
        drawn = table.index.isin(DRAWN, level="method")
        draw_bars(axes[0, 0], table["change_pct"][drawn if drawn.any() else ~drawn])
        one_legend(figure, axes[0, 0])
        study.publish(table, figure, runs=runs)
