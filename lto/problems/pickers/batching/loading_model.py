"""Whether the orders fit on the robots at all, as a CP-SAT model without an objective."""

from ortools.sat.python.cp_model import CpModel, IntVar, LinearExpr

from lto.arrays import Ints
from lto.runtime.cp_sat import Value


class LoadingModel:
    """A robot for each order. `loads` is by order and measure, and `capacity` by measure."""

    def __init__(self, loads: Ints, capacity: Ints, robot_count: int) -> None:
        self.model = CpModel()
        self._robots = range(robot_count)
        # By order and robot.
        self._is_carried_by: list[list[IntVar]] = []
        for _ in loads:
            self._is_carried_by.append([self.model.new_bool_var("") for _ in self._robots])

        self._each_order_has_one_robot()
        self._robots_have_room(loads, capacity)

    def read(self, value: Value) -> list[int]:
        """By order: its robot, in the solution whose variables have this `value`."""
        order_robot = []
        for choices in self._is_carried_by:
            order_robot.append(next(robot for robot in self._robots if value(choices[robot])))
        return order_robot

    def _each_order_has_one_robot(self) -> None:
        """Equation (4-2)."""
        for choices in self._is_carried_by:
            self.model.add_exactly_one(choices)

    def _robots_have_room(self, loads: Ints, capacity: Ints) -> None:
        """Equations (4-3), (4-12) and (4-13), for orders, weight and volume."""
        for robot in self._robots:
            carries = [choices[robot] for choices in self._is_carried_by]
            for sizes, room in zip(loads.T.tolist(), capacity, strict=True):
                self.model.add(LinearExpr.weighted_sum(carries, sizes) <= room)
