"""The earliest times of a plan whose rows are in order, in ticks."""

from collections import Counter, defaultdict
from collections.abc import Callable, Hashable, Iterable
from graphlib import CycleError, TopologicalSorter
from itertools import groupby, pairwise
from typing import NamedTuple

from lto.problems.geometry import Point, distance_m
from lto.problems.pickers.instance import Instance, in_seconds, ticks
from lto.problems.pickers.plan import Plan, Stop


class Deadlock(Exception):
    """Each of the stops waits for the one before it, and the first for the last."""

    def __init__(self, stops: list[Stop]) -> None:
        self.stops = stops


class Way(NamedTuple):
    """A robot or a picker sets out as soon as it can."""

    departure: int
    arrival: int


class Meeting(NamedTuple):
    stop: Stop
    picker: str
    drive: Way
    walk: Way
    start: int
    end: int


class Timetable:
    def __init__(self, instance: Instance, plan: Plan) -> None:
        self.meetings, self.returns = list[Meeting](), dict[tuple[int, str], Way]()
        self.end, self.batch_ends = 0, dict[int, int]()
        self._instance, self._house = instance, instance.warehouse
        self._robots = {robot: (point, 0) for robot, point in instance.robots.items()}
        self._pickers = {picker: (site.point, 0) for picker, site in instance.pickers.items()}
        self._walks = {(walk.batch, walk.rack): walk for walk in plan.walks}
        self._skus = Counter(pick[:3] for pick in plan.picks)
        ready = Counter[int]()
        for order, batch, _ in plan.assignments:
            ready[batch] = max(ready[batch], instance.ready(order))
        for batch, stops in groupby(sorted(plan.stops), lambda stop: stop.batch):
            self._run(batch, list(stops), max(self.end, ready[batch]))

    def _run(self, batch: int, stops: list[Stop], begin: int) -> None:
        house, handling = self._house, int(ticks(self._house.handling_s))
        for stop in self._in_sequence(stops):
            picker = self._walks[batch, stop.rack].picker
            rack = self._instance.racks[stop.rack].point
            drive = self._way(self._robots[stop.robot], rack, house.robot_speed_m_s, begin)
            walk = self._way(self._pickers[picker], rack, house.picker_speed_m_s, begin)
            start = max(drive.arrival, walk.arrival)
            end = start + handling * self._skus[batch, stop.robot, stop.rack]
            self._robots[stop.robot] = self._pickers[picker] = rack, end
            self.meetings.append(Meeting(stop, picker, drive, walk, start, end))
        for robot in dict.fromkeys(stop.robot for stop in stops):
            packing = Point(*house.packing_m)
            way = self._way(self._robots[robot], packing, house.robot_speed_m_s, begin)
            self.returns[batch, robot], self._robots[robot] = way, (packing, way.arrival)
            self.batch_ends[batch] = self.end = max(self.end, way.arrival)

    def _in_sequence(self, stops: list[Stop]) -> list[Stop]:
        def walk(stop: Stop) -> tuple[str, int, int]:
            return *self._walks[stop.batch, stop.rack][1:3], stop.turn

        sorter = TopologicalSorter[Stop](dict.fromkeys(stops, ()))
        routes = _chains(stops, lambda stop: stop.robot)
        rounds = _chains(sorted(stops, key=walk), lambda stop: walk(stop)[0])
        for chain in (*routes, *rounds):
            for earlier, later in pairwise(chain):
                sorter.add(later, earlier)
        try:
            return list(sorter.static_order())
        except CycleError as error:
            raise Deadlock(error.args[1][:-1]) from error

    def _way(self, last: tuple[Point, int], target: Point, speed_m_s: float, begin: int) -> Way:
        way_m = distance_m(last[0], target, self._house.cross_aisles_x_m)
        departure = max(begin, last[1])
        return Way(departure, departure + int(ticks(way_m / speed_m_s)))


def _chains(stops: list[Stop], owner: Callable[[Stop], Hashable]) -> Iterable[list[Stop]]:
    chains = defaultdict(list)
    for stop in stops:
        chains[owner(stop)].append(stop)
    return chains.values()


def makespan(instance: Instance, plan: Plan) -> float:
    return in_seconds(Timetable(instance, plan).end)


def figures(instance: Instance, plan: Plan) -> dict[str, float]:
    """What a planner wants to know about a plan, besides its makespan."""
    times = Timetable(instance, plan)
    drives = [*(it.drive for it in times.meetings), *times.returns.values()]
    flows_s = (
        in_seconds(times.returns[batch, robot].arrival) - instance.releases.get(order, 0)
        for order, batch, robot in plan.assignments
    )
    found = {
        "driving_s": in_seconds(sum(way.arrival - way.departure for way in drives)),
        "waiting_s": in_seconds(sum(it.start - it.drive.arrival for it in times.meetings)),
        "walking_s": in_seconds(sum(it.walk.arrival - it.walk.departure for it in times.meetings)),
        "handling_s": in_seconds(sum(it.end - it.start for it in times.meetings)),
        "mean_flow_s": sum(flows_s) / max(1, len(plan.assignments)),
        "robots_used": len({stop.robot for stop in plan.stops}),
        "batches": len(times.batch_ends),
    }
    return {name: round(value, 2) for name, value in found.items()}
