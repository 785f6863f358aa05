"""Tables 5 and 6: every method, on every size that it can take."""

from experiments.common.config import SolvingConfig, study_keys
from experiments.common.figures import bars
from experiments.common.study import studying
from experiments.common.tables import compared
from experiments.energy.settings import ENERGY, solve_settings
from lto.problems.energy.problem import PROBLEM

LABELS = ("size", "method")
COLUMNS = (
    ENERGY,
    "first_wave_kj",
    "visits",
    "proven",
    "proven_waves",
    "parking_loss_kj",
    "seconds",
)


@study_keys
class Config(SolvingConfig):
    """`left_out` lists, by method, the sizes that it skips."""

    left_out: dict[str, list[str]]


def run(config: Config) -> None:
    """Compare the methods with the first, by their energy in all and in the first wave."""
    base = config.methods[0]
    with studying(PROBLEM, "methods", config) as study:
        runs = solve_settings(study, config.methods, config.left_out)
        table = compared(runs, LABELS, COLUMNS, base)

        first_wave = compared(runs, LABELS, ["first_wave_kj"], base)
        after_first_wave = list(table.columns).index("first_wave_kj") + 1
        table.insert(after_first_wave, "first_wave_change_pct", first_wave["change_pct"])
        study.publish(table, bars(table, ["change_pct", "first_wave_change_pct"]), runs=runs)
