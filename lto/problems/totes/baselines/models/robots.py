"""The robots' part of the integrated model: who makes which stops, and in which sequence.

The paper has a variable for each arc from one stop to the next. Here there is one for whether a
stop comes anywhere before another on the same robot, which suits CP-SAT better.
"""

from itertools import combinations, pairwise, product

from ortools.sat.python.cp_model import Constraint, CpModel, IntVar

from lto.problems.totes.indexed import IndexedInstance, delivery_of, pickup_of, task_at, tote_of
from lto.problems.totes.schedule import Schedule
from lto.runtime.cp_sat import Value, flag, hinted


class RobotModel:
    """Adds the robots' variables and constraints to `model`.

    `starts` holds the variable for the start of each stop. The other parameters are those of
    `IntegratedModel`. A stop or a task is *free* if one of the free robots has it at present.
    """

    def __init__(
        self,
        model: CpModel,
        indexed: IndexedInstance,
        present: Schedule,
        *,
        starts: list[IntVar],
        free_robots: list[int],
    ) -> None:
        self._model = model
        self._indexed = indexed
        self._present = present
        self._starts = starts
        self._free_robots = free_robots

        # By free stop.
        self._present_robot: dict[int, int] = {}
        self._present_step: dict[int, int] = {}
        for robot in free_robots:
            for step, stop in enumerate(present.routes[robot]):
                self._present_robot[stop] = robot
                self._present_step[stop] = step
        self._free_stops = list(self._present_step)
        self._free_tasks = [
            task_at(stop) for stop in self._free_stops if stop == pickup_of(task_at(stop))
        ]

        # By free task, and then by free robot.
        self._is_carried_by: dict[int, dict[int, IntVar]] = {}
        # By two free stops of different tasks. It is false unless one robot makes both.
        self._is_before: dict[tuple[int, int], IntVar] = {}

        self._keep_other_routes()
        for task in self._free_tasks:
            self._one_robot_for_task(task)
            self._drive_from_start(task)
        for task, other in combinations(self._free_tasks, 2):
            self._one_stop_at_a_time(task, other)
        self._limit_totes_on_board()
        # By stop: a variable that grows along each route.
        self._positions = self._number_stops() if 0 in indexed.stop_s else dict(enumerate(starts))

    def read_routes(self, value: Value) -> list[list[int]]:
        """By robot: its stops in a solution."""
        stops = sorted(self._free_stops, key=lambda stop: (value(self._positions[stop]), stop))
        routes = list(self._present.routes)
        for robot in self._free_robots:
            routes[robot] = [
                stop for stop in stops if value(self._is_carried_by[task_at(stop)][robot])
            ]
        return routes

    def _keep_other_routes(self) -> None:
        """(3-49) along the present route of each robot that is not free."""
        for robot, route in enumerate(self._present.routes):
            if route and robot not in self._free_robots:
                self._reach_from_start(robot, route[0])
                for stop, next_stop in pairwise(route):
                    self._leave_time_between(stop, next_stop)

    def _one_robot_for_task(self, task: int) -> None:
        """(3-44) and (3-45): exactly one robot makes a task's pickup, and its delivery too."""
        present_robot = self._present_robot[pickup_of(task)]
        options = {robot: flag(self._model, robot == present_robot) for robot in self._free_robots}
        self._model.add_exactly_one(options.values())
        self._is_carried_by[task] = options

    def _drive_from_start(self, task: int) -> None:
        """(3-43) and (3-49): a task's robot must first get there from where it starts."""
        for robot, is_chosen in self._is_carried_by[task].items():
            self._reach_from_start(robot, pickup_of(task)).only_enforce_if(is_chosen)

    def _one_stop_at_a_time(self, task: int, other: int) -> None:
        """(3-39) to (3-42) and (3-49): a robot that has both tasks makes their stops in turn."""
        model = self._model
        shares_robot = flag(model, self._share_robot_at_present(pickup_of(task), pickup_of(other)))
        for robot, is_chosen in self._is_carried_by[task].items():
            model.add(self._is_carried_by[other][robot] == shares_robot).only_enforce_if(is_chosen)

        stops = (pickup_of(task), delivery_of(task))
        other_stops = (pickup_of(other), delivery_of(other))
        for stop, other_stop in product(stops, other_stops):
            is_before = self._new_precedence(stop, other_stop)
            is_after = self._new_precedence(other_stop, stop)
            model.add_exactly_one(is_before, is_after, ~shares_robot)

    def _limit_totes_on_board(self) -> None:
        """(3-47) and (3-48): at each pickup, the totes that are on board leave room for one."""
        free_totes = {tote_of(task) for task in self._free_tasks}
        if len(free_totes) <= self._indexed.capacity:
            return

        for task in self._free_tasks:
            pickup = pickup_of(task)
            others = [other for other in self._free_tasks if other != task]
            picked_up = sum(self._is_before[pickup_of(other), pickup] for other in others)
            delivered = sum(self._is_before[delivery_of(other), pickup] for other in others)
            self._model.add(picked_up - delivered < self._indexed.capacity)

    def _number_stops(self) -> dict[int, IntVar]:
        """Ours: steps grow along a route. Where stops take no time, starts give no sequence."""
        model = self._model
        steps = {
            stop: hinted(model, 0, len(self._free_stops), present_step)
            for stop, present_step in self._present_step.items()
        }
        for (stop, later_stop), is_before in self._is_before.items():
            model.add(steps[later_stop] > steps[stop]).only_enforce_if(is_before)
        for task in self._free_tasks:
            model.add(steps[delivery_of(task)] > steps[pickup_of(task)])
        return steps

    def _new_precedence(self, stop: int, later_stop: int) -> IntVar:
        """A variable for whether one robot makes both stops, and in this sequence."""
        holds_at_present = (
            self._share_robot_at_present(stop, later_stop)
            and self._present_step[stop] < self._present_step[later_stop]
        )
        is_before = flag(self._model, holds_at_present)
        self._leave_time_between(stop, later_stop).only_enforce_if(is_before)
        self._is_before[stop, later_stop] = is_before
        return is_before

    def _share_robot_at_present(self, stop: int, other_stop: int) -> bool:
        return self._present_robot[stop] == self._present_robot[other_stop]

    def _leave_time_between(self, stop: int, later_stop: int) -> Constraint:
        gap_s = self._indexed.least_gap_s(stop, later_stop)
        return self._model.add(self._starts[later_stop] >= self._starts[stop] + gap_s)

    def _reach_from_start(self, robot: int, stop: int) -> Constraint:
        driving_s = self._indexed.driving_to_stop_s(self._indexed.robot_places.item(robot), stop)
        return self._model.add(self._starts[stop] >= driving_s)
