"""`lto.fit`: a model from samples."""

import warnings
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from os import PathLike
from pathlib import Path

import pandas as pd
from joblib import cpu_count, parallel_config
from pydantic import with_config

from lto.errors import InputError, NoEffectWarning
from lto.files.documents import STRICT, Names, validate
from lto.keys import Count, PositiveCount
from lto.learn.feature_choice import ALL, FeatureChoice
from lto.learn.fitting import doubts_about, fit_model, grid_with, unused_keys
from lto.learn.model import Model
from lto.learn.regressors import regressor_of
from lto.learn.samples import checked_samples, read_samples
from lto.learn.transforms import features_in
from lto.problems import SHIPPED, load_problem
from lto.runtime.workers import worker_options


@with_config(STRICT)
@dataclass(frozen=True)
class _Options:
    problem: str | None
    features: Names
    regression: dict[str, object] | None
    seed: Count
    workers: PositiveCount | None


def fit(
    samples: pd.DataFrame | str | PathLike[str],
    *,
    problem: str | None = None,
    features: str | Sequence[str] = ALL,
    regressor: object = "holistic",
    regression: Mapping[str, object] | None = None,
    seed: int = 0,
    workers: int | None = None,
) -> Model:
    """Fit a model that predicts a repair's gain, and score it on held-out instances.

    Parameters
    ----------
    samples
        From `collect`, or a folder that ``lto collect`` or ``lto train`` wrote. They must come
        from three instances or more. You may filter or join such tables, but keep the rows in
        their sequence: the fit also learns from how each ``alternative`` differs from the row
        before it.
    problem
        Their problem's name. By default it is the one that they name in ``attrs``, or else the
        one that ships with their features.
    features
        The features that the model may use, and sets of them: ``"all"``, ``"anchor"``,
        ``"elements"`` and, for pods, ``"paper"``. An unknown name gets the list.
    regressor
        ``"holistic"``, ``"lasso"`` or ``"ols"``, or a linear regressor of scikit-learn's, such as
        ``Ridge(alpha=2)``. A copy of that is fitted without an intercept, to one transform of each
        feature, on scaled columns. To choose among settings by cross-validation, give its keys:
        ``{"_target_": "sklearn.linear_model.Ridge", "alpha": [1, 10]}``.
    regression
        Any of ``label`` (``"gain"``, ``"promise"`` or ``"value"``) and ``folds``. For
        ``"holistic"``, also ``gamma``, ``max_features`` and ``max_correlation``, each as one
        value or a list.
    seed
        Chooses the held-out instances.
    workers
        How many fits run at once. By default, one for each core.

    Returns
    -------
    Model
        For ``solve(model=...)`` or `write_model`. Its ``to_frame()`` is a table of its terms, its
        ``scores`` are ``r2`` and ``mae``, and ``predict(samples)`` gives its predictions.

    Raises
    ------
    InputError
        If the samples or an option are wrong.

    Examples
    --------
    >>> import lto
    >>> samples = lto.collect(samples=24, size="small-tight")  # doctest: +SKIP
    >>> model = lto.fit(samples, features=["idle", "visits"], regressor="ols")  # doctest: +SKIP
    >>> list(model.to_frame()["feature"])  # doctest: +SKIP
    ['idle', 'visits']
    """
    given = {
        "problem": problem,
        "features": features,
        "regression": regression,
        "seed": seed,
        "workers": workers,
    }
    options = validate(_Options, given)
    grid = grid_with(options.regression or {})
    chosen_regressor = regressor_of(regressor)
    for sentence in unused_keys(grid, chosen_regressor):
        warnings.warn(sentence, NoEffectWarning, stacklevel=2)

    table = _table_of(samples, options.problem)
    problem = _problem_of(table, options.problem)
    with parallel_config("loky", **worker_options()):
        model = fit_model(
            table,
            problem,
            grid.with_label(load_problem(problem).label),
            options.seed,
            options.workers or cpu_count(),
            regressor=chosen_regressor,
            features=features_to_fit(options.features, table, problem),
        )
    for sentence in doubts_about(model):
        warnings.warn(sentence, stacklevel=2)
    return model


def features_to_fit(names: Sequence[str], samples: pd.DataFrame, problem: str) -> list[str] | None:
    """What the `names` of features and sets stand for in these samples. None is all they hold."""
    its = load_problem(problem)
    known = [*its.features, *features_in(samples.columns)]
    return FeatureChoice(names, known, its.feature_sets).among(samples)


def _table_of(samples: object, problem: str | None) -> pd.DataFrame:
    if isinstance(samples, str | PathLike):
        return read_samples([Path(samples)], problem)
    if not isinstance(samples, pd.DataFrame):
        raise InputError(f"samples: expected a DataFrame or a folder (got {samples!r:.60})")

    table = checked_samples(samples)
    if parted := samples["alternative"].sum() - table["alternative"].sum():
        warnings.warn(
            f"{parted:,} of the alternatives don't follow the sample that they belong to, so they "
            "count as samples by themselves",
            stacklevel=3,
        )
    return table


def _problem_of(samples: pd.DataFrame, given: str | None) -> str:
    """Some operations of pandas lose a table's ``attrs``. Its features then tell the problem."""
    named = samples.attrs.get("problem")
    if named and given and named != given:
        raise InputError(f"these samples are for {named!r}, not {given!r}")
    if given or named:
        return str(given or named)

    held = set(features_in(samples.columns))
    fitting = [name for name in SHIPPED if held >= set(load_problem(name).features)]
    if len(fitting) != 1:
        raise InputError("the samples don't tell their problem; name it, as in problem='pods'")
    return fitting[0]
