"""The master's rows, of section 5.3, and the entries that a route has in them. Times are seconds.

The paper's Proposition 4 leaves out who waits for whom, and with that any reason to prefer one
picker's route to another. So we add two families of rows that every plan keeps: `PICKER_FINISH`
and `WORKLOAD`.
"""

from collections.abc import Iterator
from itertools import pairwise, product
from typing import NamedTuple

from lto.problems.pickers.baselines.crg.routes import Route
from lto.problems.pickers.indexed import IndexedInstance, TravelTimes
from lto.problems.pickers.ticks import TICKS_PER_S

# A row is known by its family and then its subscripts, such as ``(SERVED, rack, robot)``.
Row = tuple[str | int, ...]

# By robot, (5-10): it reaches packing within the makespan.
ROBOT_FINISH = "robot finish"
# By robot, (5-11), and by picker, (5-12): it has one route.
ROBOT_ROUTE = "robot route"
PICKER_ROUTE = "picker route"
# By order, (5-13): one robot carries it.
ORDER = "order"
# By rack, (5-14): at most one picker goes there.
ONE_PICKER = "one picker"
# By linked rack, (5-15): a picker only goes there if a robot does.
NEEDED = "needed"
# By linked rack and robot, (5-16): the robot only goes there if a picker does.
SERVED = "served"
# By bin, (5-17): it gives no more than it holds.
STOCK = "stock"
# By robot, picker and two linked racks, (5-20): the picker loads the robot before it walks on.
LEAVE = "leave"
# By robot, picker and linked rack, (5-21): the robot's picks wait for the picker.
MEET = "meet"
# By picker, ours: its route, with one pick at each rack, ends within the makespan.
PICKER_FINISH = "picker finish"
# One row, ours: so does the pickers' mean travel, with an equal share of all handling.
WORKLOAD = "workload"

_EQUALITIES = (ROBOT_ROUTE, PICKER_ROUTE, ORDER)
_WITHIN_MAKESPAN = (ROBOT_FINISH, PICKER_FINISH, WORKLOAD)


def is_equality(row: Row) -> bool:
    """Whether a row must equal its right-hand side. Any other must be at most that."""
    family, *_ = row
    return family in _EQUALITIES


def is_within_makespan(row: Row) -> bool:
    """Whether a row sums a time, which the makespan must cover."""
    family, *_ = row
    return family in _WITHIN_MAKESPAN


class _Visit(NamedTuple):
    """When a route begins and ends its picking at a rack."""

    rack: int
    start_s: float
    end_s: float


