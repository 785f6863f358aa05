"""From samples to a model: settings by cross-validation, and scores on held-out instances."""

from dataclasses import dataclass
from typing import Annotated

import numpy as np
import pandas as pd
from pydantic import Field, with_config
from sklearn.base import clone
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
    """The settings of `HolisticRegressor` to choose among, and what it should predict."""

    gamma: Annotated[list[NonNegative], Field(min_length=1)]
    max_features: Annotated[list[PositiveCount], Field(min_length=1)]
    max_correlation: Annotated[list[Annotated[NonNegative, Field(le=1)]], Field(min_length=1)]
    label: Label
    folds: Annotated[Whole, Field(ge=2)]


def fit_model(samples: pd.DataFrame, problem: str, grid: Grid, seed: int, workers: int) -> Model:
    """Scores come from instances that neither the choice of settings nor their fit has seen.

    The model itself is then fitted to every sample.
    """
    columns = feature_columns(list(samples.columns))
    X, y, groups = _with_contrasts(samples, columns, grid.label)
    splitter = GroupShuffleSplit(1, test_size=HELD_OUT_SHARE, random_state=seed % 2**32)
    every_seen, unseen = next(splitter.split(X, y, groups))
    telling = _without_most_zeros(y, np.random.default_rng(seed))
    seen = every_seen[telling[every_seen]]
    if len(set(groups[seen])) < 2:
        seen = every_seen
    search = GridSearchCV(
        HolisticRegressor(groups=[split_column(column)[0] for column in columns]),
        {name: getattr(grid, name) for name in ("gamma", "max_features", "max_correlation")},
        scoring="neg_mean_absolute_error",
        cv=GroupKFold(min(grid.folds, len(set(groups[seen])))),
        n_jobs=workers,
        error_score="raise",
    ).fit(X[seen], y[seen], groups=groups[seen])
    seen, unseen = every_seen[every_seen < len(samples)], unseen[unseen < len(samples)]
    rivals = {"holistic": search.best_estimator_, "ols": LinearRegression().fit(X[seen], y[seen])}
    scores = {
        f"{name}_{metric}": round(float(score(y[unseen], rival.predict(X[unseen]))), 4)
        for name, rival in rivals.items()
        for metric, score in (("r2", r2_score), ("mae", mean_absolute_error))
        if metric == "mae" or len(unseen) > 1
    }
    coefficients = clone(search.best_estimator_).fit(X[telling], y[telling]).coef_
    terms = {
        feature: Term(transform, float(f"{coefficient:.6g}"))
        for (feature, transform), coefficient in zip(
            map(split_column, columns), coefficients, strict=True
        )
        if coefficient
    }
    training = {"samples": len(samples), "instances": len(set(groups)), **search.best_params_}
    return Model(problem, terms, grid.label, {**training, "held_out": scores})


def _with_contrasts(
    samples: pd.DataFrame, columns: list[str], label: Label
) -> tuple[Floats, Floats, Ints]:
    """The samples, and then each alternative less the sample before it.

    Ties are left out. Late in a search most pairs tie, and their median would hide every effect.
    """
    rows, groups = samples[[*columns, label]].to_numpy(float), _instance_groups(samples)
    second = np.flatnonzero(samples["alternative"])
    second = second[~np.isclose(rows[second, -1], rows[second - 1, -1])]
    rows = np.vstack((rows, CONTRAST_WEIGHT * (rows[second] - rows[second - 1])))
    return rows[:, :-1], rows[:, -1], np.append(groups, groups[second])


def _without_most_zeros(labels: Floats, rng: np.random.Generator) -> Flags:
    """Where most rows gain nothing, the least absolute error is that of predicting nothing."""
    is_zero = labels == 0
    if not 0.5 < is_zero.mean() < 1:
        return np.ones(len(labels), bool)
    chance = ZEROS_PER_OTHER_ROW * (~is_zero).sum() / is_zero.sum()
    return np.asarray(~is_zero | (rng.random(len(labels)) < chance))


def _instance_groups(samples: pd.DataFrame) -> Ints:
    groups, names = pd.factorize(samples["instance"], use_na_sentinel=False)
    if len(names) < FEWEST_INSTANCES:
        raise InputError(
            f"cross-validation by instance needs samples from {FEWEST_INSTANCES} instances or "
            f"more, and these come from {len(names)}"
        )
    return ints(groups)
