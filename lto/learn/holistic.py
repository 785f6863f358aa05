"""Holistic regression (Bertsimas and King, 2016), as equations (43) to (47) state it."""

from collections.abc import Hashable, Iterator, Sequence
from itertools import combinations, islice
from numbers import Integral, Real
from typing import Any, NamedTuple, Self

import numpy as np
from numpy.typing import ArrayLike
from sklearn.base import BaseEstimator, RegressorMixin
from sklearn.utils.validation import check_is_fitted, check_scalar, validate_data

from lto.arrays import Flags, Floats
from lto.learn.absolute_loss import fit_exactly, fit_roughly, penalised_loss

Support = tuple[int, ...]

_MOST_SUPPORTS_TO_ENUMERATE = 64
_NEIGHBOURS_TO_FIT = 6


class HolisticRegressor(RegressorMixin, BaseEstimator):  # type: ignore[misc]
    """A sparse linear model of least absolute error, without an intercept.

    Coefficients are optimal for the chosen columns. The columns are chosen by trying every
    allowed set where there are few, and otherwise by adding, dropping and swapping them.

    Parameters
    ----------
    gamma
        The weight of the coefficients' L1 norm against the mean absolute error. Columns and
        target are scaled to a root mean square of one first.
    max_features
        The most columns that may be used. None is no limit.
    max_correlation
        No two columns whose absolute correlation is above this are used together.
    groups
        A label for each column. At most one column with each label is used: give all
        transforms of a feature the same one.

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
    ) -> None:
        self.gamma = gamma
        self.max_features = max_features
        self.max_correlation = max_correlation
        self.groups = groups

    def fit(self, X: ArrayLike, y: ArrayLike) -> Self:
        columns, target = validate_data(self, X, y, dtype=np.float64, y_numeric=True)
        self._check_settings()
        column_scale, target_scale = _root_mean_square(columns), _root_mean_square(target)
        columns, target = np.asfortranarray(columns / column_scale), target / target_scale
        limit = min(self.max_features or self.n_features_in_, self.n_features_in_)
        support = list(
            _Selection(columns, target, self.gamma, limit, self._conflicts(columns)).best()
        )
        self.coef_ = np.zeros(self.n_features_in_)
        self.coef_[support] = fit_exactly(columns[:, support], target, self.gamma)
        self.coef_[np.abs(self.coef_) < 1e-9] = 0
        self.coef_ *= target_scale / column_scale
        return self

    def predict(self, X: ArrayLike) -> Floats:
        check_is_fitted(self)
        return np.asarray(validate_data(self, X, dtype=np.float64, reset=False) @ self.coef_)

    def _check_settings(self) -> None:
        check_scalar(self.gamma, "gamma", Real, min_val=0)
        check_scalar(self.max_correlation, "max_correlation", Real, min_val=0, max_val=1)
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
        centred /= _root_mean_square(centred)
        conflicts: Flags = np.abs(centred.T @ centred) / len(columns) > self.max_correlation + 1e-12
        if self.groups is not None:
            conflicts |= np.array([[a == b for b in self.groups] for a in self.groups])
        np.fill_diagonal(conflicts, False)
        return conflicts


def _root_mean_square(values: Floats) -> Any:
    scale = np.sqrt(np.mean(np.square(values, dtype=float), axis=0))
    return np.where(scale > 0, scale, 1.0)


class _Fit(NamedTuple):
    loss: float
    support: Support
    residuals: Floats


class _Selection:
    """The binary part of the problem. As one integer programme, it is too slow on real data."""

    def __init__(self, X: Floats, y: Floats, gamma: float, limit: int, conflicts: Flags) -> None:
        self._X, self._y, self._gamma, self._limit = X, y, gamma, limit
        self._conflicts = [set(np.flatnonzero(row).tolist()) for row in conflicts]

    def best(self) -> Support:
        supports = list(islice(self._extensions(()), _MOST_SUPPORTS_TO_ENUMERATE + 1))
        if len(supports) <= _MOST_SUPPORTS_TO_ENUMERATE:
            # A column never hurts, since its coefficient may be zero.
            full = [s for s in supports if not any(set(s) < set(other) for other in supports)]
            return min(full, key=self._exact_loss)
        fit = _Fit(float(np.abs(self._y).mean()), (), self._y)
        while (better := self._best_neighbour(fit)).loss < fit.loss * (1 - 1e-4) - 1e-9:
            fit = better
        return fit.support

    def _extensions(self, support: Support) -> Iterator[Support]:
        yield support
        if len(support) < self._limit:
            for column in range(support[-1] + 1 if support else 0, len(self._conflicts)):
                if self._conflicts[column].isdisjoint(support):
                    yield from self._extensions((*support, column))

    def _exact_loss(self, support: Support) -> float:
        X = self._X[:, list(support)]
        return penalised_loss(X, self._y, fit_exactly(X, self._y, self._gamma), self._gamma)

    def _neighbours(self, support: Support) -> set[Support]:
        """Drop a column or none, then add one or none in place of those that it excludes."""
        found = set()
        for kept in (support, *combinations(support, max(0, len(support) - 1))):
            found.add(kept)
            for column, excluded in enumerate(self._conflicts):
                found.add(tuple(sorted({column, *kept} - excluded)))
        return {other for other in found if 0 < len(other) <= self._limit and other != support}

    def _best_neighbour(self, fit: _Fit) -> _Fit:
        """Weighted least squares ranks them all cheaply, and the true loss judges the best few."""
        errors = np.abs(fit.residuals)
        weights = 1 / np.maximum(errors, np.median(errors) + 1e-6)
        weighted = self._X.T * weights
        gram, moments = weighted @ self._X, weighted @ self._y
        gram += np.eye(len(gram)) * (1e-10 * gram.diagonal().max() + 1e-12)

        def explained(support: Support) -> float:
            at = list(support)
            return float(moments[at] @ np.linalg.solve(gram[np.ix_(at, at)], moments[at]))

        ranked = sorted(sorted(self._neighbours(fit.support)), key=explained, reverse=True)
        fits = [self._rough_fit(support, weights) for support in ranked[:_NEIGHBOURS_TO_FIT]]
        return min(fits, key=lambda fit: fit.loss, default=fit)

    def _rough_fit(self, support: Support, weights: Floats) -> _Fit:
        X = self._X[:, list(support)]
        coefficients = fit_roughly(X, self._y, self._gamma, weights)
        loss = penalised_loss(X, self._y, coefficients, self._gamma)
        return _Fit(loss, support, self._y - X @ coefficients)
