"""Bounds from a linear relaxation, which is solved beside the search."""

import math
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor, wait
from contextlib import contextmanager
from threading import Event

import numpy as np
from numpy.typing import ArrayLike
from ortools.linear_solver.python.model_builder_helper import ModelBuilderHelper, ModelSolverHelper
from scipy.sparse import csr_matrix

from lto.arrays import Floats, Ints, ints, sums

# Lets a very short search have the bound of a small instance too.
_GRACE_S = 0.3
_POLL_S = 0.05
_TOLERANCES = """termination_criteria {
    simple_optimality_criteria { eps_optimal_relative: 5e-5 eps_optimal_absolute: 5e-5 }
}"""

# The rows, columns and coefficients of some entries of the matrix.
Entries = tuple[ArrayLike, ArrayLike, ArrayLike]


class Relaxation:
    """Maximises a gain over variables between zero and their limits, under rows of ``<=``."""

    def __init__(self) -> None:
        self._gains, self._most, self._limits = np.zeros(0), np.zeros(0), np.zeros(0)
        self._rows, self._columns, self._coefficients = ints([]), ints([]), np.zeros(0)

    def variables(self, most: ArrayLike, gain: ArrayLike = 0) -> Ints:
        """The columns of new variables, one for each entry of `most`."""
        first, self._most = len(self._most), np.append(self._most, most)
        self._gains = np.append(self._gains, np.broadcast_to(gain, len(self._most) - first))
        return np.arange(first, len(self._most))

    def constrain(self, *terms: Entries, limits: ArrayLike) -> None:
        """Add a row for each limit. The terms count these rows from zero."""
        for term in terms:
            rows, columns, coefficients = np.broadcast_arrays(*term)
            self._rows = np.append(self._rows, rows + len(self._limits))
            self._columns = np.append(self._columns, columns)
            self._coefficients = np.append(self._coefficients, coefficients)
        self._limits = np.append(self._limits, limits)

    def bound(self, prices: Floats) -> float:
        """Weak duality: any prices on the rows prove a bound, however rough the solver was."""
        prices = np.maximum(prices, 0)
        costs = sums(self._columns, self._coefficients * prices[self._rows], len(self._gains))
        return float(prices @ self._limits + np.maximum(self._gains - costs, 0) @ self._most)

    def solve(self, abandoned: Callable[[], bool] = lambda: False) -> float:
        """The bound, or infinity if it is abandoned first."""
        rows, columns = len(self._limits), len(self._gains)
        matrix = csr_matrix((self._coefficients, (self._rows, self._columns)), (rows, columns))
        model, solver = ModelBuilderHelper(), ModelSolverHelper("pdlp")
        model.fill_model_from_sparse_data(
            np.zeros(columns), self._most, self._gains, np.full(rows, -np.inf), self._limits, matrix
        )
        model.set_maximize(True)
        solver.set_solver_specific_parameters(_TOLERANCES)
        with ThreadPoolExecutor(1) as pool:
            running = pool.submit(solver.solve, model)
            while wait([running], _POLL_S).not_done:
                if abandoned():
                    solver.interrupt_solve()
        running.result()
        return self.bound(solver.dual_values()) if solver.has_solution() else math.inf


@contextmanager
def relaxing(build: Callable[[], Relaxation], report: Callable[[float], None]) -> Iterator[None]:
    """Solves a relaxation while the block runs, and reports its bound if it is ready in time."""
    ended = Event()
    with ThreadPoolExecutor(1) as pool:
        running = pool.submit(lambda: build().solve(ended.is_set))
        try:
            yield
            wait([running], _GRACE_S)
        finally:
            ended.set()
    if math.isfinite(bound := running.result()):
        report(bound)
