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
    return list(_faults_of_rows(instance, plan)) or list(_Audit(instance, plan).faults())


def _faults_of_rows(instance: Instance, plan: Plan) -> Iterator[Fault]:
    """Each thing that needs a row has one, and nothing else has any."""
    stations, totes = dict(plan.assignments), instance.wanted
    visits = [(tote, stations[o]) for tote in totes for o in totes[tote] if o in stations]
    yield from RULES.once_each(
        1,
        [f"order {order}" for order in instance.orders],
        [f"order {order}" for order, _ in plan.assignments],
    )
    yield from RULES.once_each(
        1,
        [f"{action} of tote {tote}" for tote in totes for action in (*ACTIONS, "entry")],
        [f"{stop.action} of tote {stop.tote}" for stop in plan.stops if stop.action in ACTIONS]
        + [f"entry of tote {tote}" for tote, _ in plan.entries],
    )
    yield from RULES.once_each(
        1,
        [f"tote {tote} at station {station}" for tote, station in visits],
        [f"tote {tote} at station {station}" for tote, station, _ in plan.picks],
    )
    for order, station in plan.assignments:
        if station not in instance.stations:
            yield RULES.fault(1, f"order {order}", f"there is no station {station}")
    for (robot, step), rows in Counter(stop[:2] for stop in plan.stops).items():
        if robot not in instance.robots or rows > 1:
            detail = f"has {rows} rows" if rows > 1 else "there is no such robot"
            yield RULES.fault(1, f"robot {robot}, step {step}", detail)
    for stop in plan.stops:
        if stop.action not in ACTIONS:
            detail = f"the action is one of {', '.join(ACTIONS)}, not {stop.action}"
            yield RULES.fault(1, f"robot {stop.robot}, step {stop.step}", detail)


class _Audit:
    def __init__(self, instance: Instance, plan: Plan) -> None:
        self.instance, self.plan, self.entries = instance, plan, dict(plan.entries)
        self.stops = {(stop.tote, stop.action): stop for stop in plan.stops}
        self.arrivals: dict[Pick, int] = {}
        # By tote: when it would have had to enter, to be where it is without having stopped.
        self.as_if_entered = dict(self.entries)
        for pick in sorted(plan.picks, key=lambda it: (self._from_inlet_s(it), it.start_s)):
            self.arrivals[pick] = self.as_if_entered[pick.tote] + self._from_inlet_s(pick)
            self.as_if_entered[pick.tote] = pick.end_s(instance) - self._from_inlet_s(pick)

    def faults(self) -> Iterator[Fault]:
        yield from self._one_robot_makes_each_trip()
        yield from self._robots_have_time_to_drive()
        yield from self._robots_have_room()
        yield from self._totes_have_time_to_travel()
        yield from self._pickers_take_totes_in_turn()
        yield from self._stations_have_room_for_orders()

    def _one_robot_makes_each_trip(self) -> Iterator[Fault]:
        for tote in self.instance.wanted:
            for actions in ((FETCH, UNLOAD), (LOAD, STORE)):
                first, then = (self.stops[tote, action] for action in actions)
                if first.robot != then.robot or first.step > then.step:
                    detail = f"robot {then.robot} must {first.action} it before step {then.step}"
                    yield RULES.fault(2, f"tote {tote}", detail)

    def _robots_have_time_to_drive(self) -> Iterator[Fault]:
        for stop, _, arrival_s in legs(self.instance, self.plan.stops):
            if stop.start_s < arrival_s:
                detail = f"begins at {stop.start_s} s, but the robot arrives at {arrival_s} s"
                yield RULES.fault(3, f"robot {stop.robot}, step {stop.step}", detail)

    def _robots_have_room(self) -> Iterator[Fault]:
        capacity = self.instance.warehouse.capacity
        for robot, route in routes(self.plan.stops).items():
            load = 0
            for stop in route:
                load += 1 if (takes := stop.action in (FETCH, LOAD)) else -1
                if takes and load > capacity:
                    detail = f"carries {load} totes, and the limit is {capacity}"
                    yield RULES.fault(4, f"robot {robot}, step {stop.step}", detail)

    def _totes_have_time_to_travel(self) -> Iterator[Fault]:
        events = [(it.tote, "is picked", it.start_s, at) for it, at in self.arrivals.items()]
        for tote, entry_s in self.entries.items():
            ready_s = self.as_if_entered[tote] + self.instance.warehouse.conveyor_s
            events.append((tote, "enters", entry_s, self.stops[tote, UNLOAD].end_s(self.instance)))
            events.append((tote, "is loaded", self.stops[tote, LOAD].start_s, ready_s))
        for tote, what, start_s, there_s in events:
            if start_s < there_s:
                yield RULES.fault(
                    5, f"tote {tote}", f"{what} at {start_s} s, but arrives at {there_s} s"
                )

    def _pickers_take_totes_in_turn(self) -> Iterator[Fault]:
        in_turn = sorted(
            self.plan.picks, key=lambda it: (it.station, self.arrivals[it], it.start_s)
        )
        for before, pick in pairwise(in_turn):
            if before.station == pick.station and pick.start_s < before.end_s(self.instance):
                detail = f"begins before tote {before.tote}, which arrived no later, is done"
                yield RULES.fault(6, f"station {pick.station}, tote {pick.tote}", detail)
        for pick in in_turn:
            places = self.instance.stations[pick.station].buffer - 1
            longest_s = places * self.instance.totes[pick.tote].pick_s
            if (wait_s := pick.start_s - self.arrivals[pick]) > longest_s:
                detail = f"waits {wait_s} s, and the limit is {longest_s} s"
                yield RULES.fault(6, f"station {pick.station}, tote {pick.tote}", detail)

    def _stations_have_room_for_orders(self) -> Iterator[Fault]:
        picks, changes = {pick[:2]: pick for pick in self.plan.picks}, defaultdict(list)
        for order, station in self.plan.assignments:
            if own := [picks[tote, station] for tote in self.instance.orders[order]]:
                changes[station].append((min(pick.start_s for pick in own), 1))
                changes[station].append((max(pick.end_s(self.instance) for pick in own), -1))
        for station, events in changes.items():
            count, limit = 0, self.instance.stations[station].open_orders
            for seconds, change in sorted(events):
                count += change
                if change > 0 and count > limit:
                    detail = f"{count} orders are open, and the limit is {limit}"
                    yield RULES.fault(7, f"station {station}, at {seconds} s", detail)

    def _from_inlet_s(self, pick: Pick) -> int:
        return self.instance.stations[pick.station].from_inlet_s
