"""The robots' part of the integrated model."""

from itertools import combinations, pairwise, product

from ortools.sat.python.cp_model import Constraint, CpModel, IntVar

from lto.problems.totes.indexed import IndexedInstance, Schedule
from lto.runtime.cp_sat import Value, flag, hinted


class Routing:
    """(3-39) to (3-49). A sequence for each pair of stops suits CP-SAT better than arcs."""

    def __init__(
        self,
        model: CpModel,
        indexed: IndexedInstance,
        present: Schedule,
        starts: list[IntVar],
        robots: list[int],
    ) -> None:
        self._model, self._indexed, self._present, self._starts = model, indexed, present, starts
        for robot, route in enumerate(present.routes):
            if route and robot not in robots:
                self._keep(robot, route)
        self._robots = robots
        self._now = {s: (r, step) for r in robots for step, s in enumerate(present.routes[r])}
        self._takes = {stop // 2: self._choose_robot(stop) for stop in self._now if stop % 2 == 0}
        self._before: dict[tuple[int, int], IntVar] = {}  # On the same robot.
        for one, other in combinations(self._takes, 2):
            self._sequence(one, other)
        if len({task // 2 for task in self._takes}) > indexed.floor.capacity:
            self._limit_loads()
        self._steps = self._break_ties() if min(indexed.stop_s) == 0 else dict(enumerate(starts))

    def read(self, value: Value) -> list[list[int]]:
        routes, stops = list(self._present.routes), sorted(self._now)
        stops.sort(key=lambda stop: value(self._steps[stop]))
        for robot in self._robots:
            routes[robot] = [stop for stop in stops if value(self._takes[stop // 2][robot])]
        return routes

    def _keep(self, robot: int, route: list[int]) -> None:
        self._model.add(self._starts[route[0]] >= self._from_start_s(robot, route[0]))
        for one, other in pairwise(route):
            self._follow(one, other)

    def _choose_robot(self, pickup: int) -> dict[int, IntVar]:
        takes = {robot: flag(self._model, robot == self._now[pickup][0]) for robot in self._robots}
        self._model.add_exactly_one(takes.values())
        for robot, chosen in takes.items():
            arrival_s = self._from_start_s(robot, pickup)
            self._model.add(self._starts[pickup] >= arrival_s).only_enforce_if(chosen)
        return takes

    def _sequence(self, task: int, other_task: int) -> None:
        model, now = self._model, self._now
        is_same = now[2 * task][0] == now[2 * other_task][0]
        same = flag(model, is_same)
        for robot, takes in self._takes[task].items():
            model.add(self._takes[other_task][robot] == same).only_enforce_if(takes)
        for pair in product((2 * task, 2 * task + 1), (2 * other_task, 2 * other_task + 1)):
            for one, other in (pair, pair[::-1]):
                self._before[one, other] = before = flag(model, is_same and now[one] < now[other])
                self._follow(one, other).only_enforce_if(before)
            model.add_exactly_one(self._before[pair], self._before[pair[::-1]], ~same)

    def _limit_loads(self) -> None:
        """At each pickup, of the other totes that are picked up and not yet delivered."""
        for task in self._takes:
            others = [2 * other for other in self._takes if other != task]
            on_board = sum(
                self._before[it, 2 * task] - self._before[it + 1, 2 * task] for it in others
            )
            self._model.add(on_board < self._indexed.floor.capacity)

    def _break_ties(self) -> dict[int, IntVar]:
        """Where stops take no time, their times don't give their sequence."""
        model = self._model
        steps = {stop: hinted(model, 0, len(self._now), at) for stop, (_, at) in self._now.items()}
        for (one, other), before in self._before.items():
            model.add(steps[other] > steps[one]).only_enforce_if(before)
        for task in self._takes:
            model.add(steps[2 * task + 1] > steps[2 * task])
        return steps

    def _follow(self, one: int, other: int) -> Constraint:
        gap_s = between_s(self._indexed, one, other)
        return self._model.add(self._starts[other] >= self._starts[one] + gap_s)

    def _from_start_s(self, robot: int, stop: int) -> int:
        return self._indexed.driving_s(self._indexed.floor.starts.item(robot), stop)


def between_s(indexed: IndexedInstance, one: int, other: int) -> int:
    """From the start of one stop to that of the next."""
    return int(indexed.stop_s[one] + indexed.driving_s(indexed.stop_place[one], other))
