"""``lto fit``: fit a model to collected samples."""

from dataclasses import dataclass, replace
from pathlib import Path

from pydantic import with_config

from lto.files.documents import STRICT, Names
from lto.keys import Count, PositiveCount
from lto.launching.fitting import Fitter, checked_regressor, model_metrics, model_results
from lto.launching.parallel import ParallelConfig
from lto.launching.stage import Finished
from lto.learn.fitting import Grid
from lto.learn.model import check_model_file, write_model
from lto.notes import note
from lto.problems import load_problem
from lto.research.fitting import features_to_fit, samples_in
from lto.tracking.client import tracked
from lto.tracking.datasets import log_samples
from lto.tracking.repeating import REPEATED_OUT, store_command, store_made_model


@with_config(STRICT)
@dataclass(frozen=True)
class OptionalProblem:
    """The config group ``problem``, of which a fit needs only the name. None is the samples'."""

    name: str | None
    training_sizes: Names | None
    evaluation_methods: Names | None
    evaluation_sizes: Names | None
    training_samples: PositiveCount | None = None


@with_config(STRICT)
@dataclass(frozen=True)
class Config:
    """The keys that ``conf/fit.yaml`` describes."""

    problem: OptionalProblem
    parallel: ParallelConfig
    regression: Grid
    regressor: dict[str, object]
    data: Path
    features: Names
    seed: Count
    workers: PositiveCount | None
    out: Path
    track: bool


def run(config: Config) -> Finished:
    """Fit a model to every shard in ``data``, and write it to ``out``. Its figure is its R²."""
    check_model_file(config.out)
    regressor = checked_regressor(config.regressor, config.regression)
    samples, cautions = samples_in([config.data], config.problem.name)
    problem = samples.attrs["problem"]
    # The run records what the defaults came to.
    config = replace(
        config,
        problem=replace(config.problem, name=problem),
        regression=config.regression.with_label(load_problem(problem).label),
    )
    features = features_to_fit(config.features, samples, problem)
    fitter = Fitter(
        problem=problem,
        regressor=regressor,
        grid=config.regression,
        seed=config.seed,
        parallel=config.parallel,
        workers=config.workers,
    )
    for sentence in cautions:
        note(f"Warning: {sentence}.")

    with tracked("fit", str(config.out), config) as record:
        record.files(config.data.rglob("*.parquet"), config.data, "samples")
        log_samples(record, config.data, "training")
        store_command(record, "fit", config, data="samples", out=f"{REPEATED_OUT}/model.json")

        model = fitter.fit(samples, features)
        write_model(model, config.out)
        store_made_model(record, model, config.out, model_metrics(model))
        fitter.present(model, samples, config.out, record)

    return Finished(figure=model.scores.get("r2"), results=model_results(model))
