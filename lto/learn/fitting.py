"""From samples to a model: settings by cross-validation, and scores on held-out instances."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Annotated, Any, NamedTuple

import numpy as np
import pandas as pd
from pydantic import BeforeValidator, Field, with_config
from sklearn.base import BaseEstimator, clone
from sklearn.linear_model import LinearRegression
from sklearn.metrics import mean_absolute_error, r2_score
from sklearn.model_selection import GridSearchCV, GroupKFold, GroupShuffleSplit

from lto.arrays import Flags, Floats, Ints, ints
from lto.errors import InputError
from lto.files.bundled import CONF
from lto.files.documents import STRICT, as_list, read_document, validate
from lto.keys import NonNegative, PositiveCount, Whole
from lto.learn.model import LARGEST_COEFFICIENT, Label, Model, Term
from lto.learn.promise import promise_of, within_instances
from lto.learn.regressors import HOLISTIC, HOLISTIC_SETTINGS, Regressor
from lto.learn.transforms import feature_columns, split_column

HELD_OUT_SHARE = 0.2
FEWEST_INSTANCES = 3
CONTRAST_WEIGHT = 2
ZEROS_PER_OTHER_ROW = 0.25

_ONE_OR_MORE = BeforeValidator(as_list)
_Correlation = Annotated[NonNegative, Field(le=1)]


@with_config(STRICT)
@dataclass(frozen=True)
class Grid:
    """The config group ``regression``.

    Attributes
    ----------
    gamma, max_features, max_correlation
        Settings of `HolisticRegressor`. Cross-validation tries every combination.
    label
        What the model should predict. None is the problem's own choice, which `with_label` sets.
    folds
        Into how many parts cross-validation cuts the instances.
    """

    gamma: Annotated[list[NonNegative], Field(min_length=1), _ONE_OR_MORE]
    max_features: Annotated[list[PositiveCount], Field(min_length=1), _ONE_OR_MORE]
    max_correlation: Annotated[list[_Correlation], Field(min_length=1), _ONE_OR_MORE]
    label: Label | None
    folds: Annotated[Whole, Field(ge=2)]

    def with_label(self, usual: Label) -> "Grid":
        """The same, with a problem's `usual` label unless one is set."""
        return replace(self, label=self.label or usual)


def grid_with(changes: dict[str, object]) -> Grid:
    """The keys of ``regression`` as they ship, with some `changes`."""
    defaults = read_document(CONF / "regression" / "grid.yaml")
    return validate(Grid, defaults | changes, "regression")


def unused_keys(grid: Grid, regressor: Regressor) -> list[str]:
    """A sentence for each key of ``regression`` that is set, but means nothing to a regressor."""
    if regressor.takes_grid:
        return []
    unused = HOLISTIC_SETTINGS if regressor.choices else (*HOLISTIC_SETTINGS, "folds")
    defaults = grid_with({})
    return [
        f"regression.{key} has no effect on the regressor {regressor.name}"
        for key in unused
        if getattr(grid, key) != getattr(defaults, key)
    ]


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


class _Design(NamedTuple):
    """The rows of a regression, by what they are for.

    Attributes
    ----------
    columns
        The names of their columns.
    final
        Those of all instances, which the model itself is fitted to.
    for_choosing
        Those of the instances that are not held out. The fit that is scored sees only these.
    seen, held_out
        The samples themselves, without contrasts, on either side of the split.
    """

    columns: list[str]
    final: _Rows
    for_choosing: _Rows
    seen: _Rows
    held_out: _Rows


