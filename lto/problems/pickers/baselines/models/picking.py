"""The first half of the compact model: who carries each order, and which bins fill it."""

from collections import defaultdict
from typing import NamedTuple

import numpy as np
from ortools.sat.python.cp_model import CpModel, IntVar, LinearExpr

from lto.arrays import Flags, Ints, ints
from lto.problems.pickers.baselines.models.changes import AllowedChanges
from lto.problems.pickers.lsns.solution import Solution
from lto.runtime.cp_sat import Value, flag, hinted


class PickVariables(NamedTuple):
    """How many `units` a robot gets from a bin, and whether it gets any."""

    units: IntVar
    is_made: IntVar


def new_choices(model: CpModel, is_allowed: Flags, present: int | None) -> dict[int, IntVar]:
    """A flag for each option that is allowed, and for the `present` one, which is the hint."""
    options = set(np.flatnonzero(is_allowed).tolist())
    if present is not None:
        options.add(present)
    return {option: flag(model, option == present) for option in sorted(options)}


def chosen(choices: dict[int, IntVar], value: Value) -> int:
    """The option whose flag is set, in the solution whose variables have this `value`."""
    return next(option for option, is_chosen in choices.items() if value(is_chosen))


class Picking:
    """Adds the robots of orders, and the picks of robots, to a model that `solution` hints.

    Attributes
    ----------
    picks
        By robot and rack, and then by bin. A robot can only stop where it has an entry here.
    """

    def __init__(self, model: CpModel, solution: Solution, allowed: AllowedChanges) -> None:
        self._model = model
        self._batch = solution.batch
        self._allowed = allowed
        # By robot and bin.
        self._present_units: dict[tuple[int, int], int] = {}
        for stop in solution.stops:
            for bin_, units in stop.picks.items():
                self._present_units[stop.robot, bin_] = units

        # By order, and then by each robot that it may have.
        self._is_carried_by = [
            new_choices(model, allowed.order_robots[order], present=robot)
            for order, robot in enumerate(solution.order_robot.tolist())
        ]
        self._each_order_has_one_robot()
        self._robots_have_room()

        self.picks = defaultdict[tuple[int, int], dict[int, PickVariables]](dict)
        self._bin_picks = defaultdict[int, list[PickVariables]](list)
        for (robot, sku), order_units in self._possible_lines().items():
            picks = self._new_picks(robot, sku, order_units)
            self._robot_gets_its_orders(robot, order_units, picks)
        self._bins_have_stock()

    def read_order_robot(self, value: Value) -> Ints:
        """By order: its robot, in the solution whose variables have this `value`."""
        return ints([chosen(choices, value) for choices in self._is_carried_by])

    def read_picks(self, robot: int, rack: int, value: Value) -> dict[int, int]:
        """By bin: the units that a robot gets at a rack. It is empty if the robot doesn't stop."""
        picks = self.picks[robot, rack]
        return {bin_: value(pick.units) for bin_, pick in picks.items() if value(pick.units)}

    def _possible_lines(self) -> dict[tuple[int, int], dict[int, int]]:
        """By robot and SKU: the units that each order wants, of those that it might carry."""
        lines = defaultdict[tuple[int, int], dict[int, int]](dict)
        for order, robots in enumerate(self._is_carried_by):
            for robot in robots:
                for sku, units in self._batch.orders[order].items():
                    lines[robot, sku][order] = units
        return lines

    def _new_picks(self, robot: int, sku: int, order_units: dict[int, int]) -> list[PickVariables]:
        """Variables for each bin from which a robot has, or may have, a SKU."""
        has_free_order = any(self._allowed.order_robots[order].any() for order in order_units)
        most_wanted = sum(order_units.values())

        picks = []
        for bin_ in self._batch.sku_bins[sku]:
            rack = self._batch.bins[bin_].rack
            is_allowed = has_free_order and self._allowed.robot_racks[robot, rack]
            if not is_allowed and (robot, bin_) not in self._present_units:
                continue

            present_units = self._present_units.get((robot, bin_), 0)
            most_units = min(self._batch.bins[bin_].units, most_wanted)
            pick = PickVariables(
                units=hinted(self._model, 0, most_units, present_units),
                is_made=flag(self._model, present_units > 0),
            )
            self._pick_is_made_if_it_has_units(pick, most_units)
            self.picks[robot, rack][bin_] = pick
            self._bin_picks[bin_].append(pick)
            picks.append(pick)
        return picks

    def _each_order_has_one_robot(self) -> None:
        """Equation (4-2)."""
        for choices in self._is_carried_by:
            self._model.add_exactly_one(choices.values())

    def _robots_have_room(self) -> None:
        """Equations (4-3), (4-12) and (4-13), for orders, weight and volume."""
        batch = self._batch
        for robot in range(batch.robot_count):
            orders = [order for order, robots in enumerate(self._is_carried_by) if robot in robots]
            carries = [self._is_carried_by[order][robot] for order in orders]
            for sizes, room in zip(batch.loads[orders].T, batch.capacity, strict=True):
                self._model.add(LinearExpr.weighted_sum(carries, sizes.tolist()) <= room)

    def _pick_is_made_if_it_has_units(self, pick: PickVariables, most_units: int) -> None:
        """Equation (4-7)."""
        self._model.add(pick.units >= pick.is_made)
        self._model.add(pick.units <= most_units * pick.is_made)

    def _robot_gets_its_orders(
        self, robot: int, order_units: dict[int, int], picks: list[PickVariables]
    ) -> None:
        """Equation (4-10), for one SKU. The clauses follow from it, and are ours."""
        carries = [self._is_carried_by[order][robot] for order in order_units]
        wanted = LinearExpr.weighted_sum(carries, list(order_units.values()))
        self._model.add(sum(pick.units for pick in picks) == wanted)

        picks_made = [pick.is_made for pick in picks]
        for carries_order in carries:
            self._model.add_bool_or([~carries_order, *picks_made])

    def _bins_have_stock(self) -> None:
        """Equation (4-11)."""
        for bin_, picks in self._bin_picks.items():
            self._model.add(sum(pick.units for pick in picks) <= self._batch.bins[bin_].units)
