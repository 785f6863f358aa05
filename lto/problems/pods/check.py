"""The eight rules, checked on the plan as written, without any solver."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from functools import cache
from typing import NamedTuple

import numpy as np

from lto.problems.faults import Fault, Rules
from lto.problems.geometry import Point
from lto.problems.pods.floor.storage import overfills
from lto.problems.pods.floor.streets import Streets
from lto.problems.pods.floor.traffic import loads_of
from lto.problems.pods.instance import HOME, HOME_OF, TOLERANCE, Instance
from lto.problems.pods.plan import Move, Pick, Plan

RULES = Rules(
    "pods",
    "picks",
    "orders",
    "workload",
    "open orders",
    "traffic",
    "fleet and queue",
    "storage",
)

# A station and a period.
_Slot = tuple[str, int]


def check(instance: Instance, plan: Plan) -> list[Fault]:
    """Every fault of the plan, sorted by rule."""
    return sorted(_Checker(instance, plan).faults(), key=lambda fault: fault.rule)


def why_move_is_impossible(instance: Instance, move: Move) -> str | None:
    """Which pod, place or period a move names that the instance lacks, or None."""
    if move.pod not in instance.pods:
        return "there is no such pod"
    for place in (move.origin, move.target):
        if place == HOME or place in instance.stations:
            continue
        if not instance.warehouse.is_storage(place):
            return f"there is no station {place}"
        if place.removeprefix(HOME_OF) not in instance.pods:
            return f"{place} is the home of no pod"
    if not 0 <= move.period <= instance.warehouse.periods:
        return f"moves leave in periods 0 to {instance.warehouse.periods}"
    return None


def _why_pick_is_impossible(instance: Instance, pick: Pick) -> str | None:
    if pick.order not in instance.orders:
        return "there is no such order"
    if pick.pod not in instance.pods:
        return f"there is no pod {pick.pod}"
    if pick.station not in instance.stations:
        return f"there is no station {pick.station}"
    if not 1 <= pick.period <= instance.warehouse.periods:
        return f"picks happen in periods 1 to {instance.warehouse.periods}"
    if pick.quantity < 1:
        return f"a pick is at least one unit, not {pick.quantity}"
    return None


class _TimedMove(NamedTuple):
    """A move, with the periods in which the pod's previous move and this one arrive."""

    move: Move
    previous_arrival: int
    arrival: int


def _routes_of(instance: Instance, moves: list[Move]) -> dict[str, list[_TimedMove]]:
    """By pod: its moves in time order."""
    streets = Streets(instance.warehouse)
    duration = cache(lambda metres: int(streets.travel_periods(metres)))

    routes: dict[str, list[_TimedMove]] = defaultdict(list)
    for move in sorted(moves, key=lambda move: move.period):
        route = routes[move.pod]
        previous_arrival = route[-1].arrival if route else 0
        arrival = move.period + duration(move.metres(instance))
        route.append(_TimedMove(move, previous_arrival, arrival))
    return routes


