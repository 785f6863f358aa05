"""The config group ``regressor``: what finds a model's coefficients."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from inspect import signature
from pkgutil import resolve_name
from typing import Any

import numpy as np
from sklearn.base import BaseEstimator, RegressorMixin, clone
from sklearn.linear_model import HuberRegressor, QuantileRegressor, TheilSenRegressor
from sklearn.model_selection import ParameterGrid
from sklearn.svm import SVR, LinearSVR, NuSVR

from lto.errors import InputError, unknown
from lto.files.bundled import CONF
from lto.files.documents import read_document
from lto.learn.holistic import HolisticRegressor
from lto.learn.model import Label
from lto.learn.one_transform import OneTransformEach
from lto.learn.transforms import column_name, split_column

# The keys of ``regression`` that are parameters of holistic regression.
HOLISTIC_SETTINGS = ("gamma", "max_features", "max_correlation")

_TARGET = "_target_"
# How scikit-learn names the parameters of the estimator inside `OneTransformEach`.
_INNER = "estimator__"
# Their loss is about the absolute error, so they follow the median label and not the mean.
_ROBUST = (
    HolisticRegressor,
    HuberRegressor,
    LinearSVR,
    NuSVR,
    QuantileRegressor,
    SVR,
    TheilSenRegressor,
)
_TRIAL_ROWS = 60
_TRIAL_COLUMNS = 30


@dataclass(frozen=True)
class Regressor:
    """An estimator, and the settings of it to choose among. `regressor_of` makes one.

    Attributes
    ----------
    estimator
        It is never fitted itself.
    choices
        By the name of a parameter: the values that cross-validation tries.
    takes_grid
        Whether the choices are the `HOLISTIC_SETTINGS` of ``regression`` instead.
    """

    estimator: BaseEstimator
    choices: dict[str, list[object]] = field(default_factory=dict)
    takes_grid: bool = False

    @property
    def name(self) -> str:
        """That of the estimator's class."""
        return type(self.estimator).__name__

    @property
    def is_holistic(self) -> bool:
        """Whether it chooses a transform for each feature by itself."""
        return isinstance(self.estimator, HolisticRegressor)

    @property
    def follows_median(self) -> bool:
        """Whether it would predict nothing at all if most labels were zero."""
        is_squared = self.is_holistic and self.estimator.loss == "squared"
        return isinstance(self.estimator, _ROBUST) and not is_squared

    def for_label(self, label: Label) -> "Regressor":
        """The same, but the median `promise` is nothing, so holistic regression fits its mean."""
        if label != "promise" or not self.takes_grid:
            return self
        return replace(self, estimator=HolisticRegressor(loss="squared"))

    def estimator_for(
        self, columns: list[str], seed: int, chosen: Mapping[str, object] | None = None
    ) -> BaseEstimator:
        """An estimator for these `columns`, which uses at most one transform of each feature.

        `chosen` has a value for each of the choices, as a model's notes on its training do.
        """
        estimator = clone(self.estimator)
        if chosen:
            settings = HOLISTIC_SETTINGS if self.takes_grid else self.choices
            estimator.set_params(**{setting: chosen[setting] for setting in settings})

        features = [split_column(column).feature for column in columns]
        if self.is_holistic:
            return estimator.set_params(groups=features)
        parameters = estimator.get_params()
        if "fit_intercept" in parameters:
            estimator.set_params(fit_intercept=False)
        if "random_state" in parameters and parameters["random_state"] is None:
            estimator.set_params(random_state=seed % 2**32)
        return OneTransformEach(estimator, features)

    def param_grid(self) -> dict[str, list[object]]:
        """The choices, by the names that they have in what `estimator_for` returns."""
        return {f"{_INNER}{name}": values for name, values in self.choices.items()}

    def chosen_settings(self, best_params: Mapping[str, object]) -> dict[str, object]:
        """One point of the `param_grid`, by the names that users know."""
        return {name.removeprefix(_INNER): value for name, value in best_params.items()}

    def described(self, fitted: BaseEstimator) -> str:
        """Such as ``Ridge(alpha=2, fit_intercept=False)``, for what `estimator_for` returned."""
        estimator = self.estimator if self.is_holistic else fitted.estimator
        return " ".join(repr(estimator).split())