class Rows:
    """The rows of a batch's master.

    With `big_m_s`, a time that no route exceeds, it has the timed rows `LEAVE` and `MEET` too.
    """

    def __init__(self, batch: IndexedInstance, big_m_s: float | None) -> None:
        self._batch = batch
        self._big_m_s = big_m_s
        self._robots = range(batch.robot_count)
        self._pickers = range(batch.picker_count)
        self._racks = range(batch.rack_count)

    def right_hand_sides(self, linked_racks: list[int]) -> dict[Row, float]:
        """Every row that the master has while these racks are linked, with its right-hand side."""
        sides: dict[Row, float] = {(WORKLOAD,): 0}
        sides |= {(ROBOT_FINISH, robot): 0 for robot in self._robots}
        sides |= {(ROBOT_ROUTE, robot): 1 for robot in self._robots}
        sides |= {(PICKER_ROUTE, picker): 1 for picker in self._pickers}
        sides |= {(PICKER_FINISH, picker): 0 for picker in self._pickers}
        sides |= {(ORDER, order): 1 for order in range(self._batch.order_count)}
        sides |= {(ONE_PICKER, rack): 1 for rack in self._racks}
        sides |= {(NEEDED, rack): 0 for rack in linked_racks}
        sides |= {(SERVED, rack, robot): 0 for rack, robot in product(linked_racks, self._robots)}
        sides |= {(STOCK, number): bin_.units for number, bin_ in enumerate(self._batch.bins)}
        if self._big_m_s is not None:
            sides |= self._timed_right_hand_sides(linked_racks, self._big_m_s)
        return sides

    def entries(self, route: Route) -> dict[Row, float]:
        """A route's coefficient in each row, including the rows that the master lacks so far."""
        if route.is_robot:
            entries = self._robot_entries(route)
            if self._big_m_s is not None:
                entries |= self._timed_robot_entries(route, self._big_m_s)
        else:
            entries = self._picker_entries(route)
            if self._big_m_s is not None:
                entries |= self._timed_picker_entries(route, self._big_m_s)
        return entries

    def _timed_right_hand_sides(self, linked_racks: list[int], big_m_s: float) -> dict[Row, float]:
        sides: dict[Row, float] = {}
        for robot, picker, rack in product(self._robots, self._pickers, linked_racks):
            sides[MEET, robot, picker, rack] = 2 * big_m_s
            for next_rack in linked_racks:
                if next_rack != rack:
                    walk_s = self._batch.walks.between[rack, next_rack] / TICKS_PER_S
                    sides[LEAVE, robot, picker, rack, next_rack] = big_m_s - walk_s
        return sides

    def _robot_entries(self, route: Route) -> dict[Row, float]:
        batch = self._batch
        robot = route.owner
        travel = self._travel(route, batch.drives)
        handling = batch.handling * len(route.picks)

        entries: dict[Row, float] = {
            (ROBOT_ROUTE, robot): 1,
            (ROBOT_FINISH, robot): (travel + handling) / TICKS_PER_S,
            (WORKLOAD,): handling / TICKS_PER_S / batch.picker_count,
        }
        for order in route.orders:
            entries[ORDER, order] = 1
        for pick in route.picks:
            entries[STOCK, pick.bin] = pick.units
        for rack in route.racks:
            entries[NEEDED, rack] = -1
            entries[SERVED, rack, robot] = 1
        return entries

    def _picker_entries(self, route: Route) -> dict[Row, float]:
        batch = self._batch
        picker = route.owner
        travel = self._travel(route, batch.walks)
        least_handling = batch.handling * len(route.racks)

        entries: dict[Row, float] = {
            (PICKER_ROUTE, picker): 1,
            (PICKER_FINISH, picker): (travel + least_handling) / TICKS_PER_S,
            (WORKLOAD,): travel / TICKS_PER_S / batch.picker_count,
        }
        for rack in route.racks:
            entries[ONE_PICKER, rack] = 1
            entries[NEEDED, rack] = 1
            for robot in self._robots:
                entries[SERVED, rack, robot] = -1
        return entries

    def _timed_robot_entries(self, route: Route, big_m_s: float) -> dict[Row, float]:
        robot = route.owner
        entries: dict[Row, float] = {}
        for rack, start_s, end_s in self._visits(route, self._batch.drives):
            for picker in self._pickers:
                entries[MEET, robot, picker, rack] = big_m_s - start_s
                for next_rack in self._racks:
                    entries[LEAVE, robot, picker, rack, next_rack] = end_s
        return entries

    def _timed_picker_entries(self, route: Route, big_m_s: float) -> dict[Row, float]:
        picker = route.owner
        legs = set(pairwise(route.racks))
        entries: dict[Row, float] = {}
        for rack, start_s, _ in self._visits(route, self._batch.walks):
            for robot in self._robots:
                entries[MEET, robot, picker, rack] = big_m_s + start_s
                for last_rack in self._racks:
                    is_leg = (last_rack, rack) in legs
                    entries[LEAVE, robot, picker, last_rack, rack] = big_m_s * is_leg - start_s
        return entries

    def _visits(self, route: Route, travel: TravelTimes) -> Iterator[_Visit]:
        """A picker's route has no picks of its own, and counts one at each rack."""
        batch = self._batch
        ticks_to_racks = travel.from_start[route.owner]
        end = 0
        for step, rack in enumerate(route.racks):
            start = route.starts[step] if route.starts else end + ticks_to_racks[rack]
            picks = sum(batch.bins[pick.bin].rack == rack for pick in route.picks)
            end = start + batch.handling * max(1, picks)
            ticks_to_racks = travel.between[rack]
            yield _Visit(rack=rack, start_s=start / TICKS_PER_S, end_s=end / TICKS_PER_S)

    def _travel(self, route: Route, travel: TravelTimes) -> int:
        """In ticks. A picker's route ends when the last robot that it served reaches packing."""
        if not route.racks:
            return 0
        from_start = travel.from_start[route.owner, route.racks[0]]
        between_racks = sum(travel.between[leg] for leg in pairwise(route.racks))
        to_packing = self._batch.to_packing[route.racks[-1]]
        return int(from_start + between_racks + to_packing)
