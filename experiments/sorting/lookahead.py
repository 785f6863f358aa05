"""Table 7, and Figures 8 and 9: what seeing further gains, and how it changes decisions."""

from dataclasses import dataclass

from pydantic import with_config

from experiments.figures import draw_bars, panels
from experiments.sorting.measures import LOSS, draw_course, frame
from experiments.study import Case, SolvingConfig, studying
from experiments.tables import compared
from lto.files.documents import STRICT
from lto.keys import PositiveCount


@with_config(STRICT)
@dataclass(frozen=True, kw_only=True)
class Config(SolvingConfig):
    lookaheads: list[PositiveCount]


def run(config: Config) -> None:
    policies: dict[str, dict[str, str | int]] = {"rule": {"method": "rule"}}
    policies |= {
        f"{method} {pieces}": {"method": method, "lookahead": pieces}
        for method in config.methods
        for pieces in config.lookaheads
    }
    policies["dec"] = {"method": "dec"}
    with studying(__name__, config) as study:
        solved = study.solve(
            Case(source, instance, {"policy": policy}, options)
            for source, instance in study.instances()
            for policy, options in policies.items()
        )
        runs = frame(solved)
        table = compared(runs, ["size", "policy"], ["makespan", LOSS, "most_open"], base="dec")
        figure, axes = panels(1, 3)
        draw_bars(axes[0, 0], table[LOSS])
        last = [run for run in solved if run.case.source.group == solved[-1].case.source.group]
        draw_course(axes[0, 1], last, "policy", lambda it: it.busy_robots, "busy robots")
        draw_course(axes[0, 2], last, "policy", lambda it: it.handovers, "slots between pickups")
        study.publish(table, figure, runs=runs)
