"""CP-SAT sources a few orders afresh, so that the stations call the fewest pods.

If the orders are at two stations, they may trade them, and the model is equations (48) to (53). If
they are all at one, it comes down to (70) to (73).
"""

from collections import defaultdict

import numpy as np
from ortools.sat.python.cp_model import CpModel, CpSolver, IntVar, LinearExpr, LinearExprT

from lto.problems.pods.baselines.stages.grouping import Balance
from lto.problems.pods.baselines.stages.sourcing import Share, Shares, Sourcing
from lto.runtime.cp_sat import flag, hinted, solve
from lto.runtime.effort import Effort

# A line is offered its present bins, and so many others. Pods that come anyway go first.
OTHER_BINS = 16


def source_afresh(sourcing: Sourcing, balance: Balance, orders: list[int], effort: Effort) -> bool:
    """Change these orders' sourcing, unless that calls more pods. True if it is proven best."""
    calls_before = sourcing.calls
    present = {order: sourcing.remove(order) for order in orders}
    problem = _FewestPods(sourcing, balance, present, np.random.default_rng(effort.seed))
    outcome = solve(problem.model, effort)
    is_no_worse = outcome.found and sourcing.calls + outcome.solver.objective_value <= calls_before

    for order in orders:
        old_station = sourcing.stations.item(order)
        if is_no_worse:
            station, shares = problem.read(outcome.solver, order)
            balance.shift(old_station, station, sourcing.indexed.demand.order_units.item(order))
            sourcing.add(order, station, shares)
        else:
            sourcing.add(order, old_station, present[order])
    return outcome.proven


class _FewestPods:
    """The model for some orders that have been removed from a sourcing.

    Parameters
    ----------
    sourcing
        All other orders. The pods that they call cost nothing.
    balance
        The stations' loads, with these orders still in them.
    present
        By order: the shares that it had, which are the hint.
    rng
        Draws the bins that a line is offered.
    """

    def __init__(
        self,
        sourcing: Sourcing,
        balance: Balance,
        present: dict[int, Shares],
        rng: np.random.Generator,
    ) -> None:
        self._sourcing = sourcing
        self._demand = sourcing.indexed.demand
        self._present = present
        self._rng = rng
        self._present_station = {order: sourcing.stations.item(order) for order in present}
        self._stations = sorted(set(self._present_station.values()))

        self.model = CpModel()
        # By order and station: whether it goes there (the paper's z), and its shares there (x).
        self._is_assigned: dict[tuple[int, int], IntVar] = {}
        self._units: dict[tuple[int, int], dict[Share, IntVar]] = defaultdict(dict)
        # By station and pod that it doesn't call anyway: whether it does so for these orders (y).
        self._is_called: dict[tuple[int, int], IntVar] = {}

        for order in present:
            for station in self._stations:
                self._add_assignment(order, station)
            self._order_has_one_station(order)
        self._shares_come_from_stock()
        self._stations_stay_balanced(balance)
        self._minimize_calls()

    def read(self, solver: CpSolver, order: int) -> tuple[int, Shares]:
        """The station and the shares that the solver has found for an order."""
        station = next(s for s in self._stations if solver.value(self._is_assigned[order, s]))
        shares = Shares()
        for share, variable in self._units[order, station].items():
            if units := solver.value(variable):
                shares[share] = units
        return station, shares

    def _add_assignment(self, order: int, station: int) -> None:
        """Make the variables for an order at one station, and the constraints on its lines."""
        is_there_now = station == self._present_station[order]
        hints = self._present[order] if is_there_now else Shares()
        is_assigned = flag(self.model, is_there_now)
        self._is_assigned[order, station] = is_assigned

        for line in self._demand.lines_of(order):
            wanted = self._demand.line_units.item(line)
            supplied = []
            for source in self._offered_bins(order, line, station):
                share = Share(line, source)
                most = min(wanted, self._sourcing.bin_left.item(source))
                units = hinted(self.model, 0, most, hints[share])
                self._units[order, station][share] = units
                supplied.append(units)
                self._units_come_from_a_called_pod(units, most, station, source)
            self._line_is_supplied_in_full(supplied, wanted, is_assigned)

    def _offered_bins(self, order: int, line: int, station: int) -> list[int]:
        bins = self._rng.permutation(self._demand.stocked_bins(line, self._sourcing.bin_left))
        needs_a_call = self._sourcing.uses[station, self._demand.bin_pod[bins]] == 0
        others = bins[np.argsort(needs_a_call, kind="stable")[:OTHER_BINS]].tolist()
        present = {share.bin for share in self._present[order] if share.line == line}
        return sorted(present.union(others))

    def _units_come_from_a_called_pod(
        self, units: IntVar, most: int, station: int, source: int
    ) -> None:
        """Equations (52) and (73): up to `most` units come from a bin only if its pod is called."""
        pod = self._demand.bin_pod.item(source)
        if self._sourcing.uses[station, pod]:
            return
        if (station, pod) not in self._is_called:
            self._is_called[station, pod] = self.model.new_bool_var("")
        self.model.add(units <= most * self._is_called[station, pod])

    def _line_is_supplied_in_full(
        self, supplied: list[IntVar], wanted: int, is_assigned: IntVar
    ) -> None:
        """Equations (50) and (71): a line gets all its units at its order's station."""
        self.model.add(LinearExpr.sum(supplied) == wanted * is_assigned)

    def _order_has_one_station(self, order: int) -> None:
        """Equation (49)."""
        self.model.add_exactly_one(self._is_assigned[order, station] for station in self._stations)

    def _shares_come_from_stock(self) -> None:
        """Equations (51) and (72): a bin gives no more than the other orders leave in it."""
        drawn_from: dict[int, list[IntVar]] = defaultdict(list)
        for shares in self._units.values():
            for share, units in shares.items():
                drawn_from[share.bin].append(units)
        for source, drawn in drawn_from.items():
            self.model.add(LinearExpr.sum(drawn) <= self._sourcing.bin_left.item(source))

    def _stations_stay_balanced(self, balance: Balance) -> None:
        """Equation (53): each station's units stay within the range."""
        for station in self._stations:
            load: list[LinearExprT] = [balance.loads.item(station)]
            for order, present_station in self._present_station.items():
                change = self._is_assigned[order, station] - int(station == present_station)
                load.append(self._demand.order_units.item(order) * change)
            self.model.add_linear_constraint(LinearExpr.sum(load), balance.least, balance.most)

    def _minimize_calls(self) -> None:
        """Equations (48) and (70). The hint is the calls that the orders made before."""
        present_calls = {
            (self._present_station[order], self._demand.bin_pod.item(share.bin))
            for order, shares in self._present.items()
            for share in shares
        }
        for call, is_called in self._is_called.items():
            self.model.add_hint(is_called, call in present_calls)
        self.model.minimize(LinearExpr.sum(list(self._is_called.values())))
