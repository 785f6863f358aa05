"""The repair: CP-SAT plans a block afresh, for some orders and pods.

The model is the paper's subproblem, which is its formulation (1) to (14) of section 3.3 with all
else fixed by (27) and (28). This module has the picks, and `travel` has the pods' movements.

The paper's x says whether an item is picked *by* a period. Our lines may have several units, so our
variable counts the units that are picked *in* a period, and (11) is not needed.
"""

from collections import defaultdict
from collections.abc import Callable, Collection
from itertools import chain, product
from typing import NamedTuple

from ortools.sat.python.cp_model import CpModel, IntVar, LinearExpr, LinearExprT

from lto.lsns.space import Repair
from lto.problems.pods.indexed.schedule import IndexedPick, Leg
from lto.problems.pods.lsns import prices
from lto.problems.pods.lsns.flexible import FlexibleTravel
from lto.problems.pods.lsns.freeing import free
from lto.problems.pods.lsns.solution import Block, Slot, Solution, Stop
from lto.problems.pods.lsns.travel import Travel
from lto.problems.pods.preferences import ON_TIME, punctuality
from lto.runtime.cp_sat import flag, hinted, hinted_objective, solve
from lto.runtime.effort import Effort

_SOLVER_PARAMETERS = {"add_lp_constraints_lazily": True, "cp_model_probing_level": 2}
# How many units fit into a period, if picking takes no time.
_COUNTLESS = 2**31


def repair(
    current: Solution, block: Block, orders: Collection[int], pods: Collection[int], effort: Effort
) -> Repair[Solution]:
    """Find the best plan that differs only in these orders' picks from these pods in a block.

    The result is never worse than `current`. Its gain is in units, weighted by priority, less the
    rise in the `prices` that the plan pays.
    """
    subproblem = Subproblem(current, block, sorted(orders), set(pods))
    if not subproblem.possible_picks:
        return Repair(solution=current, gain=0, proven=True)

    outcome = solve(subproblem.model, effort, **_SOLVER_PARAMETERS)
    improvement = outcome.solver.objective_value - hinted_objective(subproblem.model)
    if not outcome.found or improvement < 0:
        return Repair(solution=current, gain=0, proven=False)

    repaired = subproblem.read(outcome.solver.value)
    units_gained = repaired.weighted_units - current.weighted_units
    prices_saved = improvement - prices.UNIT * units_gained
    gain = units_gained + prices_saved / prices.PER_UNIT
    return Repair(solution=repaired, gain=gain, proven=outcome.proven)


class PossiblePick(NamedTuple):
    """A pick whose number of units the model decides.

    Attributes
    ----------
    order, line, bin
        The units would go from this bin to this line of this order.
    stop
        The visit that they would come from.
    most
        The most units that the line, the bin and the picker's time allow.
    units
        The variable, from 0 to `most`.
    """

    order: int
    line: int
    bin: int
    stop: Stop
    most: int
    units: IntVar


