"""Holistic regression (Bertsimas and King, 2016), as equations (43) to (47) state it."""

from collections.abc import Hashable, Sequence
from numbers import Integral, Real
from typing import Any, Self

import numpy as np
from numpy.typing import ArrayLike
from sklearn.base import BaseEstimator, RegressorMixin
from sklearn.utils.validation import check_is_fitted, check_scalar, validate_data

from lto.arrays import Flags, Floats
from lto.learn.column_selection import ColumnSelection
from lto.learn.losses import AbsoluteLoss, Loss, SquaredLoss

_LEAST_COEFFICIENT = 1e-9
_ROUNDING = 1e-12
_LOSSES: dict[str, type[Loss]] = {"absolute": AbsoluteLoss, "squared": SquaredLoss}


class HolisticRegressor(RegressorMixin, BaseEstimator):  # type: ignore[misc]
    """A sparse linear model of least error, without an intercept.

    Coefficients are optimal for the chosen columns. The columns are chosen by trying every
    allowed set where there are few, and otherwise by adding, dropping and swapping them.

    Parameters
    ----------
    gamma
        The weight of the coefficients' L1 norm against the mean error. Columns and target
        are scaled to a root mean square of one first.
    max_features
        The most columns that may be used. None is no limit.
    max_correlation
        No two columns whose absolute correlation is above this are used together.
    groups
        A label for each column. At most one column with each label is used: give all
        transforms of a feature the same one.
    loss
        ``"absolute"``, the paper's, or ``"squared"``, which follows the mean and not the median.

    Attributes
    ----------
    coef_
        A coefficient for each column, which is zero for those not used.
    """

    def __init__(
        self,
        gamma: float = 1e-4,
        max_features: int | None = None,
        max_correlation: float = 0.95,
        groups: Sequence[Hashable] | None = None,
        loss: str = "absolute",
    ) -> None:
        self.gamma = gamma
        self.max_features = max_features
        self.max_correlation = max_correlation
        self.groups = groups
        self.loss = loss

    def fit(self, X: ArrayLike, y: ArrayLike) -> Self:
        """Choose columns of `X`, which has a row for each sample, and fit them to `y`."""
        columns, target = validate_data(self, X, y, dtype=np.float64, y_numeric=True)
        self._check_settings()

        column_scale = root_mean_square(columns)
        target_scale = root_mean_square(target)
        columns = np.asfortranarray(columns / column_scale)
        target = target / target_scale

        loss = _LOSSES[self.loss](self.gamma)
        selection = ColumnSelection(
            columns,
            target,
            loss=loss,
            most_columns=min(self.max_features or self.n_features_in_, self.n_features_in_),
            conflicts=self._conflicts(columns),
        )
        support = list(selection.best())
        self.coef_ = np.zeros(self.n_features_in_)
        self.coef_[support] = loss.fit_exactly(columns[:, support], target)
        self.coef_[np.abs(self.coef_) < _LEAST_COEFFICIENT] = 0
        self.coef_ *= target_scale / column_scale
        return self

    def predict(self, X: ArrayLike) -> Floats:
        """The predicted label of each row of `X`."""
        check_is_fitted(self)
        columns = validate_data(self, X, dtype=np.float64, reset=False)
        return np.asarray(columns @ self.coef_)

    def _check_settings(self) -> None:
        check_scalar(self.gamma, "gamma", Real, min_val=0)
        check_scalar(self.max_correlation, "max_correlation", Real, min_val=0, max_val=1)
        if self.loss not in _LOSSES:
            raise ValueError(f"loss is {self.loss!r}, and must be 'absolute' or 'squared'")
        if self.max_features is not None:
            check_scalar(self.max_features, "max_features", Integral, min_val=1)
        if self.groups is not None and len(self.groups) != self.n_features_in_:
            raise ValueError(
                f"groups has {len(self.groups)} labels for {self.n_features_in_} columns"
            )

    def _conflicts(self, columns: Floats) -> Flags:
        """Constraints (45) and (46), as the pairs that exclude each other."""
        centred = columns - columns.mean(axis=0)
        centred[:, np.ptp(columns, axis=0) == 0] = 0
        centred /= root_mean_square(centred)
        correlations = np.abs(centred.T @ centred) / len(columns)
        conflicts: Flags = correlations > self.max_correlation + _ROUNDING
        if self.groups is not None:
            conflicts |= np.array([[one == other for other in self.groups] for one in self.groups])
        np.fill_diagonal(conflicts, False)
        return conflicts


def root_mean_square(values: Floats) -> Any:
    """That of each column, to scale it by. A column of zeros gets one."""
    scale = np.sqrt(np.mean(np.square(values, dtype=float), axis=0))
    return np.where(scale > 0, scale, 1.0)
