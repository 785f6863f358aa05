"""The seven rules, checked on the plan as written, without any solver."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from itertools import pairwise

from lto.problems.faults import Fault, Rules
from lto.problems.totes.instance import Instance
from lto.problems.totes.plan import ACTIONS, FETCH, LOAD, STORE, UNLOAD, Pick, Plan, legs, routes

RULES = Rules("rows", "trips", "driving", "capacity", "conveyor", "pickers", "open orders")


def check(instance: Instance, plan: Plan) -> list[Fault]:
    """Every fault of the plan, by rule. The later rules mean nothing while the first is broken."""
    faults_of_rows = [*_missing_and_extra_rows(instance, plan), *_unknown_names(instance, plan)]
    return faults_of_rows or list(_Checker(instance, plan).faults())


def _missing_and_extra_rows(instance: Instance, plan: Plan) -> Iterator[Fault]:
    """Rule 1: each thing that needs a row has one, and nothing else has any."""
    needed = [f"order {order}" for order in instance.orders]
    found = [f"order {order}" for order, _ in plan.assignments]
    yield from RULES.once_each(1, needed, found)

    events = (*ACTIONS, "entry")
    needed = [f"{event} of tote {tote}" for tote in instance.wanted for event in events]
    found = [f"{stop.action} of tote {stop.tote}" for stop in plan.stops if stop.action in ACTIONS]
    found += [f"entry of tote {tote}" for tote, _ in plan.entries]
    yield from RULES.once_each(1, needed, found)

    station_of = dict(plan.assignments)
    needed = [
        f"tote {tote} at station {station_of[order]}"
        for tote, orders in instance.wanted.items()
        for order in orders
        if order in station_of
    ]
    found = [f"tote {pick.tote} at station {pick.station}" for pick in plan.picks]
    yield from RULES.once_each(1, needed, found)


def _unknown_names(instance: Instance, plan: Plan) -> Iterator[Fault]:
    """Rule 1: the stations, robots and actions exist, and no robot has a step twice."""
    for order, station in plan.assignments:
        if station not in instance.stations:
            yield RULES.fault(1, f"order {order}", f"there is no station {station}")

    rows_of_step = Counter((stop.robot, stop.step) for stop in plan.stops)
    for (robot, step), rows in rows_of_step.items():
        if rows > 1:
            yield RULES.fault(1, f"robot {robot}, step {step}", f"has {rows} rows")
        elif robot not in instance.robots:
            yield RULES.fault(1, f"robot {robot}, step {step}", "there is no such robot")

    for stop in plan.stops:
        if stop.action not in ACTIONS:
            detail = f"the action is one of {', '.join(ACTIONS)}, not {stop.action}"
            yield RULES.fault(1, f"robot {stop.robot}, step {stop.step}", detail)


class _Checker:
    """Checks rules 2 to 7 on a plan that keeps rule 1."""

    def __init__(self, instance: Instance, plan: Plan) -> None:
        self._instance = instance
        self._plan = plan
        self._stops = {(stop.tote, stop.action): stop for stop in plan.stops}

        # By pick: when its tote reaches the station.
        self._arrival_s: dict[Pick, int] = {}
        # By tote: when it would have had to enter, to be where it is without having stopped.
        self._as_if_entered_s = dict(plan.entries)
        for pick in sorted(plan.picks, key=lambda pick: (self._from_inlet_s(pick), pick.start_s)):
            from_inlet_s = self._from_inlet_s(pick)
            self._arrival_s[pick] = self._as_if_entered_s[pick.tote] + from_inlet_s
            self._as_if_entered_s[pick.tote] = pick.end_s(instance) - from_inlet_s

        self._picks_by_arrival = sorted(
            plan.picks, key=lambda pick: (pick.station, self._arrival_s[pick], pick.start_s)
        )

    def faults(self) -> Iterator[Fault]:
        """Every fault, in the sequence of the rules."""
        yield from self._one_robot_makes_each_trip()
        yield from self._robots_have_time_to_drive()
        yield from self._robots_have_room()
        yield from self._totes_have_time_to_travel()
        yield from self._pickers_take_totes_in_turn()
        yield from self._totes_wait_within_the_buffer()
        yield from self._stations_have_room_for_orders()

    def _one_robot_makes_each_trip(self) -> Iterator[Fault]:
        for tote in self._instance.wanted:
            for picking_up, delivering in ((FETCH, UNLOAD), (LOAD, STORE)):
                pickup = self._stops[tote, picking_up]
                delivery = self._stops[tote, delivering]
                if pickup.robot != delivery.robot or pickup.step > delivery.step:
                    detail = (
                        f"robot {delivery.robot} must {picking_up} it before step {delivery.step}"
                    )
                    yield RULES.fault(2, f"tote {tote}", detail)

    def _robots_have_time_to_drive(self) -> Iterator[Fault]:
        for leg in legs(self._instance, self._plan.stops):
            stop = leg.stop
            if stop.start_s < leg.arrival_s:
                detail = f"begins at {stop.start_s} s, but the robot arrives at {leg.arrival_s} s"
                yield RULES.fault(3, f"robot {stop.robot}, step {stop.step}", detail)

    def _robots_have_room(self) -> Iterator[Fault]:
        capacity = self._instance.warehouse.capacity
        for robot, route in routes(self._plan.stops).items():
            on_board = 0
            for stop in route:
                is_pickup = stop.action in (FETCH, LOAD)
                on_board += 1 if is_pickup else -1
                if is_pickup and on_board > capacity:
                    detail = f"carries {on_board} totes, and the limit is {capacity}"
                    yield RULES.fault(4, f"robot {robot}, step {stop.step}", detail)

    def _totes_have_time_to_travel(self) -> Iterator[Fault]:
        for pick, arrival_s in self._arrival_s.items():
            yield from _not_before_arrival(pick.tote, "is picked", pick.start_s, arrival_s)

        for tote, entry_s in self._plan.entries:
            at_inlet_s = self._stops[tote, UNLOAD].end_s(self._instance)
            yield from _not_before_arrival(tote, "enters", entry_s, at_inlet_s)

            loading_s = self._stops[tote, LOAD].start_s
            at_outlet_s = self._as_if_entered_s[tote] + self._instance.warehouse.conveyor_s
            yield from _not_before_arrival(tote, "is loaded", loading_s, at_outlet_s)

    def _pickers_take_totes_in_turn(self) -> Iterator[Fault]:
        for previous, pick in pairwise(self._picks_by_arrival):
            if previous.station == pick.station and pick.start_s < previous.end_s(self._instance):
                detail = f"begins before tote {previous.tote}, which arrived no later, is done"
                yield RULES.fault(6, f"station {pick.station}, tote {pick.tote}", detail)

    def _totes_wait_within_the_buffer(self) -> Iterator[Fault]:
        for pick in self._picks_by_arrival:
            waiting_places = self._instance.stations[pick.station].buffer - 1
            longest_wait_s = waiting_places * self._instance.totes[pick.tote].pick_s
            wait_s = pick.start_s - self._arrival_s[pick]
            if wait_s > longest_wait_s:
                detail = f"waits {wait_s} s, and the limit is {longest_wait_s} s"
                yield RULES.fault(6, f"station {pick.station}, tote {pick.tote}", detail)

    def _stations_have_room_for_orders(self) -> Iterator[Fault]:
        for station, changes in self._changes_in_open_orders().items():
            limit = self._instance.stations[station].open_orders
            open_orders = 0
            # Within one second, closings sort before openings.
            for time_s, change in sorted(changes):
                open_orders += change
                if change > 0 and open_orders > limit:
                    detail = f"{open_orders} orders are open, and the limit is {limit}"
                    yield RULES.fault(7, f"station {station}, at {time_s} s", detail)

    def _changes_in_open_orders(self) -> dict[str, list[tuple[int, int]]]:
        """By station: pairs of a time and 1 where an order opens, or -1 where one closes."""
        pick_at = {(pick.tote, pick.station): pick for pick in self._plan.picks}
        changes: dict[str, list[tuple[int, int]]] = defaultdict(list)
        for order, station in self._plan.assignments:
            picks = [pick_at[tote, station] for tote in self._instance.orders[order]]
            if picks:
                opens_s = min(pick.start_s for pick in picks)
                closes_s = max(pick.end_s(self._instance) for pick in picks)
                changes[station] += [(opens_s, 1), (closes_s, -1)]
        return changes

    def _from_inlet_s(self, pick: Pick) -> int:
        return self._instance.stations[pick.station].from_inlet_s


def _not_before_arrival(tote: str, event: str, start_s: int, arrival_s: int) -> Iterator[Fault]:
    """Rule 5: nothing happens to a tote at a place that it has not reached."""
    if start_s < arrival_s:
        detail = f"{event} at {start_s} s, but arrives at {arrival_s} s"
        yield RULES.fault(5, f"tote {tote}", detail)
