"""CP-SAT plans a block afresh for some orders and pods: equations (27) and (28)."""

from collections import Counter, defaultdict
from collections.abc import Callable, Collection, Iterator
from itertools import product

from ortools.sat.python.cp_model import CpModel, IntVar, LinearExpr, LinearExprT

from lto.lsns.space import Repair
from lto.problems.pods.lsns import prices
from lto.problems.pods.lsns.flexible import FlexibleTravel
from lto.problems.pods.lsns.solution import Block, Solution
from lto.problems.pods.lsns.travel import Stop, Travel
from lto.problems.pods.preferences import ON_TIME, punctuality
from lto.problems.pods.schedule import Leg, Take, is_station, trips_of
from lto.runtime.cp_sat import hinted_objective, solve
from lto.runtime.effort import Effort

# A take's line, bin, station and period. Its units are what the model decides.
Option = tuple[int, int, int, int]

_PARAMETERS = {"add_lp_constraints_lazily": True, "cp_model_probing_level": 2}


def repair(
    current: Solution, block: Block, orders: Collection[int], pods: Collection[int], effort: Effort
) -> Repair[Solution]:
    """The best plan found that differs only in these orders' picks from these pods in the block.

    Its gain is in units, weighted by priority, less the change in `prices`.
    """
    subproblem = Subproblem(current, block, sorted(orders), set(pods))
    if not subproblem.units:
        return Repair(current, 0, proven=True)
    outcome = solve(subproblem.model, effort, **_PARAMETERS)
    progress = outcome.solver.objective_value - hinted_objective(subproblem.model)
    if not outcome.found or progress < 0:
        return Repair(current, 0, proven=False)
    repaired = subproblem.read(outcome.solver.value)
    units = repaired.merit - current.merit
    return Repair(
        repaired, units + (progress - prices.UNIT * units) / prices.PER_UNIT, outcome.proven
    )


