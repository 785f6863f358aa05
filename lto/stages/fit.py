"""``lto fit``"""

from dataclasses import dataclass
from pathlib import Path

from pydantic import with_config

from lto.errors import InputError
from lto.files.documents import STRICT, read_document
from lto.files.output.atomic import check_own_file
from lto.keys import Count, PositiveCount
from lto.launching.parallel import ParallelConfig, worker_pool
from lto.launching.sources import ProblemConfig
from lto.launching.terminal import note, show_table
from lto.learn.fitting import Grid, fit_model
from lto.learn.model import Model, write_model
from lto.learn.samples import read_samples
from lto.tracking.client import tracked
from lto.tracking.models import FOLDER_IN_RUN
from lto.tracking.repeating import store_command


@with_config(STRICT)
@dataclass(frozen=True)
class Config:
    problem: ProblemConfig
    parallel: ParallelConfig
    regression: Grid
    data: Path
    seed: Count
    workers: PositiveCount | None
    out: Path
    track: bool


def run(config: Config) -> None:
    check_model_file(config.out)
    samples = read_samples([config.data], config.problem.name)
    with tracked("fit", str(config.out), config) as record:
        record.files(config.data.rglob("*.parquet"), config.data, "samples")
        store_command(record, "fit", config, data="samples", out="again/model.json")
        note(f"Fitting {len(samples):,} samples.")
        with worker_pool(config.parallel, config.workers) as workers:
            model = fit_model(samples, config.problem.name, config.regression, config.seed, workers)
        write_model(model, config.out)
        record.metrics(scores(model))
        record.file(config.out, FOLDER_IN_RUN)
    show(model)
    print(f"Wrote {config.out}.")


def check_model_file(path: Path) -> None:
    """Only a model may be replaced by a model."""
    if path.suffix != ".json":
        raise InputError(f"{path}: a model is a file whose name ends in .json")
    check_own_file(path, lambda file: "terms" in read_document(file), "a model")


def scores(model: Model) -> dict[str, float]:
    held_out = {f"held_out_{name}": score for name, score in model.training["held_out"].items()}
    return {**held_out, "features": len(model.terms)}


def show(model: Model) -> None:
    terms = ((name, term.transform, term.coefficient) for name, term in model.terms.items())
    show_table(("feature", "transform", "coefficient"), terms)
    errors = model.training["held_out"]
    rivals = {"holistic": "holistic regression", "ols": "ordinary least squares"}
    rows = (
        (name, errors.get(f"{key}_r2", ""), errors[f"{key}_mae"]) for key, name in rivals.items()
    )
    show_table(("on held-out instances", "R²", "MAE"), rows)
