"""Table 8: the same minutes, cut into periods of different lengths."""

from collections.abc import Iterator
from pathlib import Path

from experiments.common.cases import Variant, with_settings
from experiments.common.config import SolvingConfig, study_keys
from experiments.common.figures import bars
from experiments.common.study import Study, studying
from experiments.common.tables import compared
from experiments.pods import training
from experiments.pods.measures import measured
from lto.errors import InputError
from lto.keys import Count, PositiveCount
from lto.learn.fitting import Grid
from lto.problems.pods.instance import Instance
from lto.problems.pods.plan import Plan
from lto.problems.pods.problem import PROBLEM

USUAL_LENGTH_S = 30
COLUMNS = (
    "throughput",
    "utilization",
    "picks_per_visit",
    "orders",
    "single_unit_share",
    "open_s_per_unit",
    "metres_per_unit",
)


@study_keys
class Config(SolvingConfig):
    """How time is cut, and how a model is trained for each cut.

    Attributes
    ----------
    regression
        The config group that says how to fit a model.
    lengths_s
        Each is a length of a period.
    horizon_s
        The length of all periods together.
    samples
        How many to train each length's model on. With 0, all lengths use `model`.
    """

    regression: Grid
    lengths_s: list[PositiveCount]
    horizon_s: PositiveCount
    samples: Count


def run(config: Config) -> None:
    """Solve each instance with each length of period, and compare with the usual length."""
    if not config.lengths_s or any(config.horizon_s % length for length in config.lengths_s):
        raise InputError("lengths_s needs lengths that each divide horizon_s")

    with studying(PROBLEM, "period_length", config) as study:
        models = {length_s: _model_file(study, length_s, config) for length_s in config.lengths_s}

        def variants(instance: Instance) -> Iterator[Variant[Instance]]:
            for length_s, model in models.items():
                cut = _cut(instance, length_s, config.horizon_s)
                yield Variant({"period_s": length_s}, cut, options={"model": model})

        runs = measured(study.solve_variants(config.methods, variants))
        table = compared(runs, ["size", "method", "period_s"], COLUMNS, base=USUAL_LENGTH_S)
        study.publish(table, bars(table, ["throughput", "picks_per_visit"]), runs=runs)


def _cut(instance: Instance, length_s: int, horizon_s: int) -> Instance:
    return with_settings(instance, period_s=float(length_s), periods=horizon_s // length_s)


def _model_file(study: Study[Instance, Plan], length_s: int, config: Config) -> Path | None:
    """The model for periods of this length. If it is trained, then on the first size."""
    if not config.samples:
        return config.model

    name = f"{length_s}s"
    uncut = training.training_instances(study, config.size[0], config.samples)
    instances = [_cut(instance, length_s, config.horizon_s) for instance in uncut]
    samples = training.collect(study, name, instances, config.samples)
    return training.fit(study, name, samples, config.regression).file
