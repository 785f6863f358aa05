"""An instance as numbered arrays, which is what every method works on.

Tote ``t`` has the stops ``4t`` to ``4t + 3``, in the sequence of `ACTIONS`. Its two tasks, each of
two stops, are ``2t`` for the way to the conveyor and ``2t + 1`` for the way back.
"""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from lto.arrays import Floats, Ints, ints, starts_of
from lto.problems.geometry import distances_m
from lto.problems.totes.instance import TOLERANCE, Instance, Warehouse
from lto.problems.totes.plan import ACTIONS, Assignment, Entry, Pick, Plan, Stop

FETCH, UNLOAD, LOAD, STORE = range(4)
NEIGHBOURS = 20


class Floor(NamedTuple):
    """Places are the totes' shelves, the inlet, the outlet, and then the robots' starts."""

    driving_s: Ints  # By two places.
    inlet: int
    outlet: int
    starts: Ints
    capacity: int
    transfer_s: int
    conveyor_s: int
    shelf_s: Ints  # By tote, as are the next three.
    pick_s: Ints
    near: Ints  # The nearest other totes.
    tote_orders: Ints  # Offsets into `line_order`.
    line_order: Ints
    order_size: Ints
    from_inlet_s: Ints  # By station, ascending.
    open_orders: Ints


class Schedule(NamedTuple):
    """All that a method decides. Robots make their stops as early as these allow."""

    routes: list[list[int]]
    stations: list[int]  # By order.
    entries: list[int]  # By tote.
    picks: dict[tuple[int, int], int]  # Their starts, by tote and station.


class IndexedInstance:
    def __init__(self, instance: Instance) -> None:
        self.instance, self.totes = instance, list(instance.wanted)
        self.orders, self.robots = list(instance.orders), list(instance.robots)
        self.stations = sorted(instance.stations, key=instance.stations.__getitem__)
        numbers = {tote: k for k, tote in enumerate(self.totes)}
        self.totes_of = [[numbers[tote] for tote in own] for own in instance.orders.values()]
        numbers = {order: k for k, order in enumerate(self.orders)}
        self.orders_of = [[numbers[order] for order in own] for own in instance.wanted.values()]
        floor = self.floor = self._floor(instance)
        shelves = enumerate(floor.shelf_s.tolist())
        at_gates = [(floor.inlet, floor.transfer_s), (floor.outlet, floor.transfer_s)]
        stops = [stop for shelf in shelves for stop in (shelf, *at_gates, shelf)]
        self.stop_place, self.stop_s = ints(stops).T.tolist()

    def driving_s(self, origin: int, stop: int) -> int:
        """From a place to a stop."""
        return int(self.floor.driving_s[origin, self.stop_place[stop]])

    def unhindered(
        self, stations: Sequence[int], entries: Sequence[int]
    ) -> dict[tuple[int, int], int]:
        """The picks of totes that never wait once they have entered."""
        floor, picks = self.floor, {}
        for tote, orders in enumerate(self.orders_of):
            for k, station in enumerate(sorted({stations[order] for order in orders})):
                passed_s = floor.from_inlet_s.item(station) + k * floor.pick_s.item(tote)
                picks[tote, station] = entries[tote] + passed_s
        return picks

    def starts(self, schedule: Schedule) -> list[int]:
        """By stop."""
        floor, starts = self.floor, [0] * len(self.stop_s)
        for (tote, station), start in sorted(schedule.picks.items()):
            to_outlet_s = floor.conveyor_s - floor.from_inlet_s.item(station)
            starts[4 * tote + LOAD] = start + floor.pick_s.item(tote) + to_outlet_s
        for place, route in zip(floor.starts.tolist(), schedule.routes, strict=True):
            now = 0
            for stop in route:
                starts[stop] = max(starts[stop], now + self.driving_s(place, stop))
                place, now = self.stop_place[stop], starts[stop] + self.stop_s[stop]
        return starts

    def finishes(self, schedule: Schedule) -> list[int]:
        """By robot."""
        starts = self.starts(schedule)
        return [starts[it[-1]] + self.stop_s[it[-1]] if it else 0 for it in schedule.routes]

    def plan(self, schedule: Schedule) -> Plan:
        picks = sorted(schedule.picks.items(), key=lambda it: (it[0][1], it[1]))
        return Plan(
            tuple(map(Assignment, self.orders, (self.stations[k] for k in schedule.stations))),
            tuple(self._stops(schedule)),
            tuple(sorted(map(Entry, self.totes, schedule.entries), key=lambda it: it.entry_s)),
            tuple(Pick(self.totes[t], self.stations[s], start) for (t, s), start in picks),
        )

    def _stops(self, schedule: Schedule) -> Iterator[Stop]:
        starts = self.starts(schedule)
        for robot, route in zip(self.robots, schedule.routes, strict=True):
            for step, stop in enumerate(route, 1):
                yield Stop(robot, step, ACTIONS[stop % 4], self.totes[stop // 4], starts[stop])

    def _floor(self, instance: Instance) -> Floor:
        house, count = instance.warehouse, len(self.totes)
        totes = [instance.totes[tote] for tote in self.totes]
        points = [*(it.point for it in totes), house.inlet_m, house.outlet_m]
        driving_s = _driving_s(house, np.array([*points, *instance.robots.values()], float))
        between = driving_s[:count, :count] + np.eye(count, dtype=np.int64) * 2**40
        stations = ints([instance.stations[station] for station in self.stations])
        return Floor(
            driving_s=driving_s,
            inlet=count,
            outlet=count + 1,
            starts=count + 2 + np.arange(len(self.robots)),
            capacity=house.capacity,
            transfer_s=house.transfer_s,
            conveyor_s=house.conveyor_s,
            shelf_s=ints([tote.level * house.level_s for tote in totes]),
            pick_s=ints([tote.pick_s for tote in totes]),
            near=ints(np.argsort(between, kind="stable")[:, :NEIGHBOURS]),
            tote_orders=starts_of([*map(len, self.orders_of)]),
            line_order=ints([order for orders in self.orders_of for order in orders]),
            order_size=ints([*map(len, self.totes_of)]),
            from_inlet_s=ints(stations[:, 0]),
            open_orders=ints(stations[:, 1]),
        )


def _driving_s(house: Warehouse, points: Floats) -> Ints:
    metres = distances_m(points, points, house.cross_aisles_x_m)
    return ints(np.ceil(metres / house.speed_m_s - TOLERANCE))