class _Checker:
    """Has a method for each part of a rule, which yields the faults against it."""

    def __init__(self, instance: Instance, plan: Plan) -> None:
        self._instance = instance
        self._warehouse = instance.warehouse
        self._plan = plan

        # Rows that name nothing real are reported once, and left out of the other rules.
        self._moves = [move for move in plan.moves if not why_move_is_impossible(instance, move)]
        self._picks = [pick for pick in plan.picks if not _why_pick_is_impossible(instance, pick)]

        self._routes = _routes_of(instance, self._moves)
        self._visiting_pods: dict[_Slot, set[str]] = defaultdict(set)
        for move in filter(self._is_visit, self._moves):
            self._visiting_pods[move.origin, move.period].add(move.pod)
        self._picks_by_order: dict[str, list[Pick]] = defaultdict(list)
        for pick in self._picks:
            self._picks_by_order[pick.order].append(pick)

    def faults(self) -> Iterator[Fault]:
        """Those against every rule."""
        yield from self._rows_name_what_exists()
        yield from self._pods_travel_in_sequence()
        yield from self._picks_come_from_visits()
        yield from self._picks_come_from_stock()
        yield from self._orders_are_whole_at_one_station()
        yield from self._orders_are_released()
        yield from self._workload_fits_the_period()
        yield from self._open_orders_fit_the_station()
        yield from self._traffic_fits_the_intersections()
        yield from self._trips_fit_the_fleet()
        yield from self._waiting_pods_fit_the_queue()
        yield from self._pods_fit_their_locations()

    def _rows_name_what_exists(self) -> Iterator[Fault]:
        """Rules 1 and 2: every id is the instance's, and every period is within its horizon."""
        for move in self._plan.moves:
            if detail := why_move_is_impossible(self._instance, move):
                yield RULES.fault(1, f"pod {move.pod}, period {move.period}", detail)
        for pick in self._plan.picks:
            if detail := _why_pick_is_impossible(self._instance, pick):
                yield RULES.fault(2, f"order {pick.order}, period {pick.period}", detail)

    def _pods_travel_in_sequence(self) -> Iterator[Fault]:
        """Rule 1: a pod starts at home, goes on from where it has arrived, and ends in storage."""
        for pod, route in self._routes.items():
            place = HOME
            for timed in route:
                for detail in self._flaws_of_move(timed, place):
                    yield RULES.fault(1, f"pod {pod}, period {timed.move.period}", detail)
                place = timed.move.target

            if not self._warehouse.is_storage(place):
                end = "in storage" if self._warehouse.flexible_storage else "at home"
                yield RULES.fault(1, f"pod {pod}", f"ends at {place}, not {end}")

    def _flaws_of_move(self, timed: _TimedMove, place: str) -> Iterator[str]:
        """What is wrong with a move whose pod's earlier moves have taken it to `place`."""
        move = timed.move
        if self._identify(move.pod, move.origin) != self._identify(move.pod, place):
            yield f"leaves {move.origin}, but is at {place}"
        elif move.period < timed.previous_arrival:
            yield f"leaves {place} before it arrives in period {timed.previous_arrival}"

        if move.origin == move.target:
            yield f"moves from {move.origin} to the same place"
        elif not self._is_visit(move) and self._warehouse.is_storage(move.target):
            yield "moves from storage to storage"

    def _picks_come_from_visits(self) -> Iterator[Fault]:
        """Rule 2: a pick's pod leaves its station in its period."""
        for pick in self._picks:
            if pick.pod not in self._visiting_pods.get((pick.station, pick.period), ()):
                where = f"station {pick.station}, period {pick.period}"
                yield RULES.fault(2, where, f"order {pick.order} picks from absent pod {pick.pod}")

    def _picks_come_from_stock(self) -> Iterator[Fault]:
        """Rule 2: a pod gives no more of a SKU than it holds."""
        given: Counter[tuple[str, str]] = Counter()
        for pick in self._picks:
            given[pick.pod, pick.sku] += pick.quantity

        for (pod, sku), units in given.items():
            stock = self._instance.inventory.get(pod, {}).get(sku, 0)
            if units > stock:
                detail = f"gives {units} units, but holds {stock}"
                yield RULES.fault(2, f"pod {pod}, SKU {sku}", detail)

    def _orders_are_whole_at_one_station(self) -> Iterator[Fault]:
        """Rule 3: an order with any pick gets just what it wants, and all at one station."""
        for order, picks in self._picks_by_order.items():
            wanted = self._instance.orders[order]
            picked = dict.fromkeys(wanted, 0)
            for pick in picks:
                picked[pick.sku] = picked.get(pick.sku, 0) + pick.quantity
            for sku, units in picked.items():
                if units != wanted.get(sku, 0):
                    detail = f"gets {units} units, but wants {wanted.get(sku, 0)}"
                    yield RULES.fault(3, f"order {order}, SKU {sku}", detail)

            stations = sorted({pick.station for pick in picks})
            if len(stations) > 1:
                yield RULES.fault(3, f"order {order}", f"is split over {' and '.join(stations)}")

    def _orders_are_released(self) -> Iterator[Fault]:
        """Rule 3: nothing is picked before its order's release period."""
        for order, picks in self._picks_by_order.items():
            release = self._instance.terms_of(order).release_period
            first = min(pick.period for pick in picks)
            if release and first < release:
                detail = f"is picked in period {first}, before its release in period {release}"
                yield RULES.fault(3, f"order {order}", detail)

    def _workload_fits_the_period(self) -> Iterator[Fault]:
        """Rule 4: a station's units and visits take no longer than the period."""
        warehouse = self._warehouse
        units: Counter[_Slot] = Counter()
        for pick in self._picks:
            units[pick.station, pick.period] += pick.quantity

        for station, period in sorted(self._visiting_pods.keys() | units.keys()):
            visits = len(self._visiting_pods.get((station, period), ()))
            seconds = warehouse.pod_s * visits + warehouse.pick_s * units[station, period]
            if seconds > warehouse.period_s + TOLERANCE:
                detail = f"works {seconds:g} s in a period of {warehouse.period_s:g} s"
                yield RULES.fault(4, f"station {station}, period {period}", detail)

    def _open_orders_fit_the_station(self) -> Iterator[Fault]:
        """Rule 5: an order is open from its first pick's period up to, but without, its last's."""
        open_orders: Counter[_Slot] = Counter()
        for picks in self._picks_by_order.values():
            periods = [pick.period for pick in picks]
            for period in range(min(periods), max(periods)):
                open_orders[picks[0].station, period] += 1

        for (station, period), orders in sorted(open_orders.items()):
            limit = self._instance.stations[station].open_orders
            if orders > limit:
                detail = f"{orders} orders are open, and the limit is {limit}"
                yield RULES.fault(5, f"station {station}, period {period}", detail)

    def _traffic_fits_the_intersections(self) -> Iterator[Fault]:
        """Rule 6: in no traffic slot is an intersection's load above its capacity."""
        limit = self._warehouse.intersection_capacity
        if limit is None:
            return

        streets = Streets(self._warehouse)
        loads = loads_of(self._instance, self._moves)
        for row in np.flatnonzero(loads.pods > limit + TOLERANCE):
            x, y = streets.position(loads.intersections[row])
            where = f"intersection ({x:g}, {y:g}), slot {loads.slots[row]}"
            detail = f"carries {loads.pods[row]:.7g} pods, and the limit is {limit:g}"
            yield RULES.fault(6, where, detail)

    def _trips_fit_the_fleet(self) -> Iterator[Fault]:
        """Rule 7: a pod needs a robot from the period in which it leaves through its return."""
        robots = self._warehouse.robots
        if robots is None:
            return

        pods_away: Counter[int] = Counter()
        for route in self._routes.values():
            pods_away.update(self._periods_away(route))

        for period, pods in sorted(pods_away.items()):
            if pods > robots:
                detail = f"{pods} pods are away, with {robots} robots"
                yield RULES.fault(7, f"period {period}", detail)

    def _periods_away(self, route: list[_TimedMove]) -> set[int]:
        periods: set[int] = set()
        for move, previous_arrival, arrival in route:
            first = previous_arrival if self._is_visit(move) else move.period
            # No pod leaves after the horizon, so later periods are no busier than its last.
            last = min(arrival, self._warehouse.periods)
            periods.update(range(first, last + 1))
        return periods

    def _waiting_pods_fit_the_queue(self) -> Iterator[Fault]:
        """Rule 7: a pod takes a queue place from its arrival up to, but without, its visit."""
        waiting: Counter[_Slot] = Counter()
        for route in self._routes.values():
            for move, previous_arrival, _ in route:
                if self._is_visit(move):
                    for period in range(previous_arrival, move.period):
                        waiting[move.origin, period] += 1

        for (station, period), pods in sorted(waiting.items()):
            limit = self._instance.stations[station].queue_places
            if limit is not None and pods > limit:
                detail = f"{pods} pods wait, in {limit} queue places"
                yield RULES.fault(7, f"station {station}, period {period}", detail)

    def _pods_fit_their_locations(self) -> Iterator[Fault]:
        """Rule 8: no storage location holds more pods than it has places."""
        if not self._warehouse.flexible_storage:
            return
        for overfill in overfills(self._instance, self._moves):
            x, y = overfill.location
            detail = f"{overfill.pods} pods are stored, and the limit is {overfill.places}"
            yield RULES.fault(8, f"location ({x:g}, {y:g}), period {overfill.period}", detail)

    def _is_visit(self, move: Move) -> bool:
        return move.origin in self._instance.stations

    def _identify(self, pod: str, place: str) -> str | Point:
        """A value that is equal for all names of one place. A location may have several."""
        if place in self._instance.stations:
            return place
        return self._instance.point_of(pod, place)
