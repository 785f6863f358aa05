"""Tables 2 to 4: every method, on every size that it can take."""

from dataclasses import dataclass

from pydantic import with_config

from experiments.figures import bars
from experiments.study import Case, SolvingConfig, studying
from experiments.tables import compared, with_gaps
from lto.files.documents import STRICT
from lto.keys import PositiveCount


@with_config(STRICT)
@dataclass(frozen=True, kw_only=True)
class Config(SolvingConfig):
    most_orders: dict[str, PositiveCount]
    time_limits: dict[str, PositiveCount]


def run(config: Config) -> None:
    with studying(__name__, config) as study:
        limits = {method: {"time_limit": it} for method, it in config.time_limits.items()}
        solved = study.solve(
            Case(source, instance, {"method": method}, limits.get(method, {}))
            for source, instance in study.instances()
            for method in config.methods
            if len(instance.orders) <= config.most_orders.get(method, len(instance.orders))
        )
        runs = with_gaps(solved)
        columns = ["makespan", "gap_to_best_pct", "proven", "seconds", "generating_s", "columns"]
        table = compared(runs, ["size", "method"], columns, base=config.methods[0])
        study.publish(table, bars(table, ["gap_to_best_pct"]), runs=runs)
