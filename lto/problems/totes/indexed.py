"""An instance as numbered arrays, which is what every method works on.

Totes, orders, robots and stations are numbered from 0, and so are these:

- A *task* is carrying one tote one way. Tote ``t`` has the *retrieval* ``2t``, from its shelf to
  the inlet, and the *return* ``2t + 1``, from the outlet to its shelf.
- A *stop* is a task's *pickup* or its *delivery*. Tote ``t`` has the stops ``4t`` to ``4t + 3``, in
  the sequence of `ACTIONS`.
- A *place* is where a robot can stand: first the shelves, each with the number of its tote, then
  the inlet, the outlet, and the robots' starts.
- A *line* is a pair of a tote and an order that needs it. Lines are sorted by tote.
"""

from typing import TypeVar

import numpy as np

from lto.arrays import Ints, ints, starts_of
from lto.problems.geometry import distances_m
from lto.problems.totes.instance import ROUNDING_TOLERANCE_S, Instance
from lto.problems.totes.plan import ACTIONS

# The directions of a task.
RETRIEVAL = 0
RETURN = 1

NEAR_TOTES = 20
_ENDLESS_DRIVE_S = 2**40

Tasks = TypeVar("Tasks", int, Ints)


def task_of(tote: int, direction: int) -> int:
    """The tote's task in the direction `RETRIEVAL` or `RETURN`."""
    return 2 * tote + direction


def tote_of(task: Tasks) -> Tasks:
    """The tote that a task carries, or that each of several does."""
    return task // 2


def direction_of(task: Tasks) -> Tasks:
    """`RETRIEVAL` or `RETURN`, for a task or for each of several."""
    return task % 2


def stop_of(tote: int, action: str) -> int:
    """The stop at which one of `ACTIONS` is done with the tote."""
    return len(ACTIONS) * tote + ACTIONS.index(action)


def pickup_of(task: int) -> int:
    """The stop at which a task's tote is taken on board."""
    return 2 * task


def delivery_of(task: int) -> int:
    """The stop at which a task's tote is put down."""
    return 2 * task + 1


def task_at(stop: int) -> int:
    """The task whose pickup or delivery the stop is."""
    return stop // 2


def action_at(stop: int) -> str:
    """Which of `ACTIONS` is done at the stop."""
    return ACTIONS[stop % len(ACTIONS)]


class IndexedInstance:
    """An instance with numbers for ids, and without the totes that no order needs.

    Attributes
    ----------
    tote_ids, order_ids, robot_ids, station_ids
        By number. Stations are numbered along the conveyor.
    tote_count, task_count, order_count, robot_count, station_count
        How many there are of each.
    capacity, transfer_s, conveyor_s
        As in `Warehouse`.
    shelf_s, pick_s
        By tote: the time to fetch or to store it, and the time of each of its picks.
    from_inlet_s, open_orders, buffer
        By station, as in `Station`.
    totes_of, order_size
        By order: its totes, and how many they are.
    orders_of
        By tote: its orders.
    tote_lines
        Tote ``t`` has the lines from ``tote_lines[t]`` to before ``tote_lines[t + 1]``.
    line_tote, line_order
        By line: its tote, and its order.
    inlet, outlet
        Their places.
    robot_places
        By robot: the place at which it starts.
    driving_s
        By two places: the drive from the first to the second.
    near_totes
        By tote: up to `NEAR_TOTES` totes, from the nearest on. It counts as the farthest itself.
    stop_place, stop_s
        By stop: where it is made, and how long it takes.
    """

    def __init__(self, instance: Instance) -> None:
        self.tote_ids = list(instance.wanted)
        self.order_ids = list(instance.orders)
        self.robot_ids = list(instance.robots)
        self.station_ids = sorted(instance.stations, key=instance.stations.__getitem__)

        self.tote_count = len(self.tote_ids)
        self.task_count = 2 * self.tote_count
        self.order_count = len(self.order_ids)
        self.robot_count = len(self.robot_ids)
        self.station_count = len(self.station_ids)

        self._index_times_and_limits(instance)
        self._index_lines(instance)
        self._index_places(instance)
        self._index_stops()

    def driving_to_stop_s(self, place: int, stop: int) -> int:
        """The drive from a place to where a stop is made."""
        return int(self.driving_s[place, self.stop_place[stop]])

    def least_gap_s(self, stop: int, next_stop: int) -> int:
        """The least time between the starts of two stops that one robot makes in this sequence."""
        return self.stop_s[stop] + self.driving_to_stop_s(self.stop_place[stop], next_stop)

    def _index_times_and_limits(self, instance: Instance) -> None:
        warehouse = instance.warehouse
        self.capacity = warehouse.capacity
        self.transfer_s = warehouse.transfer_s
        self.conveyor_s = warehouse.conveyor_s

        totes = [instance.totes[tote] for tote in self.tote_ids]
        self.shelf_s = ints([tote.level * warehouse.level_s for tote in totes])
        self.pick_s = ints([tote.pick_s for tote in totes])

        stations = [instance.stations[station] for station in self.station_ids]
        self.from_inlet_s = ints([station.from_inlet_s for station in stations])
        self.open_orders = ints([station.open_orders for station in stations])
        self.buffer = ints([station.buffer for station in stations])

    def _index_lines(self, instance: Instance) -> None:
        tote_number = {tote: number for number, tote in enumerate(self.tote_ids)}
        self.totes_of: list[list[int]] = []
        for totes in instance.orders.values():
            self.totes_of.append([tote_number[tote] for tote in totes])

        order_number = {order: number for number, order in enumerate(self.order_ids)}
        self.orders_of: list[list[int]] = []
        for orders in instance.wanted.values():
            self.orders_of.append([order_number[order] for order in orders])

        self.order_size = ints([len(totes) for totes in self.totes_of])
        self.tote_lines = starts_of([len(orders) for orders in self.orders_of])
        self.line_tote = np.repeat(np.arange(self.tote_count), np.diff(self.tote_lines))
        self.line_order = ints([order for orders in self.orders_of for order in orders])

    def _index_places(self, instance: Instance) -> None:
        self.inlet = self.tote_count
        self.outlet = self.inlet + 1
        self.robot_places: Ints = self.outlet + 1 + np.arange(self.robot_count)

        warehouse = instance.warehouse
        shelves = [instance.totes[tote].point for tote in self.tote_ids]
        places = [*shelves, warehouse.inlet_m, warehouse.outlet_m, *instance.robots.values()]
        points = np.array(places, float)
        metres = distances_m(points, points, warehouse.cross_aisles_x_m)
        self.driving_s = ints(np.ceil(metres / warehouse.speed_m_s - ROUNDING_TOLERANCE_S))

        between_shelves_s = self.driving_s[: self.tote_count, : self.tote_count].copy()
        np.fill_diagonal(between_shelves_s, _ENDLESS_DRIVE_S)
        self.near_totes = ints(np.argsort(between_shelves_s, kind="stable")[:, :NEAR_TOTES])

    def _index_stops(self) -> None:
        self.stop_place: list[int] = []
        self.stop_s: list[int] = []
        transfer_s = int(self.transfer_s)
        for shelf, shelf_s in enumerate(self.shelf_s.tolist()):
            self.stop_place += [shelf, self.inlet, self.outlet, shelf]
            self.stop_s += [shelf_s, transfer_s, transfer_s, shelf_s]