def fit_model(
    samples: pd.DataFrame,
    problem: str,
    grid: Grid,
    seed: int,
    workers: int,
    *,
    regressor: Regressor = HOLISTIC,
    features: Sequence[str] | None = None,
) -> Model:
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
        The keys of ``regression``.
    seed
        Chooses the held-out instances.
    workers
        How many settings are tried at once.
    regressor
        What finds the coefficients.
    features
        Those that the model may use. None is all that the samples hold.
    """
    label = grid.label or "gain"
    regressor = regressor.for_label(label)
    design = _design(samples, features, label, regressor, seed)
    search = _choose_settings(design, regressor, grid, seed, workers)
    final = clone(search.best_estimator_).fit(design.final.X, design.final.y)

    training: dict[str, Any] = {
        "samples": len(samples),
        "instances": samples["instance"].nunique(dropna=False),
    }
    if features is not None:
        training["features"] = list(features)
    if not regressor.takes_grid:
        training["regressor"] = regressor.described(final)
    if not getattr(final, "converged_", True):
        training["converged"] = False
    training |= regressor.chosen_settings(search.best_params_)
    training["held_out"] = _held_out_scores(search.best_estimator_, design, regressor)
    terms = _terms(design.columns, final.coef_)
    return Model(problem=problem, terms=terms, label=label, training=training)


def held_out_predictions(
    model: Model, samples: pd.DataFrame, regressor: Regressor, seed: int
) -> pd.DataFrame:
    """What a model's scores are of: the ``real`` and ``predicted`` label of each held-out sample.

    The other arguments must be those that `fit_model` made the `model` from.
    """
    regressor = regressor.for_label(model.label)
    design = _design(samples, model.training.get("features"), model.label, regressor, seed)
    estimator = regressor.estimator_for(design.columns, seed, chosen=model.training)
    estimator.fit(design.for_choosing.X, design.for_choosing.y)
    predicted = estimator.predict(design.held_out.X)
    return pd.DataFrame({"real": design.held_out.y, "predicted": predicted})


def doubts_about(model: Model) -> list[str]:
    """A sentence for each sign that a fit has gone wrong."""
    doubts = []
    if not model.training.get("converged", True):
        doubts.append("the regressor did not converge; raise its max_iter, or its penalty")
    if not model.terms:
        doubts.append(
            "the model has no terms, so all neighbourhoods look alike to it; "
            "try a smaller penalty, other features or more samples"
        )
    return doubts


def _design(
    samples: pd.DataFrame,
    features: Sequence[str] | None,
    label: Label,
    regressor: Regressor,
    seed: int,
) -> _Design:
    columns = [
        column
        for column in feature_columns(list(samples.columns))
        if features is None or split_column(column).feature in features
    ]
    if label == "promise":
        rows = _promise_rows(samples, columns)
    else:
        rows = _with_contrasts(samples, columns, label)
    is_telling = np.ones(len(rows.y), bool)
    if regressor.follows_median:
        is_telling = _without_most_zeros(rows.y, np.random.default_rng(seed))
    splitter = GroupShuffleSplit(1, test_size=HELD_OUT_SHARE, random_state=seed % 2**32)
    seen, held_out = next(splitter.split(rows.X, rows.y, rows.instances))

    for_choosing = rows.only(seen[is_telling[seen]])
    if for_choosing.instance_count < 2:
        for_choosing = rows.only(seen)
    return _Design(
        columns=columns,
        final=rows.only(is_telling),
        for_choosing=for_choosing,
        # The samples stand before their contrasts.
        seen=rows.only(seen[seen < len(samples)]),
        held_out=rows.only(held_out[held_out < len(samples)]),
    )


def _choose_settings(
    design: _Design, regressor: Regressor, grid: Grid, seed: int, workers: int
) -> GridSearchCV:
    rows = design.for_choosing
    param_grid = regressor.param_grid()
    if regressor.takes_grid:
        param_grid = {setting: getattr(grid, setting) for setting in HOLISTIC_SETTINGS}
    search = GridSearchCV(
        regressor.estimator_for(design.columns, seed),
        param_grid=param_grid,
        scoring="neg_mean_absolute_error" if regressor.follows_median else "neg_mean_squared_error",
        cv=GroupKFold(min(grid.folds, rows.instance_count)),
        n_jobs=workers,
        error_score="raise",
    )
    return search.fit(rows.X, rows.y, groups=rows.instances)


def _held_out_scores(
    fitted: BaseEstimator, design: _Design, regressor: Regressor
) -> dict[str, float]:
    """With those of ordinary least squares on every column, for comparison."""
    by_prefix = {"": fitted}
    if regressor.is_holistic:
        by_prefix["holistic_"] = fitted
    by_prefix["ols_"] = LinearRegression().fit(design.seen.X, design.seen.y)

    scores = {}
    for prefix, estimator in by_prefix.items():
        predicted = estimator.predict(design.held_out.X)
        if len(predicted) > 1:
            scores[f"{prefix}r2"] = r2_score(design.held_out.y, predicted)
        scores[f"{prefix}mae"] = mean_absolute_error(design.held_out.y, predicted)
    return {name: round(float(score), 4) for name, score in scores.items()}


def _terms(columns: list[str], coefficients: Floats) -> dict[str, Term]:
    terms: dict[str, Term] = {}
    for column, coefficient in zip(columns, coefficients, strict=True):
        if not abs(coefficient) <= LARGEST_COEFFICIENT:
            raise InputError(f"the fit diverged: {column} got the coefficient {coefficient:.3g}")
        if coefficient:
            feature, transform = split_column(column)
            assert feature not in terms, "every regressor uses one transform of a feature"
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


def _promise_rows(samples: pd.DataFrame, columns: list[str]) -> _Rows:
    """The samples teach what an anchor adds, and their contrasts what the elements do.

    Among samples, elements would also be credited with the anchors that they are found at.
    """
    X = samples[columns].to_numpy(float)
    instances = _instance_numbers(samples)
    y = promise_of(samples["gain"].to_numpy(float), instances)

    second = np.flatnonzero(samples["alternative"])
    contrasts = X[second] - X[second - 1]
    of_anchors = np.zeros_like(X)
    for column in np.flatnonzero(~contrasts.any(axis=0)):
        of_anchors[:, column] = within_instances(X[:, column], instances)
    return _Rows(
        X=np.vstack((of_anchors, contrasts)),
        y=np.append(within_instances(y, instances), y[second] - y[second - 1]),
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
