"""The times of a plan, in ticks, and the figures that follow from them.

Everyone sets out as soon as they can. A stop begins once its robot and its picker are both at the
rack, and the picker has loaded the robot of the turn before.
"""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterable
from graphlib import CycleError, TopologicalSorter
from itertools import groupby, pairwise
from typing import NamedTuple

from lto.problems.geometry import Point, distance_m
from lto.problems.pickers.instance import Instance
from lto.problems.pickers.plan import Plan, Stop
from lto.problems.pickers.ticks import in_seconds, in_ticks


class Deadlock(Exception):
    """Each of the `stops` waits for the one before it, and the first for the last."""

    def __init__(self, stops: list[Stop]) -> None:
        self.stops = stops


class Trip(NamedTuple):
    """When a robot or a picker leaves one place, and when it reaches the next."""

    departure: int
    arrival: int

    @property
    def duration(self) -> int:
        """The ticks on the way."""
        return self.arrival - self.departure


class Meeting(NamedTuple):
    """A stop, with its picker and its times.

    Attributes
    ----------
    drive, walk
        How the robot and the picker got there. A picker who is there already walks for no time.
    start, end
        When the picking begins and ends.
    """

    stop: Stop
    picker: str
    drive: Trip
    walk: Trip
    start: int
    end: int


class _Position(NamedTuple):
    """Where a robot or a picker is, and the tick from which it may leave."""

    point: Point
    free_from: int


class Timetable:
    """The earliest times of a plan that keeps rules 1 to 5. Raises `Deadlock` if it has none.

    Attributes
    ----------
    meetings
        One for each stop, and each after all those that it waits for.
    returns
        By batch and robot: the trip from its last rack to packing.
    batch_ends
        By batch: when its last robot reaches packing.
    end
        The makespan.
    """

    def __init__(self, instance: Instance, plan: Plan) -> None:
        self.meetings: list[Meeting] = []
        self.returns: dict[tuple[int, str], Trip] = {}
        self.batch_ends: dict[int, int] = {}
        self.end = 0

        self._instance = instance
        self._warehouse = instance.warehouse
        self._handling = int(in_ticks(instance.warehouse.handling_s))
        self._walks = {(walk.batch, walk.rack): walk for walk in plan.walks}
        self._pick_counts = Counter((pick.batch, pick.robot, pick.rack) for pick in plan.picks)
        self._robots = {
            robot: _Position(point, free_from=0) for robot, point in instance.robots.items()
        }
        self._pickers = {
            picker: _Position(site.point, free_from=0) for picker, site in instance.pickers.items()
        }

        ready = defaultdict[int, int](int)
        for assignment in plan.assignments:
            ready[assignment.batch] = max(ready[assignment.batch], instance.ready(assignment.order))
        for batch, stops in groupby(sorted(plan.stops), lambda stop: stop.batch):
            self._time_batch(batch, list(stops), batch_start=max(self.end, ready[batch]))

    def _time_batch(self, batch: int, stops: list[Stop], batch_start: int) -> None:
        for stop in self._in_sequence(stops):
            self._meet(stop, batch_start)
        for robot in dict.fromkeys(stop.robot for stop in stops):
            self._return_to_packing(batch, robot, batch_start)
        self.batch_ends[batch] = self.end

    def _meet(self, stop: Stop, batch_start: int) -> None:
        warehouse = self._warehouse
        picker = self._picker_of(stop)
        rack = self._instance.racks[stop.rack].point
        drive = self._trip(self._robots[stop.robot], rack, warehouse.robot_speed_m_s, batch_start)
        walk = self._trip(self._pickers[picker], rack, warehouse.picker_speed_m_s, batch_start)

        start = max(drive.arrival, walk.arrival)
        end = start + self._handling * self._pick_counts[stop.batch, stop.robot, stop.rack]
        self._robots[stop.robot] = _Position(rack, free_from=end)
        self._pickers[picker] = _Position(rack, free_from=end)
        self.meetings.append(
            Meeting(stop=stop, picker=picker, drive=drive, walk=walk, start=start, end=end)
        )

    def _return_to_packing(self, batch: int, robot: str, batch_start: int) -> None:
        packing = Point(*self._warehouse.packing_m)
        speed_m_s = self._warehouse.robot_speed_m_s
        drive = self._trip(self._robots[robot], packing, speed_m_s, batch_start)
        self.returns[batch, robot] = drive
        self._robots[robot] = _Position(packing, free_from=drive.arrival)
        self.end = max(self.end, drive.arrival)

    def _in_sequence(self, stops: list[Stop]) -> list[Stop]:
        """A batch's stops, each after the one before it for its robot and for its picker."""

        def place_for_picker(stop: Stop) -> tuple[str, int, int]:
            walk = self._walks[stop.batch, stop.rack]
            return walk.picker, walk.step, stop.turn

        robot_routes = _grouped(stops, lambda stop: stop.robot)
        picker_routes = _grouped(sorted(stops, key=place_for_picker), self._picker_of)

        sorter = TopologicalSorter[Stop](dict.fromkeys(stops, ()))
        for route in (*robot_routes, *picker_routes):
            for earlier, later in pairwise(route):
                sorter.add(later, earlier)
        try:
            return list(sorter.static_order())
        except CycleError as error:
            _, circle = error.args
            # Its first stop is repeated at its end.
            raise Deadlock(circle[:-1]) from error

    def _picker_of(self, stop: Stop) -> str:
        return self._walks[stop.batch, stop.rack].picker

    def _trip(self, origin: _Position, target: Point, speed_m_s: float, batch_start: int) -> Trip:
        length_m = distance_m(origin.point, target, self._warehouse.cross_aisles_x_m)
        departure = max(batch_start, origin.free_from)
        return Trip(departure=departure, arrival=departure + int(in_ticks(length_m / speed_m_s)))


def _grouped(stops: list[Stop], owner_of: Callable[[Stop], str]) -> Iterable[list[Stop]]:
    """The stops of each robot or picker, in the sequence in which they are given."""
    groups = defaultdict(list)
    for stop in stops:
        groups[owner_of(stop)].append(stop)
    return groups.values()


def makespan(instance: Instance, plan: Plan) -> float:
    """The second at which the last robot reaches packing."""
    return in_seconds(Timetable(instance, plan).end)


def figures(instance: Instance, plan: Plan) -> dict[str, float]:
    """What a planner wants to know about a plan, besides its makespan."""
    timetable = Timetable(instance, plan)
    meetings = timetable.meetings
    driving_to_racks = sum(meeting.drive.duration for meeting in meetings)
    driving_to_packing = sum(drive.duration for drive in timetable.returns.values())

    # An order's flow time runs from its release until its robot reaches packing.
    flows_s = []
    for assignment in plan.assignments:
        at_packing = timetable.returns[assignment.batch, assignment.robot].arrival
        flows_s.append(in_seconds(at_packing) - instance.releases.get(assignment.order, 0))

    unrounded = {
        "driving_s": in_seconds(driving_to_racks + driving_to_packing),
        "waiting_s": in_seconds(sum(meeting.start - meeting.drive.arrival for meeting in meetings)),
        "walking_s": in_seconds(sum(meeting.walk.duration for meeting in meetings)),
        "handling_s": in_seconds(sum(meeting.end - meeting.start for meeting in meetings)),
        "mean_flow_s": sum(flows_s) / max(1, len(flows_s)),
        "robots_used": len({stop.robot for stop in plan.stops}),
        "batches": len(timetable.batch_ends),
    }
    return {name: round(value, 2) for name, value in unrounded.items()}
