"""CP-SAT sources a few orders afresh, for the fewest pods: (48) to (53), or (70) to (73)."""

from collections import defaultdict
from itertools import product

import numpy as np
from ortools.sat.python.cp_model import CpModel, CpSolver, IntVar, LinearExpr, LinearExprT

from lto.problems.pods.baselines.stages.grouping import Balance
from lto.problems.pods.baselines.stages.sourcing import Share, Shares, Sourcing
from lto.runtime.cp_sat import solve
from lto.runtime.effort import Effort

# A line is offered its present bins, and so many others. Pods that come anyway go first.
OTHER_BINS = 16


def source_afresh(sourcing: Sourcing, balance: Balance, orders: list[int], effort: Effort) -> bool:
    """The orders may trade stations. True if the result is proven to call the fewest pods."""
    before, present = sourcing.calls, {order: sourcing.remove(order) for order in orders}
    choice = _Choice(sourcing, balance, present, np.random.default_rng(effort.seed))
    outcome = solve(choice.model, effort)
    is_no_worse = outcome.found and sourcing.calls + outcome.solver.objective_value <= before
    for order in orders:
        origin = sourcing.stations.item(order)
        station, shares = choice.read(outcome.solver, order) if is_no_worse else (origin, None)
        balance.shift(origin, station, sourcing.indexed.demand.order_units.item(order))
        sourcing.add(order, station, shares or present[order])
    return outcome.proven


class _Choice:
    def __init__(
        self,
        sourcing: Sourcing,
        balance: Balance,
        present: dict[int, Shares],
        rng: np.random.Generator,
    ) -> None:
        self.model, self._sourcing, self._demand = CpModel(), sourcing, sourcing.indexed.demand
        self._present, self._rng = present, rng
        self._stations = sorted({sourcing.stations.item(order) for order in present})
        self._goes: dict[tuple[int, int], IntVar] = {}  # By order and station.
        self._units: dict[tuple[int, int], dict[Share, IntVar]] = defaultdict(dict)
        self._calls: dict[tuple[int, int], IntVar] = {}  # By station and pod.
        for order in present:
            self._whole_at_one_station(order)
        self._stock()
        self._balance(balance)
        self._fewest_calls()

    def read(self, solver: CpSolver, order: int) -> tuple[int, Shares]:
        station = next(s for s in self._stations if solver.value(self._goes[order, s]))
        taken = {key: solver.value(units) for key, units in self._units[order, station].items()}
        return station, +Shares(taken)

    def _whole_at_one_station(self, order: int) -> None:
        for station in self._stations:
            is_here = station == self._sourcing.stations.item(order)
            goes = self._goes[order, station] = self.model.new_bool_var("")
            self.model.add_hint(goes, is_here)
            for line in self._sourcing.lines_of(order):
                now = self._present[order] if is_here else Shares()
                shares = {
                    (line, source): self._share(line, source, station, now[line, source])
                    for source in self._offers(order, line, station)
                }
                wanted = self._demand.line_units.item(line)
                self.model.add(LinearExpr.sum([*shares.values()]) == wanted * goes)
                self._units[order, station] |= shares
        self.model.add_exactly_one(self._goes[order, station] for station in self._stations)

    def _offers(self, order: int, line: int, station: int) -> list[int]:
        bins = self._rng.permutation(self._sourcing.bins_for(line))
        is_new = self._sourcing.uses[station, self._demand.bin_pod[bins]] == 0
        others = bins[np.argsort(is_new, kind="stable")[:OTHER_BINS]].tolist()
        return sorted({*others, *(source for own, source in self._present[order] if own == line)})

    def _share(self, line: int, source: int, station: int, now: int) -> IntVar:
        most = min(self._demand.line_units.item(line), self._sourcing.bin_left.item(source))
        units = self.model.new_int_var(0, most, "")
        self.model.add_hint(units, now)
        if not self._sourcing.uses[call := (station, self._demand.bin_pod.item(source))]:
            if call not in self._calls:
                self._calls[call] = self.model.new_bool_var("")
            self.model.add(units <= most * self._calls[call])
        return units

    def _stock(self) -> None:
        drawing_on: dict[int, list[IntVar]] = defaultdict(list)
        for shares in self._units.values():
            for (_, source), units in shares.items():
                drawing_on[source].append(units)
        for source, drawn in drawing_on.items():
            self.model.add(LinearExpr.sum(drawn) <= self._sourcing.bin_left.item(source))

    def _balance(self, balance: Balance) -> None:
        loads: dict[int, list[LinearExprT]] = {s: [balance.loads.item(s)] for s in self._stations}
        for order, station in product(self._present, self._stations):
            change = self._goes[order, station] - int(station == self._sourcing.stations[order])
            loads[station].append(self._demand.order_units.item(order) * change)
        for parts in loads.values():
            self.model.add_linear_constraint(LinearExpr.sum(parts), balance.least, balance.most)

    def _fewest_calls(self) -> None:
        now = {
            (self._sourcing.stations.item(order), self._demand.bin_pod.item(source))
            for order, shares in self._present.items()
            for _, source in shares
        }
        for call, is_made in self._calls.items():
            self.model.add_hint(is_made, call in now)
        self.model.minimize(LinearExpr.sum([*self._calls.values()]))
