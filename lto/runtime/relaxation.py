"""Bounds from a linear relaxation: a linear programme that no plan can do better than.

It is solved beside the search, by PDLP, whose rough answer proves a bound whenever it is stopped.
"""

import math
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor, wait
from contextlib import contextmanager
from datetime import timedelta

import numpy as np
from numpy.typing import ArrayLike
from ortools.math_opt.model_pb2 import ModelProto
from ortools.math_opt.python import mathopt
from ortools.util.python.solve_interrupter import SolveInterrupter

from lto.arrays import Floats, Ints, ints, sums

# Lets a very short search have the bound of a small instance too.
_GRACE_S = 0.3
# The relaxation takes a core from the search.
_SHARE_OF_TIME = 0.2
_LEAST_S = 1.0
_MOST_S = 60.0

_ACCURACY = 1e-5

# The rows, columns and coefficients of some entries of the matrix.
Entries = tuple[ArrayLike, ArrayLike, ArrayLike]


class Relaxation:
    """Maximises a gain over variables between zero and their limits, under rows of ``<=``."""

    def __init__(self) -> None:
        # By variable.
        self._gains = np.zeros(0)
        self._most = np.zeros(0)
        # By row.
        self._limits = np.zeros(0)
        # By entry of the matrix.
        self._rows = ints([])
        self._columns = ints([])
        self._coefficients = np.zeros(0)

    def variables(self, most: ArrayLike, gain: ArrayLike = 0) -> Ints:
        """Add a variable for each limit in `most`, with its `gain`. Returns their columns."""
        first = len(self._most)
        self._most = np.append(self._most, most)
        columns = np.arange(first, len(self._most))
        self._gains = np.append(self._gains, np.broadcast_to(gain, len(columns)))
        return columns

    def constrain(self, *terms: Entries, limits: ArrayLike) -> None:
        """Add a row for each of the `limits`. The `terms` are its entries, with rows from zero."""
        for term in terms:
            rows, columns, coefficients = np.broadcast_arrays(*term)
            self._rows = np.append(self._rows, rows + len(self._limits))
            self._columns = np.append(self._columns, columns)
            self._coefficients = np.append(self._coefficients, coefficients)
        self._limits = np.append(self._limits, limits)

    def bound(self, prices: Floats) -> float:
        """The bound that any `prices` on the rows prove by weak duality, however rough they are."""
        prices = np.maximum(prices, 0)
        costs = sums(self._columns, self._coefficients * prices[self._rows], len(self._gains))
        return float(prices @ self._limits + np.maximum(self._gains - costs, 0) @ self._most)

    def solve(self, seconds: float, interrupter: SolveInterrupter | None = None) -> float:
        """The bound that PDLP's prices prove when it converges, runs out of time or is stopped."""
        model = mathopt.Model.from_model_proto(self._to_proto())
        parameters = mathopt.SolveParameters(time_limit=timedelta(seconds=seconds))
        criteria = parameters.pdlp.termination_criteria.simple_optimality_criteria
        criteria.eps_optimal_absolute = _ACCURACY
        criteria.eps_optimal_relative = _ACCURACY
        solved = mathopt.solve(
            model, mathopt.SolverType.PDLP, params=parameters, interrupter=interrupter
        )

        prices = np.zeros(len(self._limits))
        dual = solved.solutions[0].dual_solution if solved.solutions else None
        if dual:
            for row, price in dual.dual_values.items():
                prices[row.id] = price
        return self.bound(prices)

    def _to_proto(self) -> ModelProto:
        rows = len(self._limits)
        columns = len(self._gains)
        proto = ModelProto()

        proto.variables.ids.extend(range(columns))
        proto.variables.lower_bounds.extend([0.0] * columns)
        proto.variables.upper_bounds.extend(self._most.tolist())
        proto.variables.integers.extend([False] * columns)

        proto.objective.maximize = True
        proto.objective.linear_coefficients.ids.extend(range(columns))
        proto.objective.linear_coefficients.values.extend(self._gains.tolist())

        proto.linear_constraints.ids.extend(range(rows))
        proto.linear_constraints.lower_bounds.extend([-math.inf] * rows)
        proto.linear_constraints.upper_bounds.extend(self._limits.tolist())

        # The matrix takes each cell once, sorted by row and then by column.
        entry_cells = self._rows * columns + self._columns
        cells, cell_of_entry = np.unique(entry_cells, return_inverse=True)
        matrix = proto.linear_constraint_matrix
        matrix.row_ids.extend((cells // columns).tolist())
        matrix.column_ids.extend((cells % columns).tolist())
        matrix.coefficients.extend(sums(cell_of_entry, self._coefficients, len(cells)).tolist())
        return proto


@contextmanager
def relaxing(
    build: Callable[[], Relaxation], report: Callable[[float], None], time_limit: float | None
) -> Iterator[None]:
    """Solve a relaxation in a thread while the block runs.

    Parameters
    ----------
    build
        Makes the relaxation, in that thread.
    report
        Is called with the bound, when the block has ended.
    time_limit
        That of the search, of which the relaxation takes a share.
    """
    seconds = _MOST_S
    if time_limit is not None:
        seconds = min(_MOST_S, max(_LEAST_S, _SHARE_OF_TIME * time_limit))
    interrupter = SolveInterrupter()
    with ThreadPoolExecutor(1) as pool:
        running = pool.submit(lambda: build().solve(seconds, interrupter))
        try:
            yield
            wait([running], _GRACE_S)
        finally:
            interrupter.interrupt()
    report(running.result())
