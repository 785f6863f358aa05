"""Table 8: the same minutes, cut into periods of different lengths."""

from dataclasses import dataclass
from pathlib import Path

from pydantic import with_config

from experiments.figures import bars
from experiments.pods import training
from experiments.pods.measures import frame, with_settings
from experiments.study import Case, SolvingConfig, Study, studying
from experiments.tables import compared
from lto.errors import InputError
from lto.files.documents import STRICT
from lto.keys import Count, PositiveCount
from lto.learn.fitting import Grid
from lto.problems.pods.instance import Instance

COLUMNS = ("utilization", "picks_per_visit", "orders", "single_unit_share", "open_s_per_unit")
USUAL_S = 30


@with_config(STRICT)
@dataclass(frozen=True, kw_only=True)
class Config(SolvingConfig):
    regression: Grid
    lengths_s: list[PositiveCount]
    horizon_s: PositiveCount
    samples: Count


def run(config: Config) -> None:
    if not config.lengths_s or any(config.horizon_s % length for length in config.lengths_s):
        raise InputError("lengths_s needs lengths that each divide horizon_s")
    with studying(__name__, config) as study:
        models = {length: _model(study, length, config) for length in config.lengths_s}
        cases = [
            Case(source, _cut(instance, s, config), {"method": m, "period_s": s}, {"model": model})
            for source, instance in study.instances()
            for m in config.methods
            for s, model in models.items()
        ]
        runs, columns = frame(study.solve(cases)), ["throughput", *COLUMNS, "metres_per_unit"]
        table = compared(runs, ["size", "method", "period_s"], columns, base=USUAL_S)
        study.publish(table, bars(table, ["throughput", "picks_per_visit"]), runs=runs)


def _cut(instance: Instance, length_s: int, config: Config) -> Instance:
    return with_settings(instance, period_s=float(length_s), periods=config.horizon_s // length_s)


def _model(study: Study, length_s: int, config: Config) -> Path | None:
    if not config.samples:
        return config.model
    drawn, name = training.training_instances(study, config.size[0], config.samples), f"{length_s}s"
    instances = [_cut(instance, length_s, config) for instance in drawn]
    samples = training.collect(study, name, instances, config.samples)
    return training.fit(study, name, samples, config.regression).file
