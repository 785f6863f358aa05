"""The least makespan of a tiny instance in which no orders share a tote.

It tries every choice of stations, and every sequence of all stops and picks, each made at once.
"""

from functools import cache
from itertools import product
from math import inf
from typing import NamedTuple

from lto.problems.geometry import Point

# What is to happen to a tote next.
FETCH, UNLOAD, PICK, LOAD, STORE, DONE = range(6)


class ToteState(NamedTuple):
    stage: int = FETCH
    carrier: int | None = None
    there_s: int = 0  # When it reaches the inlet or the outlet, if it is to be picked or loaded.


class RobotState(NamedTuple):
    point: Point
    free_s: int = 0


class State(NamedTuple):
    totes: tuple[ToteState, ...]
    robots: tuple[RobotState, ...]
    picker_free_s: tuple[int, ...]


def optimum(instance):
    choices = product(range(len(instance.stations)), repeat=len(instance.orders))
    return min(_Enumeration(instance, stations).least_makespan() for stations in choices)


class _Enumeration:
    def __init__(self, instance, order_stations):
        self.warehouse = instance.warehouse
        self.stations = list(instance.stations.values())
        self.starts = list(instance.robots.values())
        self.totes = [instance.totes[name] for name in instance.wanted]
        self.tote_order = [order for (order,) in instance.wanted.values()]
        self.station_of = dict(zip(instance.orders, order_stations, strict=True))
        self.driving_s = cache(self.warehouse.driving_s)

    def least_makespan(self):
        @cache
        def least_from(state):
            if all(tote.stage == DONE for tote in state.totes):
                return max(robot.free_s for robot in state.robots)
            return min(map(least_from, self.next_states(state)), default=inf)

        first = State(
            totes=(ToteState(),) * len(self.totes),
            robots=tuple(RobotState(point) for point in self.starts),
            picker_free_s=(0,) * len(self.stations),
        )
        return least_from(first)

    def next_states(self, state):
        for tote, (stage, carrier, _) in enumerate(state.totes):
            if stage == PICK and self.has_room_for(state, self.tote_order[tote]):
                yield self.after_pick(state, tote)
            elif stage in (UNLOAD, STORE):
                yield self.after_stop(state, tote, carrier)
            elif stage in (FETCH, LOAD):
                carriers = [other.carrier for other in state.totes]
                for robot in range(len(state.robots)):
                    if carriers.count(robot) < self.warehouse.capacity:
                        yield self.after_stop(state, tote, robot)

    def has_room_for(self, state, order):
        begun = set()
        unfinished = set()
        for tote, its_order in zip(state.totes, self.tote_order, strict=True):
            (begun if tote.stage > PICK else unfinished).add(its_order)

        station = self.station_of[order]
        other_open_orders = (begun & unfinished) - {order}
        open_here = sum(self.station_of[other] == station for other in other_open_orders)
        return open_here < self.stations[station].open_orders

    def after_pick(self, state, tote):
        station = self.station_of[self.tote_order[tote]]
        from_inlet_s = self.stations[station].from_inlet_s
        start_s = max(state.totes[tote].there_s + from_inlet_s, state.picker_free_s[station])
        end_s = start_s + self.totes[tote].pick_s
        picked = ToteState(stage=LOAD, there_s=end_s + self.warehouse.conveyor_s - from_inlet_s)
        return State(
            totes=_replaced(state.totes, tote, picked),
            robots=state.robots,
            picker_free_s=_replaced(state.picker_free_s, station, end_s),
        )

    def after_stop(self, state, tote, robot):
        stage, _, there_s = state.totes[tote]
        if stage in (FETCH, STORE):
            target = self.totes[tote].point
            handling_s = self.totes[tote].level * self.warehouse.level_s
        else:
            target = Point(
                *(self.warehouse.inlet_m if stage == UNLOAD else self.warehouse.outlet_m)
            )
            handling_s = self.warehouse.transfer_s

        origin, free_s = state.robots[robot]
        end_s = max(free_s + self.driving_s(origin, target), there_s) + handling_s
        handled = ToteState(
            stage=stage + 1,
            carrier=robot if stage in (FETCH, LOAD) else None,
            there_s=end_s if stage == UNLOAD else 0,
        )
        return State(
            totes=_replaced(state.totes, tote, handled),
            robots=_replaced(state.robots, robot, RobotState(point=target, free_s=end_s)),
            picker_free_s=state.picker_free_s,
        )


def _replaced(values, index, value):
    return (*values[:index], value, *values[index + 1 :])
