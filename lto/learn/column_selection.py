"""Which columns a sparse regression uses: the binary part of equations (43) to (47).

A *support* is a set of columns, as a sorted tuple. As one integer programme, the choice is too slow
on real samples, so it is made by enumeration where supports are few, and otherwise by local search.
"""

from collections.abc import Iterator
from itertools import combinations, islice
from typing import NamedTuple

import numpy as np

from lto.arrays import Flags, Floats
from lto.learn.losses import Loss

Support = tuple[int, ...]

_MOST_SUPPORTS_TO_ENUMERATE = 64
_NEIGHBOURS_TO_FIT = 6
_LEAST_RELATIVE_GAIN = 1e-4
_LEAST_GAIN = 1e-9


class _Fit(NamedTuple):
    loss: float
    support: Support
    residuals: Floats


class ColumnSelection:
    """The search for the support with the least penalised loss.

    Parameters
    ----------
    X, y
        The columns and the target.
    loss
        What a fit makes least.
    most_columns
        The size of the largest support.
    conflicts
        By pair of columns: whether they exclude each other.
    """

    def __init__(
        self, X: Floats, y: Floats, loss: Loss, most_columns: int, conflicts: Flags
    ) -> None:
        self._X = X
        self._y = y
        self._loss = loss
        self._most_columns = most_columns
        self._conflicts = [set(np.flatnonzero(row).tolist()) for row in conflicts]

    def best(self) -> Support:
        """The best support that is found."""
        supports = list(islice(self._extensions(()), _MOST_SUPPORTS_TO_ENUMERATE + 1))
        if len(supports) <= _MOST_SUPPORTS_TO_ENUMERATE:
            return self._best_of(supports)
        return self._local_optimum()

    def _extensions(self, support: Support) -> Iterator[Support]:
        """A support, and every allowed one that adds later columns to it."""
        yield support
        if len(support) < self._most_columns:
            first = support[-1] + 1 if support else 0
            for column in range(first, len(self._conflicts)):
                if self._conflicts[column].isdisjoint(support):
                    yield from self._extensions((*support, column))

    def _best_of(self, supports: list[Support]) -> Support:
        # A column never hurts, since its coefficient may be zero.
        maximal = [
            support
            for support in supports
            if not any(set(support) < set(other) for other in supports)
        ]
        return min(maximal, key=self._exact_loss)

    def _exact_loss(self, support: Support) -> float:
        X = self._X[:, list(support)]
        coefficients = self._loss.fit_exactly(X, self._y)
        return self._loss.of(X, self._y, coefficients)

    def _local_optimum(self) -> Support:
        loss_of_nothing = self._loss.of(self._X[:, :0], self._y, np.zeros(0))
        fit = _Fit(loss=loss_of_nothing, support=(), residuals=self._y)
        while True:
            neighbour = self._best_neighbour(fit)
            if not neighbour.loss < fit.loss * (1 - _LEAST_RELATIVE_GAIN) - _LEAST_GAIN:
                return fit.support
            fit = neighbour

    def _neighbours(self, support: Support) -> set[Support]:
        """Drop a column or none, then add one or none in place of those that it excludes."""
        found = set()
        for kept in (support, *combinations(support, max(0, len(support) - 1))):
            found.add(kept)
            for column, excluded in enumerate(self._conflicts):
                found.add(tuple(sorted({column, *kept} - excluded)))
        found.discard(support)
        return {other for other in found if 0 < len(other) <= self._most_columns}

    def _best_neighbour(self, fit: _Fit) -> _Fit:
        """Weighted least squares ranks them all cheaply, and the true loss judges the best few."""
        weights = self._loss.weights_for(fit.residuals)
        weighted = self._X.T * weights
        moments = weighted @ self._y
        gram = weighted @ self._X
        # A small ridge keeps every part of the matrix invertible.
        gram += np.eye(len(gram)) * (1e-10 * gram.diagonal().max() + 1e-12)

        def explained(support: Support) -> float:
            columns = list(support)
            coefficients = np.linalg.solve(gram[np.ix_(columns, columns)], moments[columns])
            return float(moments[columns] @ coefficients)

        neighbours = sorted(self._neighbours(fit.support))
        neighbours.sort(key=explained, reverse=True)
        fits = [self._rough_fit(support, weights) for support in neighbours[:_NEIGHBOURS_TO_FIT]]
        return min(fits, key=lambda fit: fit.loss, default=fit)

    def _rough_fit(self, support: Support, weights: Floats) -> _Fit:
        X = self._X[:, list(support)]
        coefficients = self._loss.fit_roughly(X, self._y, weights)
        return _Fit(
            loss=self._loss.of(X, self._y, coefficients),
            support=support,
            residuals=self._y - X @ coefficients,
        )
