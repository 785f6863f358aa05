"""Least absolute deviations with an L1 penalty, on a fixed set of columns.

Throughout, `X` has a row for each sample, `y` holds their labels, and `gamma` weighs the penalty.
"""

import numpy as np
from scipy.optimize import linprog

from lto.arrays import Floats

# They keep the reweighting from dividing by zero.
_LEAST_ERROR = 1e-4
_LEAST_COEFFICIENT = 1e-6
_FIRST_SHRINKAGE = 1e-9


def penalised_loss(X: Floats, y: Floats, coefficients: Floats, gamma: float) -> float:
    """The mean absolute error, plus `gamma` times the coefficients' L1 norm."""
    return float(np.abs(y - X @ coefficients).mean() + gamma * np.abs(coefficients).sum())


def fit_exactly(X: Floats, y: Floats, gamma: float) -> Floats:
    """The coefficients of least `penalised_loss`.

    It solves the dual programme, which has a row for each column of `X` and not for each sample.
    """
    samples, columns = X.shape
    if not columns:
        return np.zeros(0)
    penalty = gamma * samples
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


def fit_roughly(X: Floats, y: Floats, gamma: float, weights: Floats, rounds: int = 12) -> Floats:
    """Coefficients that are close enough to compare sets of columns, and far quicker to find.

    They come from so many `rounds` of reweighted least squares, from the samples' first `weights`.
    """
    samples, columns = X.shape
    shrinkage = np.full(columns, _FIRST_SHRINKAGE)
    for _ in range(rounds):
        weighted = X.T * weights
        gram = weighted @ X / samples + np.diag(shrinkage)
        moments = weighted @ y / samples
        coefficients, *_ = np.linalg.lstsq(gram, moments)
        weights = 1 / np.maximum(np.abs(y - X @ coefficients), _LEAST_ERROR)
        shrinkage = gamma / np.maximum(np.abs(coefficients), _LEAST_COEFFICIENT)
    return np.asarray(coefficients, float)
