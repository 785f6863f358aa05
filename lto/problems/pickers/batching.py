"""From batch to batch: the orders that wait, the stock that is left, and where everyone is."""

from bisect import bisect_left
from collections import Counter, defaultdict
from collections.abc import Iterator
from itertools import chain, count

import numpy as np

from lto.arrays import Ints, ints
from lto.errors import InputError
from lto.problems.geometry import Point, distances_m
from lto.problems.pickers.indexed import Batch, Bin, Schedule, Ways
from lto.problems.pickers.instance import Instance, ticks
from lto.problems.pickers.packing import pack, pack_greedily
from lto.problems.pickers.plan import Assignment, Pick, Plan, Stop, Walk


def first_batch(instance: Instance) -> Batch:
    if not instance.orders:
        raise InputError("an instance without orders has nothing to learn from")
    return Shift(instance).next_batch()


class Shift:
    """A batch takes the oldest orders that have arrived, as many as the robots can carry."""

    def __init__(self, instance: Instance) -> None:
        self._instance, self._house = instance, instance.warehouse
        self._racks = list(instance.racks)
        self._points = [it.point for it in instance.racks.values()]
        self._robots = list(instance.robots.values())
        self._pickers = [it.point for it in instance.pickers.values()]
        self._may_serve = np.array(
            [[instance.may_serve(p, r) for r in self._racks] for p in instance.pickers]
        )
        self._stock: dict[str, dict[int, int]] = defaultdict(dict)
        for rack in np.flatnonzero(self._may_serve.any(axis=0)).tolist():
            for sku, units in instance.inventory.get(self._racks[rack], {}).items():
                self._stock[sku][rack] = units
        self._refuse_impossible_orders()
        self._drives = self._ticks(self._points, self._house.robot_speed_m_s)
        self._walks = self._ticks(self._points, self._house.picker_speed_m_s)
        self.waiting = sorted(instance.orders, key=lambda order: instance.releases.get(order, 0))
        self.clock, self._parts = 0, list[Plan]()
        self._orders, self._skus = list[str](), list[str]()

    @property
    def plan(self) -> Plan:
        tables = zip(*(vars(part).values() for part in self._parts), strict=True)
        return Plan(*(tuple(chain(*table)) for table in tables))

    def next_batch(self) -> Batch:
        instance, house, capacity = self._instance, self._house, ints(self._house.capacity)
        self.clock = max(self.clock, instance.ready(self.waiting[0]))
        self._orders = self._choose(capacity) if house.batch_period_s else self.waiting
        wanted = [instance.orders[order] for order in self._orders]
        self._skus, loads = list(dict.fromkeys(chain(*wanted))), self._loads(self._orders)
        numbers = {sku: k for k, sku in enumerate(self._skus)}
        return Batch(
            drives=Ways(self._ticks(self._robots, house.robot_speed_m_s), self._drives),
            walks=Ways(self._ticks(self._pickers, house.picker_speed_m_s), self._walks),
            to_packing=self._ticks([Point(*house.packing_m)], house.robot_speed_m_s)[0],
            handling=int(ticks(house.handling_s)),
            may_serve=self._may_serve,
            bins=[
                Bin(r, k, n) for sku, k in numbers.items() for r, n in self._stock[sku].items() if n
            ],
            orders=[{numbers[sku]: units for sku, units in own.items()} for own in wanted],
            loads=loads,
            capacity=capacity,
            packing=pack(loads, capacity, len(self._robots)),
        )

    def carry_out(self, schedule: Schedule) -> None:
        self._parts.append(self._rows(schedule, number=len(self._parts) + 1))
        for robot, rack, picker, takes in schedule.calls:
            self._robots[robot] = Point(*self._house.packing_m)
            self._pickers[picker] = self._points[rack]
            for taken, units in takes.items():
                self._stock[self._skus[schedule.batch.bins[taken].sku]][rack] -= units
        self.clock, self.waiting = self.clock + schedule.makespan, self.waiting[len(self._orders) :]

    def _choose(self, capacity: Ints) -> list[str]:
        oldest = self.waiting[: len(self._robots) * self._house.robot_orders]
        loads = self._loads([it for it in oldest if self._instance.ready(it) <= self.clock])

        def are_too_many(orders: int) -> bool:
            return pack_greedily(loads[:orders], capacity, len(self._robots)) is None

        if not are_too_many(len(loads)):
            return oldest[: len(loads)]
        return oldest[: bisect_left(range(1, len(loads)), True, key=are_too_many)]

    def _rows(self, schedule: Schedule, number: int) -> Plan:
        robots, pickers = list(self._instance.robots), list(self._instance.pickers)
        seats = zip(self._orders, schedule.order_robot, strict=True)
        stops, picks, walks = list[Stop](), list[Pick](), dict[int, Walk]()
        steps, turns, rounds = (defaultdict[int, Iterator[int]](lambda: count(1)) for _ in range(3))
        for robot, rack, picker, takes in schedule.calls:
            name, place = robots[robot], self._racks[rack]
            stops.append(Stop(number, name, next(steps[robot]), place, next(turns[rack])))
            for taken, units in takes.items():
                sku = self._skus[schedule.batch.bins[taken].sku]
                picks.append(Pick(number, name, place, sku, units))
            if rack not in walks:
                walks[rack] = Walk(number, pickers[picker], next(rounds[picker]), place)
        assignments = tuple(Assignment(order, number, robots[robot]) for order, robot in seats)
        return Plan(
            assignments, tuple(sorted(stops)), tuple(sorted(picks)), tuple(sorted(walks.values()))
        )

    def _loads(self, orders: list[str]) -> Ints:
        return ints(list(map(self._instance.load, orders)))

    def _ticks(self, origins: list[Point], speed_m_s: float) -> Ints:
        return ticks(distances_m(origins, self._points, self._house.cross_aisles_x_m) / speed_m_s)

    def _refuse_impossible_orders(self) -> None:
        wanted = Counter[str]()
        for order, lines in self._instance.orders.items():
            wanted.update(lines)
            sizes, rooms = self._instance.load(order)[1:], self._house.capacity[1:]
            for size, room, unit in zip(sizes, rooms, ("kg", "dm3"), strict=True):
                if size > room:
                    excess = f"{size / 1000:g} {unit}, which is over robot_{unit}"
                    raise InputError(f"order {order!r} has {excess}")
        for sku, units in wanted.items():
            if units > (stock := sum(self._stock[sku].values())):
                raise InputError(
                    f"the orders want {units:,} of {sku!r}, "
                    f"and the racks that pickers may serve hold {stock:,}"
                )
