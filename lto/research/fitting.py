"""`lto.fit`: a model from samples."""

import warnings
from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass
from os import PathLike
from pathlib import Path
from typing import NamedTuple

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
from lto.learn.samples import (
    check_column_names,
    checked_samples,
    joined,
    read_shards,
    without_partial_features,
)
from lto.learn.transforms import features_in
from lto.problems import SHIPPED, load_problem
from lto.runtime.workers import worker_options
from lto.words import counted


class Usable(NamedTuple):
    """Samples with the features that all of them have, and `cautions` about the others."""

    table: pd.DataFrame
    cautions: list[str]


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
        before it. If some are of an earlier version, and lack later features, the fit uses the
        features that all have, and warns of that.
    problem
        Their problem's name. By default it is the one that they name in ``attrs``, or else the
        shipped problem whose features they have.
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

    table, cautions = _usable(samples, options.problem)
    problem = table.attrs["problem"]
    for sentence in cautions:
        warnings.warn(sentence, stacklevel=2)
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


def samples_in(folders: Iterable[Path], problem: str | None = None) -> Usable:
    """As `read_samples`, but shards of an earlier version may lack later features."""
    shards = read_shards(folders, problem)
    problem = next(iter(shards.values())).attrs["problem"]
    table = joined(shards, optional=load_problem(str(problem)).features)
    every_column = (column for shard in shards.values() for column in shard.columns)
    return Usable(table, _cautions(every_column, table))


def _usable(samples: object, problem: str | None) -> Usable:
    if isinstance(samples, str | PathLike):
        return samples_in([Path(samples)], problem)
    if not isinstance(samples, pd.DataFrame):
        raise InputError(f"samples: expected a DataFrame or a folder (got {samples!r:.60})")

    check_column_names(samples)
    problem = _problem_of(samples, problem)
    table = checked_samples(without_partial_features(samples, load_problem(problem).features))
    table.attrs = {"problem": problem}
    cautions = _cautions(samples.columns, table)
    if parted := samples["alternative"].sum() - table["alternative"].sum():
        cautions.append(
            f"{parted:,} of the alternatives don't follow the sample that they belong to, so they "
            "count as samples by themselves"
        )
    return Usable(table, cautions)


def _cautions(every_column: Iterable[str], table: pd.DataFrame) -> list[str]:
    shared = features_in(table.columns)
    left_out = [feature for feature in features_in(every_column) if feature not in shared]
    if not left_out:
        return []
    return [
        f"some samples lack {counted(len(left_out), 'feature')} ({', '.join(left_out)}), as those "
        f"of an earlier version do, so the fit has only the {len(shared)} that all samples have"
    ]


def _problem_of(samples: pd.DataFrame, given: str | None) -> str:
    """Some operations of pandas lose a table's ``attrs``. Its features then tell the problem."""
    named = samples.attrs.get("problem")
    if named and given and named != given:
        raise InputError(f"these samples are for {named!r}, not {given!r}")
    if given or named:
        return str(given or named)

    held = set(features_in(samples.columns))
    shares = {name: _share_among(held, load_problem(name).features) for name in SHIPPED}
    # Samples of an earlier version lack the later features.
    fitting = [name for name in SHIPPED if shares[name] == max(shares.values()) > 0.5]
    if len(fitting) != 1:
        raise InputError("the samples don't tell their problem; name it, as in problem='pods'")
    return fitting[0]


def _share_among(held: set[str], features: Collection[str]) -> float:
    return len(held.intersection(features)) / len(features)
