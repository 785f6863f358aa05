"""Building one compact repair, solving it, and reading the plan that it gives."""

import threading

import numpy as np

from lto.annealing.compiler.kernels import entry_point, inlined
from lto.annealing.compiler.references import by_reference
from lto.annealing.random_numbers import new_random_state
from lto.annealing.sets import clear, include
from lto.arrays import NONE, Ints, ints
from lto.lsns.bulk import UNBOUNDED, OutOfRoom, add_term, clear_programme, end_row, solve_programme
from lto.lsns.space import Repair
from lto.problems.pods.indexed import IndexedInstance
from lto.problems.pods.indexed.matches import Matches, pressure_on_pods
from lto.problems.pods.indexed.schedule import IndexedPick, Leg
from lto.problems.pods.lsns.compact import freeing
from lto.problems.pods.lsns.compact.drives import add_route
from lto.problems.pods.lsns.compact.limits import add_limit_rows
from lto.problems.pods.lsns.compact.orders import add_order, tie_picks_to_stop
from lto.problems.pods.lsns.compact.prices import Prices
from lto.problems.pods.lsns.compact.state import Builder, Workshop, empty_workshop
from lto.problems.pods.lsns.compact.stops import add_stops
from lto.problems.pods.lsns.prices import PER_UNIT
from lto.problems.pods.lsns.site import Site
from lto.problems.pods.lsns.solution import Block, Solution
from lto.runtime.effort import Effort

PRICES = Prices()
# Tuned on stored repairs. One round of presolve removes the many drives that lead nowhere.
SOLVER_PARAMETERS: dict[str, object] = {
    "cp_model_presolve": True,
    "max_presolve_iterations": 1,
    "cp_model_use_sat_presolve": False,
    "cp_model_probing_level": 1,
    "add_lp_constraints_lazily": True,
    "hint_conflict_limit": 0,
}
# A repair counts as proven, and so lets its shape grow, if it took at most this share of its work.
# Many small repairs gain more in a second than a few large ones. Yet one that turns out to be hard
# is worth finishing, as it is the likeliest to gain.
QUICK_SHARE = 0.04
_FIRST_ROOM = 8192


class CompactRepairer:
    """Repairs the solutions of one instance. Several threads may use it at once."""

    def __init__(self, indexed: IndexedInstance, matches: Matches) -> None:
        self._indexed = indexed
        self._matches = matches
        self._blocking = np.ascontiguousarray(indexed.blocking)
        self._pressure = pressure_on_pods(indexed)
        self._of_thread = threading.local()

    def repair(
        self, current: Solution, block: Block, orders: Ints, pods: Ints, effort: Effort
    ) -> Repair[Solution]:
        """Find the best plan that differs only in the picks of these orders, and of guests.

        It never has fewer units, weighted by priority. Its gain is in those, less the rise in the
        prices that the plan pays. The effort's seed decides the slots, the guests and the noise.
        """
        shop = self.build(current, block, orders, pods, effort.seed)
        programme = shop.programme
        values, proven, work = solve_programme(programme, effort, **SOLVER_PARAMETERS)
        proven = proven and work <= QUICK_SHARE * effort.work
        variables = len(values)
        change = values - programme.hint[:variables]

        repaired = _read(current, shop, values) if change.any() else current
        if repaired is current or repaired.away.max() > self._indexed.warehouse.robots:
            return Repair(solution=current, gain=0, proven=proven)

        units_gained = int(change @ shop.weighted_units[:variables])
        worth_gained = int(change @ (programme.worth[:variables] - shop.noise[:variables]))
        prices_saved = worth_gained - PRICES.unit * units_gained
        return Repair(solution=repaired, gain=units_gained + prices_saved / PER_UNIT, proven=proven)

    def build(
        self, current: Solution, block: Block, orders: Ints, pods: Ints, seed: int
    ) -> Workshop:
        """This thread's workshop, which holds the model of a repair until it builds the next."""
        site = Site.of(current, self._matches, block)
        room = max(_FIRST_ROOM, len(site.plan.picks.line), len(site.plan.legs.pod))
        while True:
            builder = Builder(
                site=site,
                shop=self._workshop(room),
                prices=PRICES,
                blocking=self._blocking,
                pressure=self._pressure,
                random_state=new_random_state(np.random.default_rng(seed)),
            )
            try:
                _build(builder, ints(orders), ints(pods))
            except OutOfRoom:
                room = 2 * len(builder.shop.noise)
            else:
                return builder.shop

    def _workshop(self, room: int) -> Workshop:
        shop: Workshop | None = getattr(self._of_thread, "shop", None)
        if shop is None or len(shop.noise) < room:
            shop = empty_workshop(self._indexed, 2 * room)
            self._of_thread.shop = shop
        return shop


