"""Tables 2 to 7: every method, on every size that it can take."""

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
    most_totes: dict[str, PositiveCount]


def run(config: Config) -> None:
    with studying(__name__, config) as study:
        solved = study.solve(
            Case(source, instance, {"method": method})
            for source, instance in study.instances()
            for method in config.methods
            if len(instance.wanted) <= config.most_totes.get(method, len(instance.wanted))
        )
        runs = with_gaps(solved)
        columns = ["makespan", "gap_to_best_pct", "proven", "bound", "seconds"]
        table = compared(runs, ["size", "method"], columns, base=config.methods[0])
        study.publish(table, bars(table, ["gap_to_best_pct"]), runs=runs)
