"""Least absolute deviations with an L1 penalty, on a fixed set of columns."""

import numpy as np
from scipy.optimize import linprog

from lto.arrays import Floats


def penalised_loss(X: Floats, y: Floats, coefficients: Floats, gamma: float) -> float:
    return float(np.abs(y - X @ coefficients).mean() + gamma * np.abs(coefficients).sum())


def fit_exactly(X: Floats, y: Floats, gamma: float) -> Floats:
    """Solves the dual programme, which has a row for each column of `X` and not for each sample."""
    columns = X.shape[1]
    if not columns:
        return np.zeros(0)
    bounds = [(-1.0, 1.0)] * len(y) + [(-gamma * len(y), gamma * len(y))] * columns
    solved = linprog(
        -np.append(y, np.zeros(columns)),
        A_eq=np.hstack((X.T, np.eye(columns))),
        b_eq=np.zeros(columns),
        bounds=bounds,
        method="highs-ipm",
    )
    if not solved.success:
        raise RuntimeError(f"the regression's linear programme failed: {solved.message}")
    return -np.asarray(solved.eqlin.marginals, float)


def fit_roughly(X: Floats, y: Floats, gamma: float, weights: Floats, rounds: int = 12) -> Floats:
    """Iteratively reweighted least squares: close enough to compare sets of columns."""
    shrinkage = np.full(X.shape[1], 1e-9)
    for _ in range(rounds):
        weighted = X.T * weights
        coefficients = np.linalg.lstsq(
            weighted @ X / len(y) + np.diag(shrinkage), weighted @ y / len(y)
        )[0]
        weights = 1 / np.maximum(np.abs(y - X @ coefficients), 1e-4)
        shrinkage = gamma / np.maximum(np.abs(coefficients), 1e-6)
    return np.asarray(coefficients, float)
