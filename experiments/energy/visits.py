"""Table 7: the fewest visits, against the least energy."""

from experiments.energy.rows import ENERGY, solve_rows
from experiments.figures import bars
from experiments.study import SolvingConfig as Config
from experiments.study import studying
from experiments.tables import compared


def run(config: Config) -> None:
    compare(__name__, config)


def compare(module: str, config: Config) -> None:
    with studying(module, config) as study:
        runs, labels, base = solve_rows(study, config, {}), ["size", "method"], config.methods[0]
        table = compared(runs, labels, [ENERGY, "visits"], base)
        table["visits_change_pct"] = compared(runs, labels, ["visits"], base)["change_pct"]
        study.publish(table, bars(table, [ENERGY, "visits"]), runs=runs)
