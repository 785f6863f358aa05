"""The master problem of section 5.3: the mix of known routes with the least makespan."""

from collections import defaultdict
from collections.abc import Iterable

import numpy as np
from scipy.optimize import linprog
from scipy.sparse import csc_array, csr_array

from lto.problems.pickers.baselines.crg.routes import Route
from lto.problems.pickers.baselines.crg.rows import Row, Rows, is_equality, is_within_makespan
from lto.problems.pickers.indexed import IndexedInstance


class Master:
    """A linear programme that grows by a route at a time.

    Parameters
    ----------
    batch
        What it plans.
    linked_racks
        Those that have linking rows from the start.
    big_m_s
        A time that no route exceeds, to keep the timed rows (5-20) and (5-21). None drops them.

    Attributes
    ----------
    linked_racks
        The same, with the racks of every route that has been added.
    duals
        By row: its dual value at the last optimum, or 0 for a row that was not there.
    weights
        By route: its share in the last optimum.
    """

    def __init__(
        self, batch: IndexedInstance, linked_racks: Iterable[int] = (), big_m_s: float | None = None
    ) -> None:
        self.linked_racks = set(linked_racks)
        self.duals = defaultdict[Row, float](float)
        self.weights: dict[Route, float] = {}
        self._rows = Rows(batch, big_m_s)
        self._columns: dict[Route, dict[Row, float]] = {}

    def add(self, routes: Iterable[Route]) -> bool:
        """Add routes and link their racks. Returns whether any of them was new."""
        has_grown = False
        for route in routes:
            if route not in self._columns:
                self._columns[route] = self._rows.entries(route)
                self.linked_racks.update(route.racks)
                has_grown = True
        return has_grown

    def reduced_costs(self) -> dict[Route, float]:
        """By route: its reduced cost under the last optimum's duals."""
        return {route: self._reduced_cost(column) for route, column in self._columns.items()}

    def solve(self, seconds: float) -> bool:
        """Update `duals` and `weights`. Returns False if no optimum was found within `seconds`."""
        sides = self._rows.right_hand_sides(sorted(self.linked_racks))
        rows = list(sides)
        right_side = np.array(list(sides.values()))
        is_equal = np.array([is_equality(row) for row in rows])

        # The first variable is the makespan, which is all that costs. The others weigh the routes.
        makespan_column = {row: -1.0 for row in rows if is_within_makespan(row)}
        matrix = _matrix(rows, [makespan_column, *self._columns.values()])
        costs = [1.0] + [0.0] * len(self._columns)

        result = linprog(
            costs,
            A_ub=matrix[~is_equal],
            b_ub=right_side[~is_equal],
            A_eq=matrix[is_equal],
            b_eq=right_side[is_equal],
            options={"time_limit": seconds},
        )
        if not result.success:
            return False

        duals = np.zeros(len(rows))
        duals[is_equal] = result.eqlin.marginals
        duals[~is_equal] = result.ineqlin.marginals
        self.duals = defaultdict(float, zip(rows, duals.tolist(), strict=True))
        _makespan_s, *weights = result.x.tolist()
        self.weights = dict(zip(self._columns, weights, strict=True))
        return True

    def _reduced_cost(self, column: dict[Row, float]) -> float:
        return -sum(self.duals.get(row, 0.0) * entry for row, entry in column.items())


def _matrix(rows: list[Row], columns: list[dict[Row, float]]) -> csr_array:
    """The columns' entries in these rows. Those in any other row are left out."""
    row_numbers = {row: number for number, row in enumerate(rows)}
    entries = []
    entry_rows = []
    entry_columns = []
    for column_number, column in enumerate(columns):
        for row, entry in column.items():
            if row in row_numbers:
                entries.append(entry)
                entry_rows.append(row_numbers[row])
                entry_columns.append(column_number)

    shape = (len(rows), len(columns))
    return csc_array((entries, (entry_rows, entry_columns)), shape=shape).tocsr()
