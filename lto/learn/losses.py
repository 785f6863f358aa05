"""Least errors with an L1 penalty, on a fixed set of columns.

Throughout, `X` has a row for each sample, and `y` holds their labels.
"""

from abc import ABC, abstractmethod
from dataclasses import dataclass

import numpy as np
from scipy.optimize import linprog

from lto.arrays import Floats

# They keep the reweighting from dividing by zero.
_LEAST_ERROR = 1e-4
_LEAST_COEFFICIENT = 1e-6
_FIRST_SHRINKAGE = 1e-9
_ROUGH_ROUNDS = 12
_EXACT_ROUNDS = 500
# Coordinate descent ends once a round moves no coefficient by more.
_LEAST_MOVE = 1e-12


@dataclass(frozen=True)
class Loss(ABC):
    """A mean of the errors, plus `gamma` times the coefficients' L1 norm."""

    gamma: float

    def of(self, X: Floats, y: Floats, coefficients: Floats) -> float:
        """The loss of some coefficients."""
        penalty = self.gamma * float(np.abs(coefficients).sum())
        return self._mean_error(y - X @ coefficients) + penalty

    @abstractmethod
    def weights_for(self, residuals: Floats) -> Floats:
        """By sample: with these, least squares ranks sets of columns much as this loss does."""

    @abstractmethod
    def fit_exactly(self, X: Floats, y: Floats) -> Floats:
        """The coefficients of least loss."""

    @abstractmethod
    def fit_roughly(self, X: Floats, y: Floats, weights: Floats) -> Floats:
        """Coefficients that are close enough to compare sets of columns, and far quicker to find.

        `weights` are those that `weights_for` gave for a similar fit.
        """

    @abstractmethod
    def _mean_error(self, residuals: Floats) -> float: ...


class AbsoluteLoss(Loss):
    """By the mean absolute error, which is the paper's. It follows the labels' median."""

    def weights_for(self, residuals: Floats) -> Floats:
        """A sample counts the less, the larger its error is."""
        errors = np.abs(residuals)
        return np.asarray(1 / np.maximum(errors, np.median(errors) + 1e-6))

    def fit_exactly(self, X: Floats, y: Floats) -> Floats:
        """By the dual programme, which has a row for each column of `X`, not for each sample."""
        samples, columns = X.shape
        if not columns:
            return np.zeros(0)
        penalty = self.gamma * samples
        solved = linprog(
            -np.append(y, np.zeros(columns)),
            A_eq=np.hstack((X.T, np.eye(columns))),
            b_eq=np.zeros(columns),
            bounds=[(-1.0, 1.0)] * samples + [(-penalty, penalty)] * columns,
            method="highs-ipm",
        )
        if not solved.success:
            raise RuntimeError(f"the regression's linear programme failed: {solved.message}")
        return -np.asarray(solved.eqlin.marginals, float)

    def fit_roughly(self, X: Floats, y: Floats, weights: Floats) -> Floats:
        """By rounds of reweighted least squares, from the samples' first `weights`."""
        samples, columns = X.shape
        shrinkage = np.full(columns, _FIRST_SHRINKAGE)
        for _ in range(_ROUGH_ROUNDS):
            weighted = X.T * weights
            gram = weighted @ X / samples + np.diag(shrinkage)
            moments = weighted @ y / samples
            coefficients, *_ = np.linalg.lstsq(gram, moments)
            weights = 1 / np.maximum(np.abs(y - X @ coefficients), _LEAST_ERROR)
            shrinkage = self.gamma / np.maximum(np.abs(coefficients), _LEAST_COEFFICIENT)
        return np.asarray(coefficients, float)

    def _mean_error(self, residuals: Floats) -> float:
        return float(np.abs(residuals).mean())


class SquaredLoss(Loss):
    """By half the mean squared error, which is the lasso's. It follows the labels' mean."""

    def weights_for(self, residuals: Floats) -> Floats:
        """All samples count alike."""
        return np.ones(len(residuals))

    def fit_exactly(self, X: Floats, y: Floats) -> Floats:
        """By coordinate descent, until it settles."""
        return self._fit(X, y, _EXACT_ROUNDS)

    def fit_roughly(self, X: Floats, y: Floats, weights: Floats) -> Floats:
        """By a few rounds of coordinate descent."""
        return self._fit(X, y, _ROUGH_ROUNDS)

    def _fit(self, X: Floats, y: Floats, rounds: int) -> Floats:
        """The descent starts from the coefficients of least squares."""
        gram = X.T @ X / len(y)
        moments = X.T @ y / len(y)
        coefficients, *_ = np.linalg.lstsq(gram, moments)
        for _ in range(rounds):
            before = coefficients.copy()
            for column in np.flatnonzero(gram.diagonal()):
                own = gram[column, column]
                pull = moments[column] - gram[column] @ coefficients + own * coefficients[column]
                coefficients[column] = np.sign(pull) * max(0.0, abs(pull) - self.gamma) / own
            if np.abs(coefficients - before).max(initial=0) <= _LEAST_MOVE:
                break
        return np.asarray(coefficients, float)

    def _mean_error(self, residuals: Floats) -> float:
        return float(np.square(residuals).mean() / 2)
