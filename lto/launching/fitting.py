"""Fitting a model on the workers and presenting it, for ``lto fit`` and ``lto train``."""

from pathlib import Path

import pandas as pd

from lto.errors import InputError
from lto.files.documents import read_document
from lto.files.output.atomic import check_own_file
from lto.launching.parallel import ParallelConfig, worker_pool
from lto.launching.terminal import show_table
from lto.learn.fitting import Grid, fit_model
from lto.learn.model import Model
from lto.notes import note

# By the prefix of its scores: the regression that makes our model, and a plain one to compare.
_REGRESSIONS = {"holistic": "holistic regression", "ols": "ordinary least squares"}


def check_model_file(path: Path) -> None:
    """Refuse now a `path` that no model can be written to. Only a model may be replaced."""
    if path.suffix != ".json":
        raise InputError(f"{path}: a model is a file whose name ends in .json")
    check_own_file(path, lambda file: "terms" in read_document(file), "a model")


def fit_on_workers(
    samples: pd.DataFrame,
    *,
    problem: str,
    grid: Grid,
    seed: int,
    parallel: ParallelConfig,
    workers: int | None,
) -> Model:
    """Fit a model as `fit_model` does, with its cross-validation spread over a `worker_pool`."""
    note(f"Fitting {len(samples):,} samples.")
    with worker_pool(parallel, workers) as at_once:
        return fit_model(samples, problem, grid, seed, at_once)


def model_metrics(model: Model) -> dict[str, float]:
    """What a run records of a model: its scores on held-out instances, and its size."""
    scores = {f"held_out_{name}": score for name, score in model.training["held_out"].items()}
    return {**scores, "features": len(model.terms)}


def show_model(model: Model) -> None:
    """Print a model's terms, and its scores on held-out instances."""
    terms = [(feature, term.transform, term.coefficient) for feature, term in model.terms.items()]
    show_table(("feature", "transform", "coefficient"), terms)

    scores = model.training["held_out"]
    rows = [
        (name, scores.get(f"{prefix}_r2", ""), scores[f"{prefix}_mae"])
        for prefix, name in _REGRESSIONS.items()
    ]
    show_table(("on held-out instances", "R²", "MAE"), rows)
