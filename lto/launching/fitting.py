"""Fitting a model on the workers and presenting it, for ``lto fit`` and ``lto train``."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path

import pandas as pd

from lto.launching.model_plots import coefficients_plot, predictions_plot, publish_plots
from lto.launching.parallel import ParallelConfig, worker_pool
from lto.launching.terminal import show_table, show_text
from lto.learn.fitting import Grid, doubts_about, fit_model, held_out_predictions, unused_keys
from lto.learn.model import Model
from lto.learn.regressors import Regressor, regressor_of
from lto.learn.transforms import column_name
from lto.notes import note
from lto.tracking.client import Record

COEFFICIENTS = "coefficients.png"
PREDICTIONS = "predictions.png"


@dataclass(frozen=True, kw_only=True)
class Fitter:
    """A command's keys that say how to fit, but for the features, which depend on the samples."""

    problem: str
    regressor: Regressor
    grid: Grid
    seed: int
    parallel: ParallelConfig
    workers: int | None

    def fit(self, samples: pd.DataFrame, features: Sequence[str] | None) -> Model:
        """Fit a model as `fit_model` does, with its cross-validation spread over the workers."""
        note(f"Fitting {len(samples):,} samples.")
        with worker_pool(self.parallel, self.workers) as at_once:
            model = fit_model(
                samples,
                self.problem,
                self.grid,
                self.seed,
                at_once,
                regressor=self.regressor,
                features=features,
            )
        for sentence in doubts_about(model):
            note(f"Warning: {sentence}.")
        return model

    def present(self, model: Model, samples: pd.DataFrame, file: Path, record: Record) -> None:
        """Print a model that was fitted to these `samples`, and plot it beside its `file`."""
        terms = _terms_with_effects(model, samples)
        # Adding zero turns -0 into 0.
        rounded = terms.assign(effect=terms["effect"].round(3) + 0.0)
        show_table(list(terms.columns), rounded.itertuples(index=False))
        _show_scores(model)

        predictions = held_out_predictions(model, samples, self.regressor, self.seed)
        plots = {
            COEFFICIENTS: coefficients_plot(terms, model.label, title=str(file)),
            PREDICTIONS: predictions_plot(predictions, model, title=str(file)),
        }
        *others, last = [file, *publish_plots(plots, file.parent, record)]
        print(f"Wrote {', '.join(map(str, others))} and {last}." if others else f"Wrote {last}.")


def checked_regressor(keys: Mapping[str, object], grid: Grid) -> Regressor:
    """The regressor that these `keys` describe, with a warning for what it ignores of `grid`."""
    regressor = regressor_of(keys)
    for sentence in unused_keys(grid, regressor):
        note(f"Warning: {sentence}.")
    return regressor


def model_metrics(model: Model) -> dict[str, float]:
    """What a run records of a model: its scores on held-out instances, and its size."""
    scores = {f"held_out_{name}": score for name, score in model.scores.items()}
    return {**scores, "features": len(model.terms)}


def model_results(model: Model) -> dict[str, object]:
    """What a multirun's table shows of a model."""
    return {
        "held_out_r2": model.scores.get("r2"),
        "held_out_mae": model.scores["mae"],
        "terms": len(model.terms),
    }


def _terms_with_effects(model: Model, samples: pd.DataFrame) -> pd.DataFrame:
    """A term's *effect* is what one standard deviation of its total adds to the prediction.

    A promise only ranks the neighbourhoods of one instance, so its deviations are within those.
    """
    totals = samples[[column_name(name, term.transform) for name, term in model.terms.items()]]
    if model.label == "promise" and model.terms:
        totals = totals - totals.groupby(samples["instance"], dropna=False).transform("mean")
    terms = model.to_frame()
    return terms.assign(effect=terms["coefficient"].to_numpy(float) * totals.std().to_numpy(float))


def _show_scores(model: Model) -> None:
    regressor, _, _ = model.training.get("regressor", "holistic regression").partition("(")
    by_prefix = {"": regressor, "ols_": "ordinary least squares, all transforms"}
    scores = model.scores
    rows = [
        (name, scores.get(f"{prefix}r2", ""), scores[f"{prefix}mae"])
        for prefix, name in by_prefix.items()
    ]
    show_table(("on held-out instances", "R²", "MAE"), rows)
    if model.label == "promise":
        show_text(
            "These score how the anchors' terms predict a repair's promise, less its instance's "
            "mean. Most of that is chance, so even a good model has a small R²."
        )