class Subproblem:
    """If `exact`, it pays no prices, and allows visits without a pick, which can dodge traffic."""

    def __init__(
        self,
        current: Solution,
        block: Block,
        orders: list[int],
        pods: set[int],
        exact: bool = False,
    ) -> None:
        self.model, self._block, self._exact = CpModel(), block, exact
        self._demand, self._floor = current.indexed.demand, current.indexed.floor
        self._lifted, lifted_legs, self._fixed = _lift(current, block, orders, pods)
        self._now = {take[:4]: take.units for take in self._lifted}
        self._missing = {order: self._missing_lines(order) for order in orders}
        self._bins = self._usable_bins(pods)
        suppliers = {int(self._demand.bin_pod[b]) for bins in self._bins.values() for b in bins}
        travel = FlexibleTravel if self._floor.flexible_storage else Travel
        self._travel = travel(self.model, self._fixed, block, sorted(suppliers), lifted_legs, exact)
        self._fixed_visits = {
            (pod, leg.origin, leg.period)
            for pod in suppliers
            for leg in self._fixed.routes.get(pod, ())
            if block.holds(leg.origin, leg.period)
        }
        self.units: dict[Option, IntVar] = {}
        self._most: dict[Option, int] = {}
        self._open: dict[tuple[int, int], list[LinearExprT]] = defaultdict(list)
        self._served: list[IntVar] = []
        for order in orders:
            self._whole_at_one_station(order)
        self._picks_come_from_visits()
        self._picks_come_from_stock()
        self._workload()
        self._open_orders()
        self._travel.constrain()
        self._maximize_throughput()

    @property
    def merit(self) -> LinearExpr:
        return LinearExpr.weighted_sum([*self.units.values()], [*map(self._weight, self.units)])

    @property
    def lateness(self) -> LinearExpr:
        """The punctuality that the units lose, each by the period of its own pick."""
        due = self._demand.order_due[self._demand.line_order[[option[0] for option in self.units]]]
        late = (option[3] - period for option, period in zip(self.units, due.tolist(), strict=True))
        lost = [ON_TIME - punctuality(periods) for periods in late]
        return LinearExpr.weighted_sum([*self.units.values()], lost)

    @property
    def visits(self) -> dict[Stop, IntVar]:
        return self._travel.visits

    def read(self, value: Callable[[IntVar], int]) -> Solution:
        fixed = self._fixed
        takes = {order: list(fixed.takes.get(order, ())) for order in self._missing}
        for option, variable in self.units.items():
            if units := value(variable):
                takes[int(self._demand.line_order[option[0]])].append(Take(*option, units))
        routes: dict[int, list[Leg]] = {}
        for leg, variable in self._travel.legs.items():
            if value(variable):
                routes.setdefault(leg.pod, list(fixed.routes.get(leg.pod, ()))).append(leg)
        return fixed.replace(takes, routes)

    def _missing_lines(self, order: int) -> dict[int, int]:
        lines = range(*self._demand.order_lines[order : order + 2])
        missing = Counter({line: int(self._demand.line_units[line]) for line in lines})
        for take in self._fixed.takes.get(order, ()):
            missing[take.line] -= take.units
        return +missing

    def _usable_bins(self, pods: set[int]) -> dict[int, list[int]]:
        """By line, for the orders that these pods hold enough to complete."""
        demand, left, usable = self._demand, self._fixed.bin_left, {}
        for missing in self._missing.values():
            found = {}
            for line in missing:
                bins = range(*demand.sku_bins[demand.line_sku[line] :][:2])
                found[line] = [b for b in bins if demand.bin_pod[b] in pods and left[b]]
            if all(left[found[line]].sum() >= units for line, units in missing.items()):
                usable.update(found)
        return usable

    def _options(self, line: int, units: int, station: int) -> Iterator[Option]:
        release = self._demand.order_release[self._demand.line_order[line]]
        periods = range(max(release, self._block.first), self._block.last + 1)
        for source, period in product(self._bins[line], periods):
            option = (line, source, station, period)
            stop = self._stop(option)
            if stop in self._travel.visits or stop in self._fixed_visits:
                most = min(units, int(self._fixed.bin_left[source]), self._capacity(stop))
                if most > 0:
                    self._most[option] = most
                    self.units[option] = self.model.new_int_var(0, most, "")
                    self.model.add_hint(self.units[option], self._now.get(option, 0))
                    yield option

    def _stop(self, option: Option) -> Stop:
        return int(self._demand.bin_pod[option[1]]), option[2], option[3]

    def _capacity(self, stop: Stop) -> int:
        """The most units that could still be picked at a stop."""
        room = self._fixed.room(*stop[1:])
        room -= 0 if stop in self._fixed_visits else self._floor.visit_work
        return room // self._floor.pick_work if self._floor.pick_work else 2**31

    def _sum(self, options: list[Option]) -> LinearExprT:
        return LinearExpr.sum([self.units[option] for option in options])

    def _flag(self, hint: bool) -> IntVar:
        flag = self.model.new_bool_var("")
        self.model.add_hint(flag, hint)
        return flag

    def _whole_at_one_station(self, order: int) -> None:
        missing, kept = self._missing[order], self._fixed.takes.get(order, ())
        if not missing or not missing.keys() <= self._bins.keys():
            return
        lifted = [take for take in self._lifted if take.line in missing]
        places = []
        for station in (s for s in self._block.stations if not kept or s == kept[0].station):
            now = [take.period for take in lifted if take.station == station]
            places.append(self._flag(bool(now)))
            options = {line: [*self._options(line, n, station)] for line, n in missing.items()}
            for line, units in missing.items():
                self.model.add(self._sum(options[line]) == units * places[-1])
            if kept or sum(missing.values()) > 1:
                self._stays_open(order, station, options, now)
        if kept:
            self.model.add_exactly_one(places)
        else:
            self.model.add_at_most_one(places)
            self._served += places

    def _stays_open(
        self, order: int, station: int, options: dict[int, list[Option]], now: list[int]
    ) -> None:
        """Equations (12) to (14). Before and after the block's periods, nothing can change."""
        kept = [take.period for take in self._fixed.takes.get(order, ())]
        for period in self._block.periods[:-1]:
            begun, goes_on = any(t <= period for t in kept), any(t > period for t in kept)
            if begun and goes_on:
                continue
            started = 1 if begun else self._flag(any(t <= period for t in now))
            finished = 0 if goes_on else self._flag(bool(now) and max(now) <= period)
            for line, units in self._missing[order].items():
                so_far = self._sum([option for option in options[line] if option[3] <= period])
                if not begun:
                    self.model.add(so_far <= units * started)
                if not goes_on:
                    self.model.add(so_far >= units * finished)
            self._open[station, period].append(started - finished)

    def _picks_come_from_visits(self) -> None:
        at: dict[Stop, list[Option]] = defaultdict(list)
        for option in self.units:
            at[self._stop(option)].append(option)
        for stop, visit in self._travel.visits.items():
            for option in at[stop]:
                self.model.add(self.units[option] <= self._most[option] * visit)
            if sum(self._most[option] for option in at[stop]) > self._capacity(stop):
                self.model.add(self._sum(at[stop]) <= self._capacity(stop) * visit)
            if not self._exact:
                self.model.add(self._sum(at[stop]) >= visit)
        # A visit on a fixed trip stays, so it must keep a reason to be there.
        used = {self._stop(take[:4]) for take in self._fixed.takes_in(self._block)}
        for stop in sorted(self._fixed_visits - used):
            self.model.add(self._sum(at[stop]) >= 1)

    def _picks_come_from_stock(self) -> None:
        drawing_on: dict[int, list[Option]] = defaultdict(list)
        for option in self.units:
            drawing_on[option[1]].append(option)
        wanted = {line: n for missing in self._missing.values() for line, n in missing.items()}
        for source, options in drawing_on.items():
            left = int(self._fixed.bin_left[source])
            if sum(wanted[line] for line in {option[0] for option in options}) > left:
                self.model.add(self._sum(options) <= left)

    def _workload(self) -> None:
        work: dict[tuple[int, int], list[LinearExprT]] = defaultdict(list)
        for option, units in self.units.items():
            work[option[2:]].append(self._floor.pick_work * units)
        for stop, visit in self._travel.visits.items():
            work[stop[1:]].append(self._floor.visit_work * visit)
        for slot, parts in work.items():
            self.model.add(LinearExpr.sum(parts) <= self._fixed.room(*slot))

    def _open_orders(self) -> None:
        for (station, period), orders in self._open.items():
            spare = self._floor.open_limit[station] - self._fixed.open_orders[station, period]
            self.model.add(LinearExpr.sum(orders) <= int(spare))

    def _maximize_throughput(self) -> None:
        self.model.add(self.merit >= sum(self._weight(at) * n for at, n in self._now.items()))
        self.model.maximize(
            self.merit if self._exact else prices.UNIT * self.merit - self._prices()
        )

    def _weight(self, option: Option) -> int:
        return int(self._demand.order_weight[self._demand.line_order[option[0]]])

    def _prices(self) -> LinearExpr:
        open_periods = [order for orders in self._open.values() for order in orders]
        return (
            self._travel.cost()
            + prices.VISIT * LinearExpr.sum(list(self._travel.visits.values()))
            + prices.OPEN_PERIOD * LinearExpr.sum(open_periods)
            + prices.LATENESS * self.lateness
            + prices.ORDER * LinearExpr.sum(self._served)
        )


def _lift(
    current: Solution, block: Block, orders: list[int], pods: set[int]
) -> tuple[list[Take], set[Leg], Solution]:
    """The takes and legs that the repair may change, and the bookings without them."""
    demand, chosen = current.indexed.demand, set(orders)
    lifted, pinned = [], set()
    for take in current.takes_in(block):
        pod = int(demand.bin_pod[take.bin])
        if pod in pods and demand.line_order[take.line] in chosen:
            lifted.append(take)
        else:
            pinned.add((pod, take.station, take.period))

    def is_free(leg: Leg) -> bool:
        stop = (leg.pod, leg.origin, leg.period)
        return not is_station(leg.origin) or (block.holds(*stop[1:]) and stop not in pinned)

    routes = {pod: current.routes[pod] for pod in sorted(pods & current.routes.keys())}
    trips = (trip for legs in routes.values() for trip in trips_of(legs))
    legs = {leg for trip in trips if all(map(is_free, trip)) for leg in trip}
    fixed = current.replace(
        {o: [take for take in current.takes.get(o, ()) if take not in lifted] for o in orders},
        {pod: [leg for leg in route if leg not in legs] for pod, route in routes.items()},
    )
    return lifted, legs, fixed
