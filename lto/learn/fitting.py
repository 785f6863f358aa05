"""From samples to a model: settings by cross-validation, and scores on held-out instances."""

from dataclasses import dataclass
from typing import Annotated, NamedTuple

import numpy as np
import pandas as pd
from pydantic import Field, with_config
from sklearn.base import RegressorMixin, clone
from sklearn.linear_model import LinearRegression
from sklearn.metrics import mean_absolute_error, r2_score
from sklearn.model_selection import GridSearchCV, GroupKFold, GroupShuffleSplit

from lto.arrays import Flags, Floats, Ints, ints
from lto.errors import InputError
from lto.files.documents import STRICT
from lto.keys import NonNegative, PositiveCount, Whole
from lto.learn.holistic import HolisticRegressor
from lto.learn.model import Label, Model, Term
from lto.learn.transforms import feature_columns, split_column

HELD_OUT_SHARE = 0.2
FEWEST_INSTANCES = 3
CONTRAST_WEIGHT = 2
ZEROS_PER_OTHER_ROW = 0.25


@with_config(STRICT)
@dataclass(frozen=True)
class Grid:
    """The config group ``regression``.

    Attributes
    ----------
    gamma, max_features, max_correlation
        Settings of `HolisticRegressor`. Cross-validation tries every combination.
    label
        What the model should predict.
    folds
        Into how many parts cross-validation cuts the instances.
    """

    gamma: Annotated[list[NonNegative], Field(min_length=1)]
    max_features: Annotated[list[PositiveCount], Field(min_length=1)]
    max_correlation: Annotated[list[Annotated[NonNegative, Field(le=1)]], Field(min_length=1)]
    label: Label
    folds: Annotated[Whole, Field(ge=2)]


class _Rows(NamedTuple):
    """By row of the regression: its columns, its label, and the number of its instance."""

    X: Floats
    y: Floats
    instances: Ints

    def only(self, rows: Ints | Flags) -> "_Rows":
        return _Rows(X=self.X[rows], y=self.y[rows], instances=self.instances[rows])

    @property
    def instance_count(self) -> int:
        return len(set(self.instances))


def fit_model(samples: pd.DataFrame, problem: str, grid: Grid, seed: int, workers: int) -> Model:
    """Fit a model, and score it on instances that it has not seen.

    Some instances are held out while the settings are chosen and scored. The model itself is then
    fitted to all of them.

    Parameters
    ----------
    samples
        As `lto.learn.samples.read_samples` returns them.
    problem
        The name of the problem that they come from.
    grid
        The settings to choose among.
    seed
        Chooses the held-out instances.
    workers
        How many settings are tried at once.
    """
    columns = feature_columns(list(samples.columns))
    rows = _with_contrasts(samples, columns, grid.label)
    is_telling = _without_most_zeros(rows.y, np.random.default_rng(seed))
    splitter = GroupShuffleSplit(1, test_size=HELD_OUT_SHARE, random_state=seed % 2**32)
    seen, held_out = next(splitter.split(rows.X, rows.y, rows.instances))

    for_choosing = rows.only(seen[is_telling[seen]])
    if for_choosing.instance_count < 2:
        for_choosing = rows.only(seen)
    search = _choose_settings(for_choosing, columns, grid, workers)

    # The scores are of the samples themselves, which stand before their contrasts.
    scores = _held_out_scores(
        search.best_estimator_,
        seen=rows.only(seen[seen < len(samples)]),
        held_out=rows.only(held_out[held_out < len(samples)]),
    )
    telling = rows.only(is_telling)
    regressor = clone(search.best_estimator_).fit(telling.X, telling.y)
    return Model(
        problem=problem,
        terms=_terms(columns, regressor.coef_),
        label=grid.label,
        training={
            "samples": len(samples),
            "instances": rows.instance_count,
            **search.best_params_,
            "held_out": scores,
        },
    )


def _choose_settings(rows: _Rows, columns: list[str], grid: Grid, workers: int) -> GridSearchCV:
    features = [split_column(column).feature for column in columns]
    search = GridSearchCV(
        HolisticRegressor(groups=features),
        param_grid={
            "gamma": grid.gamma,
            "max_features": grid.max_features,
            "max_correlation": grid.max_correlation,
        },
        scoring="neg_mean_absolute_error",
        cv=GroupKFold(min(grid.folds, rows.instance_count)),
        n_jobs=workers,
        error_score="raise",
    )
    return search.fit(rows.X, rows.y, groups=rows.instances)


def _held_out_scores(holistic: RegressorMixin, seen: _Rows, held_out: _Rows) -> dict[str, float]:
    """With those of ordinary least squares on every column, for comparison."""
    regressors = {"holistic": holistic, "ols": LinearRegression().fit(seen.X, seen.y)}
    scores = {}
    for name, regressor in regressors.items():
        predicted = regressor.predict(held_out.X)
        if len(predicted) > 1:
            scores[f"{name}_r2"] = r2_score(held_out.y, predicted)
        scores[f"{name}_mae"] = mean_absolute_error(held_out.y, predicted)
    return {name: round(float(score), 4) for name, score in scores.items()}


def _terms(columns: list[str], coefficients: Floats) -> dict[str, Term]:
    terms = {}
    for column, coefficient in zip(columns, coefficients, strict=True):
        if coefficient:
            feature, transform = split_column(column)
            terms[feature] = Term(transform, coefficient=float(f"{coefficient:.6g}"))
    return terms


def _with_contrasts(samples: pd.DataFrame, columns: list[str], label: Label) -> _Rows:
    """The samples, and then their *contrasts*: each alternative less the sample before it.

    The two share their anchor, so a contrast shows what the elements alone did. Ties are left out.
    Late in a search most pairs tie, and their median would hide every effect.
    """
    X = samples[columns].to_numpy(float)
    y = samples[label].to_numpy(float)
    instances = _instance_numbers(samples)

    alternatives = np.flatnonzero(samples["alternative"])
    second = alternatives[~np.isclose(y[alternatives], y[alternatives - 1])]
    first = second - 1
    return _Rows(
        X=np.vstack((X, CONTRAST_WEIGHT * (X[second] - X[first]))),
        y=np.append(y, CONTRAST_WEIGHT * (y[second] - y[first])),
        instances=np.append(instances, instances[second]),
    )


def _without_most_zeros(labels: Floats, rng: np.random.Generator) -> Flags:
    """Where most rows gain nothing, the least absolute error is that of predicting nothing."""
    is_zero = labels == 0
    if not 0.5 < is_zero.mean() < 1:
        return np.ones(len(labels), bool)
    chance = ZEROS_PER_OTHER_ROW * (~is_zero).sum() / is_zero.sum()
    return np.asarray(~is_zero | (rng.random(len(labels)) < chance))


def _instance_numbers(samples: pd.DataFrame) -> Ints:
    numbers, names = pd.factorize(samples["instance"], use_na_sentinel=False)
    if len(names) < FEWEST_INSTANCES:
        raise InputError(
            f"cross-validation by instance needs samples from {FEWEST_INSTANCES} instances or "
            f"more, and these come from {len(names)}"
        )
    return ints(numbers)
