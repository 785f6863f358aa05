"""Table 7: the fewest visits, against the least energy."""

from experiments.common.config import SolvingConfig
from experiments.common.figures import bars
from experiments.common.study import studying
from experiments.common.tables import compared
from experiments.energy.settings import ENERGY, solve_settings
from lto.problems.energy.problem import PROBLEM

Config = SolvingConfig

LABELS = ("size", "method")


def run(config: Config) -> None:
    """Compare methods that minimise different things."""
    compare_energy_and_visits("visits", config)


def compare_energy_and_visits(name: str, config: Config) -> None:
    """Run the study of this `name`, which compares each method with the first on both counts."""
    base = config.methods[0]
    with studying(PROBLEM, name, config) as study:
        runs = solve_settings(study, config.methods, left_out={})
        table = compared(runs, LABELS, [ENERGY, "visits"], base)
        table["visits_change_pct"] = compared(runs, LABELS, ["visits"], base)["change_pct"]
        study.publish(table, bars(table, [ENERGY, "visits"]), runs=runs)