class Subproblem:
    """The CP-SAT model of one repair. Every variable is hinted with its value in `current`.

    Parameters
    ----------
    current
        The solution to improve.
    block, orders, pods
        The neighbourhood.
    exact
        Whether the optimum must be that of the problem itself. The model then pays no prices, and
        allows visits without a pick, which can dodge traffic.

    Attributes
    ----------
    model
        The model, ready to solve.
    possible_picks
        Every pick that the model may make. Without any, there is nothing to decide.
    travel
        The part of the model that moves the pods.
    """

    def __init__(
        self,
        current: Solution,
        block: Block,
        orders: list[int],
        pods: set[int],
        exact: bool = False,
    ) -> None:
        self._current = current
        self._block = block
        self._exact = exact
        self._demand = current.indexed.demand
        self._warehouse = current.indexed.warehouse
        self._freed = free(current, block, orders, pods)
        self._fixed = self._freed.fixed
        self._current_units = {
            (pick.line, current.stop_of(pick)): pick.units for pick in self._freed.picks
        }
        self._missing = {order: self._missing_units(order) for order in orders}
        self._bins = self._usable_bins(pods)
        suppliers = {self._demand.bin_pod.item(b) for b in chain.from_iterable(self._bins.values())}
        self._fixed_visits = self._visits_that_stay(suppliers)

        self.model = CpModel()
        self.possible_picks: list[PossiblePick] = []
        # By slot: for each order that may be open in it, 1 if it is.
        self._is_open: dict[Slot, list[LinearExprT]] = defaultdict(list)
        # For each order that the repair may leave out, and each station: 1 if it is served there.
        self._is_served: list[IntVar] = []
        travel_type = FlexibleTravel if self._warehouse.flexible_storage else Travel
        self.travel = travel_type(self.model, self._freed, sorted(suppliers), exact)

        for order in orders:
            self._add_order(order)
        self._picks_come_from_visits()
        self._picks_come_from_stock()
        self._workload_fits_the_period()
        self._open_orders_fit_the_station()
        self.travel.add_constraints()
        self._throughput_does_not_fall()
        self._maximize_throughput()

    @property
    def weighted_units(self) -> LinearExpr:
        """The units that the repair picks, each weighted by its order's priority."""
        weights = [self._demand.order_weight.item(pick.order) for pick in self.possible_picks]
        return LinearExpr.weighted_sum([pick.units for pick in self.possible_picks], weights)

    @property
    def lateness(self) -> LinearExpr:
        """The punctuality that those units lose, each by the period of its own pick."""
        losses = []
        for pick in self.possible_picks:
            periods_late = pick.stop.period - self._demand.order_due.item(pick.order)
            losses.append(ON_TIME - punctuality(periods_late))
        return LinearExpr.weighted_sum([pick.units for pick in self.possible_picks], losses)

    def read(self, value: Callable[[IntVar], int]) -> Solution:
        """The whole solution, given the `value` that the solver has found for each variable."""
        picks = {order: list(self._fixed.picks.get(order, ())) for order in self._missing}
        for possible in self.possible_picks:
            if units := value(possible.units):
                pick = IndexedPick(
                    line=possible.line,
                    bin=possible.bin,
                    station=possible.stop.station,
                    period=possible.stop.period,
                    units=units,
                )
                picks[possible.order].append(pick)

        routes: dict[int, list[Leg]] = {}
        for leg, is_driven in self.travel.legs.items():
            if value(is_driven):
                fixed_legs = self._fixed.routes.get(leg.pod, ())
                routes.setdefault(leg.pod, list(fixed_legs)).append(leg)

        # As one change of the present solution, it can be merged with those of other repairs.
        return self._current.replace(picks, {**self._fixed.last_change.routes, **routes})

    # What there is to decide

    def _missing_units(self, order: int) -> dict[int, int]:
        """By line of an order: the units that no fixed pick supplies, where there are any."""
        lines = self._demand.lines_of(order)
        missing = {line: self._demand.line_units.item(line) for line in lines}
        for pick in self._fixed.picks.get(order, ()):
            missing[pick.line] -= pick.units
        return {line: units for line, units in missing.items() if units > 0}

    def _usable_bins(self, pods: set[int]) -> dict[int, list[int]]:
        """By line: its bins on these pods, for the orders that they hold enough to complete."""
        bin_left = self._fixed.bin_left
        usable: dict[int, list[int]] = {}
        for missing in self._missing.values():
            on_pods = {}
            for line in missing:
                bins = self._demand.stocked_bins(line, bin_left).tolist()
                on_pods[line] = [b for b in bins if self._demand.bin_pod.item(b) in pods]
            if all(bin_left[on_pods[line]].sum() >= units for line, units in missing.items()):
                usable.update(on_pods)
        return usable

    def _visits_that_stay(self, pods: set[int]) -> set[Stop]:
        """The visits of these pods' fixed trips to the block. They can take new picks too."""
        legs = chain.from_iterable(self._fixed.routes.get(pod, ()) for pod in pods)
        return {Stop.left_by(leg) for leg in legs if self._block.holds(leg.origin, leg.period)}

    def _most_units_at(self, stop: Stop) -> int:
        """The most units that the picker has time to take at a stop."""
        spare_work = self._fixed.spare_work(stop.station, stop.period)
        if stop not in self._fixed_visits:
            spare_work -= self._warehouse.visit_work
        return spare_work // self._warehouse.pick_work if self._warehouse.pick_work else _COUNTLESS

    def _add_order(self, order: int) -> None:
        """Make an order's variables at each station, and the constraints on that order alone."""
        missing = self._missing[order]
        if not missing or any(line not in self._bins for line in missing):
            return
        fixed_picks = self._fixed.picks.get(order, ())
        freed_picks = [pick for pick in self._freed.picks if pick.line in missing]

        assignments = []
        for station in self._block.stations:
            if fixed_picks and station != fixed_picks[0].station:
                continue
            current_periods = [pick.period for pick in freed_picks if pick.station == station]
            is_assigned = flag(self.model, bool(current_periods))  # The paper's z.
            assignments.append(is_assigned)
            picks = {line: self._add_picks(order, line, station) for line in missing}

            self._order_is_picked_whole(order, picks, is_assigned)
            # An order of one unit is picked within a period, and so is never open.
            if fixed_picks or sum(missing.values()) > 1:
                self._order_is_open_between_picks(order, station, picks, current_periods)
        self._order_has_one_station(order, assignments)

    def _add_picks(self, order: int, line: int, station: int) -> list[PossiblePick]:
        """Make a variable for each bin and period that could supply a line at a station."""
        first = max(self._demand.order_release.item(order), self._block.first)
        picks = []
        for source, period in product(self._bins[line], range(first, self._block.last + 1)):
            stop = Stop(pod=self._demand.bin_pod.item(source), station=station, period=period)
            if stop not in self.travel.visits and stop not in self._fixed_visits:
                continue
            in_stock = self._fixed.bin_left.item(source)
            most = min(self._missing[order][line], in_stock, self._most_units_at(stop))
            if most > 0:
                units = hinted(self.model, 0, most, self._current_units.get((line, stop), 0))
                picks.append(
                    PossiblePick(
                        order=order, line=line, bin=source, stop=stop, most=most, units=units
                    )
                )
        self.possible_picks += picks
        return picks

    # Constraints on one order. Its `picks` are those at one station, by line.

    def _order_is_picked_whole(
        self, order: int, picks: dict[int, list[PossiblePick]], is_assigned: IntVar
    ) -> None:
        """Equation (10), rule 3: an order is picked at its station, and nowhere else.

        Ours is an equality, where the paper lets an order stay unfinished.
        """
        for line, units in self._missing[order].items():
            self.model.add(_total(picks[line]) == units * is_assigned)

    def _order_is_open_between_picks(
        self,
        order: int,
        station: int,
        picks: dict[int, list[PossiblePick]],
        current_periods: list[int],
    ) -> None:
        """Equations (12) to (14): an order is open once it has started, until it has finished.

        Before the block's periods, and from the last of them on, nothing can change. The hints
        come from `current_periods`, which are those of the order's freed picks at this station.
        """
        fixed_periods = [pick.period for pick in self._fixed.picks.get(order, ())]
        for period in range(self._block.first, self._block.last):
            has_begun = any(fixed <= period for fixed in fixed_periods)
            goes_on = any(fixed > period for fixed in fixed_periods)
            if has_begun and goes_on:
                continue  # The fixed solution counts it as open already.

            is_started_now = bool(current_periods) and min(current_periods) <= period
            is_finished_now = bool(current_periods) and max(current_periods) <= period
            started = 1 if has_begun else flag(self.model, is_started_now)  # The paper's f.
            finished = 0 if goes_on else flag(self.model, is_finished_now)  # The paper's g.
            for line, units in self._missing[order].items():
                so_far = _total([pick for pick in picks[line] if pick.stop.period <= period])
                if not has_begun:
                    self.model.add(so_far <= units * started)
                if not goes_on:
                    self.model.add(so_far >= units * finished)
            self._is_open[Slot(station, period)].append(started - finished)

    def _order_has_one_station(self, order: int, assignments: list[IntVar]) -> None:
        """Equation (2), rule 3. An order with fixed picks can't be left out."""
        if order in self._fixed.picks:
            self.model.add_exactly_one(assignments)
        else:
            self.model.add_at_most_one(assignments)
            self._is_served += assignments

    # Constraints on all orders together

    def _picks_come_from_visits(self) -> None:
        """Equation (9), rule 2: units are taken only from a pod that visits in that period.

        The converse is ours: unless the model is exact, each visit gives at least one unit.
        """
        picks_at: dict[Stop, list[PossiblePick]] = defaultdict(list)
        for pick in self.possible_picks:
            picks_at[pick.stop].append(pick)

        for stop, is_visited in self.travel.visits.items():
            picks = picks_at[stop]
            for pick in picks:
                self.model.add(pick.units <= pick.most * is_visited)
            # The workload implies this, but it tightens the linear relaxation.
            most = self._most_units_at(stop)
            if sum(pick.most for pick in picks) > most:
                self.model.add(_total(picks) <= most * is_visited)
            if not self._exact:
                self.model.add(_total(picks) >= is_visited)

        # A visit on a fixed trip stays, so it must keep a reason to be there.
        still_used = {self._fixed.stop_of(pick) for pick in self._fixed.picks_in(self._block)}
        for stop in sorted(self._fixed_visits - still_used):
            self.model.add(_total(picks_at[stop]) >= 1)

    def _picks_come_from_stock(self) -> None:
        """Equation (7), rule 2: a bin gives no more than it holds. Only scarce bins need it."""
        picks_from: dict[int, list[PossiblePick]] = defaultdict(list)
        for pick in self.possible_picks:
            picks_from[pick.bin].append(pick)

        for source, picks in picks_from.items():
            wanted = {pick.line: self._missing[pick.order][pick.line] for pick in picks}
            in_stock = self._fixed.bin_left.item(source)
            if sum(wanted.values()) > in_stock:
                self.model.add(_total(picks) <= in_stock)

    def _workload_fits_the_period(self) -> None:
        """Equation (4), rule 4: a station's units and visits take no longer than the period."""
        work: dict[Slot, list[LinearExprT]] = defaultdict(list)
        for pick in self.possible_picks:
            work[pick.stop.slot].append(self._warehouse.pick_work * pick.units)
        for stop, is_visited in self.travel.visits.items():
            work[stop.slot].append(self._warehouse.visit_work * is_visited)

        for (station, period), tasks in work.items():
            self.model.add(LinearExpr.sum(tasks) <= self._fixed.spare_work(station, period))

    def _open_orders_fit_the_station(self) -> None:
        """Equation (3), rule 5: a station has no more orders open than its limit."""
        for (station, period), is_open in self._is_open.items():
            spare = self._warehouse.open_limit[station] - self._fixed.open_orders[station, period]
            self.model.add(LinearExpr.sum(is_open) <= int(spare))

    def _throughput_does_not_fall(self) -> None:
        """Our own constraint: no saving in prices makes up for a unit less."""
        current = 0
        for (line, _), units in self._current_units.items():
            order = self._demand.line_order.item(line)
            current += self._demand.order_weight.item(order) * units
        self.model.add(self.weighted_units >= current)

    # The objective

    def _maximize_throughput(self) -> None:
        """Equation (1), weighted by priority. Unless the model is exact, prices break ties."""
        if self._exact:
            self.model.maximize(self.weighted_units)
        else:
            self.model.maximize(prices.UNIT * self.weighted_units - self._prices())

    def _prices(self) -> LinearExpr:
        """All that the repaired part of the plan pays."""
        visits = list(self.travel.visits.values())
        open_periods = list(chain.from_iterable(self._is_open.values()))
        return (
            self.travel.price()
            + prices.VISIT * LinearExpr.sum(visits)
            + prices.OPEN_PERIOD * LinearExpr.sum(open_periods)
            + prices.LATENESS * self.lateness
            + prices.ORDER * LinearExpr.sum(self._is_served)
        )


def _total(picks: list[PossiblePick]) -> LinearExprT:
    """The units of some picks together."""
    return LinearExpr.sum([pick.units for pick in picks])
