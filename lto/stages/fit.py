"""``lto fit``"""

from dataclasses import dataclass
from pathlib import Path

from pydantic import with_config

from lto.errors import InputError
from lto.files.atomic import check_own_file
from lto.files.documents import STRICT, Count, PositiveCount, read_document
from lto.learn.fitting import Grid, fit_model
from lto.learn.model import Model, write_model
from lto.learn.samples import read_samples
from lto.stages.parallel import ParallelConfig, worker_pool
from lto.stages.sources import ProblemConfig
from lto.stages.terminal import note, show_table
from lto.stages.tracking import Record, tracked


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
        note(f"Fitting {len(samples):,} samples.")
        with worker_pool(config.parallel, config.workers) as workers:
            model = fit_model(samples, config.problem.name, config.regression, config.seed, workers)
        save(model, config.out, record)
    show(model)
    print(f"Wrote {config.out}.")


def check_model_file(path: Path) -> None:
    """Only a model may be replaced by a model."""
    if path.suffix != ".json":
        raise InputError(f"{path}: a model is a file whose name ends in .json")
    check_own_file(path, lambda file: "terms" in read_document(file), "a model")


def save(model: Model, path: Path, record: Record, step: int = 0) -> None:
    write_model(model, path)
    scores = {f"held_out_{name}": score for name, score in model.training["held_out"].items()}
    record.metrics({**scores, "features": len(model.terms)}, step)
    record.file(path, "model")


def show(model: Model) -> None:
    terms = ((name, term.transform, term.coefficient) for name, term in model.terms.items())
    show_table(("feature", "transform", "coefficient"), terms)
    scores = model.training["held_out"]
    rivals = {"holistic": "holistic regression", "ols": "ordinary least squares"}
    rows = (
        (name, scores.get(f"{key}_r2", ""), scores[f"{key}_mae"]) for key, name in rivals.items()
    )
    show_table(("on held-out instances", "R²", "MAE"), rows)