@entry_point
def _build(whole_builder: Builder, orders: Ints, pods: Ints) -> None:
    builder = by_reference(whole_builder)
    shop = builder.shop
    freed = shop.freed
    _tidy(shop)
    for order in orders:
        include(freed.orders, order)
    for pod in pods:
        include(freed.pods, pod)
        include(freed.routed, pod)

    freeing.invite_guests(builder)
    freeing.free_picks(builder)
    freeing.free_visits(builder)
    for at in range(freed.routed.size[0]):
        freeing.free_legs(builder, freed.routed.items[at])

    for at in range(freed.routed.size[0]):
        add_stops(builder, freed.routed.items[at])
    for at in range(freed.orders.size[0]):
        add_order(builder, freed.orders.items[at])
    for at in range(freed.routed.size[0]):
        add_route(builder, freed.routed.items[at])

    for stop in range(shop.stops.size[0]):
        tie_picks_to_stop(builder, stop)
    add_limit_rows(builder)
    _throughput_does_not_fall(shop)


@inlined
def _tidy(shop: Workshop) -> None:
    """Forget the last repair."""
    freed = shop.freed
    for members in (freed.orders, freed.pods, freed.routed, freed.picks, freed.legs):
        clear(members)
    clear(freed.dispensable)
    clear(freed.needed)
    clear(shop.ledger.touched)
    clear_programme(shop.programme)
    shop.ledger.uses[0] = 0
    shop.stops.size[0] = 0
    shop.drives.size[0] = 0
    shop.options.size[0] = 0


@inlined
def _throughput_does_not_fall(shop: Workshop) -> None:
    """No saving in prices makes up for a unit less."""
    present = 0
    for variable in range(shop.programme.variables[0]):
        if shop.weighted_units[variable]:
            add_term(shop.programme, variable, shop.weighted_units[variable])
            present += shop.weighted_units[variable] * shop.programme.hint[variable]
    end_row(shop.programme, present, UNBOUNDED)


def _read(current: Solution, shop: Workshop, values: Ints) -> Solution:
    """The solution with these values of the variables. It is `current` if they change nothing."""
    picks = _changed_picks(current, shop, values)
    routes = _changed_routes(current, shop, values)
    return current.replace(picks, routes) if picks or routes else current


def _changed_picks(current: Solution, shop: Workshop, values: Ints) -> dict[int, list[IndexedPick]]:
    table = shop.options
    options = np.flatnonzero(table.variable[: table.size[0]] != NONE)
    units = values[table.variable[options]]
    orders = current.indexed.demand.line_order[table.line[options]]
    changed = set(orders[units != table.planned[options]].tolist())

    picks = {order: current.picks.rows_without(order, shop.freed.picks.holds) for order in changed}
    for at in np.flatnonzero(units).tolist():
        if orders.item(at) in changed:
            option = options[at]
            pick = IndexedPick(
                line=table.line.item(option),
                bin=table.bin.item(option),
                station=table.station.item(option),
                period=table.period.item(option),
                units=units.item(at),
            )
            picks[orders.item(at)].append(pick)
    return picks


def _changed_routes(current: Solution, shop: Workshop, values: Ints) -> dict[int, list[Leg]]:
    table = shop.drives
    count = table.size[0]
    is_driven = values[table.variable[:count]]
    changed = set(table.pod[:count][is_driven != table.is_planned[:count]].tolist())

    routes = {pod: current.routes.rows_without(pod, shop.freed.legs.holds) for pod in changed}
    for drive in np.flatnonzero(is_driven).tolist():
        if table.pod.item(drive) in changed:
            leg = Leg(
                pod=table.pod.item(drive),
                period=table.period.item(drive),
                origin=table.origin.item(drive),
                target=table.target.item(drive),
            )
            routes[leg.pod].append(leg)
    return routes
