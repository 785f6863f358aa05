"""Tables 5 and 6: every method, on every size that it can take."""

from dataclasses import dataclass

from pydantic import with_config

from experiments.energy.rows import ENERGY, solve_rows
from experiments.figures import bars
from experiments.study import SolvingConfig, studying
from experiments.tables import compared
from lto.files.documents import STRICT


@with_config(STRICT)
@dataclass(frozen=True, kw_only=True)
class Config(SolvingConfig):
    left_out: dict[str, list[str]]


def run(config: Config) -> None:
    with studying(__name__, config) as study:
        runs, labels = solve_rows(study, config, config.left_out), ["size", "method"]
        columns = [ENERGY, "first_wave_kj", "visits", "proven", "proven_waves", "parking_loss_kj"]
        table = compared(runs, labels, [*columns, "seconds"], base=config.methods[0])
        first = compared(runs, labels, ["first_wave_kj"], base=config.methods[0])
        table.insert(4, "first_wave_change_pct", first["change_pct"])
        study.publish(table, bars(table, ["change_pct", "first_wave_change_pct"]), runs=runs)
