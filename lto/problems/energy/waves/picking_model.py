"""The CP-SAT model of a picking: equations (5) to (11), which section 4.2.1 has as (21) to (27)."""

from collections import defaultdict

import numpy as np
from ortools.sat.python.cp_model import CpModel, IntVar, LinearExpr, LinearExprT

from lto.arrays import NONE, Ints
from lto.problems.energy.indexed import Picking, Wave, columns_in
from lto.runtime.cp_sat import Value, flag, hinted

# By order or by pod, and then by station: whether it goes there.
StationChoices = dict[int, list[IntVar]]


class PickingModel:
    """The variables of a wave's picking, each of which goes to at most one station.

    The caller adds the other rules, usually by `add_all_rules`, and an objective.

    Parameters
    ----------
    model
        The model to add to. It may hold other waves as well.
    wave
        The wave to pick.
    pods
        The pods that the model may send to stations.
    hint
        The picking that CP-SAT starts from.
    fixed
        Orders and pods that have a station here keep it, and get no variables.

    Attributes
    ----------
    visits
        By pod and station: whether the pod visits it. This is the paper's x.
    """

    def __init__(
        self,
        model: CpModel,
        wave: Wave,
        pods: Ints,
        hint: Picking | None = None,
        fixed: Picking | None = None,
    ) -> None:
        self.model = model
        self._wave = wave
        self._stations = range(wave.indexed.station_count)
        self._hint = hint or wave.empty_picking()
        self._fixed = fixed or wave.empty_picking()

        free_orders = np.flatnonzero(self._fixed.order_station == NONE)
        self._assignments = self._new_choices(free_orders, self._hint.order_station)
        self._add_one_station_each(self._assignments)
        self.visits = self._new_choices(pods, self._hint.pod_station)
        self._add_one_station_each(self.visits)

    def add_all_rules(self) -> None:
        """Add all that makes a picking valid."""
        self.add_rules_of_orders()
        self.add_supply()

    def add_rules_of_orders(self) -> None:
        """Add the rules that concern no pod."""
        self._add_quota()
        fewest_lines = self._new_fewest_lines()
        for station in self._stations:
            self._add_capacity(station)
            self._add_balance(station, fewest_lines)

    def add_supply(self) -> None:
        """For each line of an order, a pod with its SKU visits the order's station: (7) and (8)."""
        holders = defaultdict(list)
        for pod in self.visits:
            for sku in columns_in(self._wave.stock, pod):
                holders[sku].append(pod)

        fixed_supply = self._wave.supply(self._fixed.pod_station)
        for station in self._stations:
            for order, is_at in self._assignments.items():
                for sku in columns_in(self._wave.lines, order):
                    if not fixed_supply[station, sku]:
                        visits = [self.visits[pod][station] for pod in holders[sku]]
                        self.model.add_bool_or([~is_at[station], *visits])

    def forbid(self, picking: Picking) -> None:
        """Add a no-good cut: at least one of the picking's visits is not made."""
        visits = [self.visits[pod][picking.pod_station[pod]] for pod in picking.visiting_pods]
        self.model.add_bool_or([~visit for visit in visits])

    def cost(self, visit_costs: Ints) -> LinearExprT:
        """The sum of `visit_costs`, which are by station and pod, over the chosen visits: (20)."""
        variables: list[IntVar] = []
        costs: list[int] = []
        for pod, visits in self.visits.items():
            variables += visits
            costs += visit_costs[:, pod].tolist()
        return LinearExpr.weighted_sum(variables, costs)

    def read(self, value: Value) -> Picking:
        """The picking of a solution, with its fixed part."""
        picking = self._fixed.copy()
        for order, choices in self._assignments.items():
            picking.order_station[order] = _chosen_station(choices, value)
        for pod, choices in self.visits.items():
            picking.pod_station[pod] = _chosen_station(choices, value)
        return picking

    def _new_choices(self, orders_or_pods: Ints, hinted_stations: Ints) -> StationChoices:
        choices = {}
        for number in orders_or_pods.tolist():
            hint = int(hinted_stations[number])
            choices[number] = [flag(self.model, station == hint) for station in self._stations]
        return choices

    def _new_fewest_lines(self) -> IntVar:
        """A number of lines that every station reaches. It can't be above their mean."""
        sizes = self._wave.order_sizes
        hinted_lines = [
            int(sizes[self._hint.order_station == station].sum()) for station in self._stations
        ]
        mean_lines = self._wave.line_count // len(self._stations)
        return hinted(self.model, 0, mean_lines, min(hinted_lines))

    def _add_one_station_each(self, choices: StationChoices) -> None:
        """An order goes to at most one station, by (6), and so does a pod, by (9)."""
        for stations in choices.values():
            self.model.add_at_most_one(stations)

    def _add_quota(self) -> None:
        """Every order is picked: (5) and (6). Of a backlog, only the quota is: section 6.5.2."""
        if self._wave.quota == len(self._wave.orders):
            for stations in self._assignments.values():
                self.model.add_bool_or(stations)
        else:
            picked = sum(sum(stations) for stations in self._assignments.values())
            fixed_orders = (self._fixed.order_station != NONE).sum()
            self.model.add(picked == self._wave.quota - fixed_orders)

    def _add_capacity(self, station: int) -> None:
        """A station has no more orders than its capacity: (10)."""
        fixed_orders = (self._fixed.order_station == station).sum()
        room = self._wave.indexed.capacity[station] - fixed_orders
        self.model.add(LinearExpr.sum(self._assignments_to(station)) <= room)

    def _add_balance(self, station: int, fewest_lines: IntVar) -> None:
        """A station's lines exceed the fewest by at most the limit: (11).

        The paper takes the absolute value line by line, but means that of the stations' totals.
        """
        sizes = self._wave.order_sizes
        free_sizes = sizes[list(self._assignments)].tolist()
        lines = LinearExpr.weighted_sum(self._assignments_to(station), free_sizes)
        lines += int(sizes[self._fixed.order_station == station].sum())
        self.model.add_linear_constraint(lines - fewest_lines, 0, self._wave.balance_lines)

    def _assignments_to(self, station: int) -> list[IntVar]:
        return [is_at[station] for is_at in self._assignments.values()]


def _chosen_station(choices: list[IntVar], value: Value) -> int:
    for station, is_chosen in enumerate(choices):
        if value(is_chosen):
            return station
    return NONE