HOLISTIC = Regressor(HolisticRegressor(), takes_grid=True)


def regressor_of(given: object) -> Regressor:
    """The regressor that a user has `given`, once a small trial has shown that it will do.

    That is the name of a file in ``conf/regressor``, the keys of such a file, or an estimator.
    """
    if isinstance(given, str):
        regressor = _from_keys(_shipped_keys(given))
    elif isinstance(given, Mapping):
        regressor = _from_keys(given)
    elif isinstance(given, BaseEstimator) and isinstance(given, RegressorMixin):
        regressor = Regressor(clone(given))
    else:
        raise InputError(
            f"regressor: {given!r:.60} is neither a name, such as 'lasso', nor a regressor of "
            "scikit-learn's, such as Ridge()"
        )
    if not regressor.takes_grid:
        _try_out(regressor)
    return regressor


def _shipped_keys(name: str) -> dict[str, Any]:
    files = {path.stem: path for path in sorted((CONF / "regressor").glob("*.yaml"))}
    if name not in files:
        raise unknown("regressor", name, files)
    return read_document(files[name])


def _from_keys(keys: Mapping[str, object]) -> Regressor:
    parameters = dict(keys)
    kind = _regressor_class(parameters.pop(_TARGET, None))
    if kind is HolisticRegressor:
        for name in parameters:
            raise InputError(
                f"regressor.{name}: holistic regression has only the settings "
                f"regression.{', regression.'.join(HOLISTIC_SETTINGS)}; "
                "for another regressor, set regressor=lasso or regressor._target_="
            )
        return HOLISTIC

    known = signature(kind).parameters
    for name, value in parameters.items():
        if name not in known:
            raise InputError(f"regressor: {kind.__name__}: {unknown('parameter', name, known)}")
        if isinstance(value, list) and not value:
            raise InputError(f"regressor.{name}: the list is empty")
    if parameters.get("fit_intercept"):
        raise InputError(
            "regressor.fit_intercept: a model has no intercept, since that would add the same to "
            "every neighbourhood"
        )

    choices = {name: value for name, value in parameters.items() if isinstance(value, list)}
    first_choices = {name: values[0] for name, values in choices.items()}
    try:
        return Regressor(kind(**parameters | first_choices), choices)
    except TypeError as error:
        raise InputError(f"regressor: {error}") from error


def _regressor_class(target: object) -> type[BaseEstimator]:
    """Unlike Hydra's ``instantiate``, this calls nothing before it knows what the target is."""
    example = "such as sklearn.linear_model.Ridge"
    if not isinstance(target, str):
        raise InputError(f"regressor.{_TARGET} must name a class, {example}")
    try:
        kind = resolve_name(target)
    except (ImportError, AttributeError, ValueError) as error:
        raise InputError(
            f"regressor.{_TARGET}: {target!r} cannot be imported; name a class, {example}"
        ) from error
    is_estimator = isinstance(kind, type) and issubclass(kind, BaseEstimator)
    if not is_estimator or not issubclass(kind, RegressorMixin):
        raise InputError(f"regressor.{_TARGET}: {target!r} is not a linear regressor, {example}")
    return kind  # type: ignore[no-any-return]


def _try_out(regressor: Regressor) -> None:
    """Only a fit shows whether an estimator takes its parameters, and whether it is linear."""
    X = np.random.default_rng(0).uniform(size=(_TRIAL_ROWS, _TRIAL_COLUMNS))
    columns = [column_name(str(number), "linear") for number in range(_TRIAL_COLUMNS)]
    for chosen in ParameterGrid(regressor.choices):
        try:
            regressor.estimator_for(columns, seed=0, chosen=chosen).fit(X, X[:, 0])
        except InputError:
            raise
        except (ValueError, TypeError) as error:
            raise InputError(f"regressor: {regressor.name}: {error}") from error
