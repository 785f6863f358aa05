"""The compact model M0 of the paper's section 4.2, or the part of it around a solution.

`picking` decides what each robot gets at each rack. This module adds the pickers and all times.
A *stay* is the time that a picker spends at a rack, which covers all of the stops there.

The paper routes with a variable for each arc. Travel times obey the triangle inequality, so here a
route is just a sequence for each pair of its racks, with the travel time between the two.
"""

from collections import defaultdict
from collections.abc import Iterable
from itertools import combinations
from typing import NamedTuple

import numpy as np
from ortools.sat.python.cp_model import CpModel, IntervalVar, IntVar

from lto.arrays import Ints
from lto.problems.pickers.baselines.models.changes import AllowedChanges
from lto.problems.pickers.baselines.models.picking import Picking, chosen, new_choices
from lto.problems.pickers.indexed import IndexedInstance
from lto.problems.pickers.lsns.solution import IndexedStop, Solution
from lto.runtime.cp_sat import Value, flag, hinted

SOLVER_PARAMETERS = {"linearization_level": 0, "cp_model_probing_level": 0}


class _Times(NamedTuple):
    """The ticks at which a stop or a stay of the present solution starts and ends."""

    start: int
    end: int


class _Span(NamedTuple):
    """The variables of a stop or a stay. `present` is None if the present solution lacks it."""

    is_made: IntVar
    start: IntVar
    end: IntVar
    interval: IntervalVar
    present: _Times | None


class CompactModel:
    """The solutions that the `allowed` changes make of `solution`, without a longer makespan.

    The present solution is its hint. The caller sets the objective.

    Attributes
    ----------
    model
        For CP-SAT.
    ticks_per_unit
        The model counts time in the largest unit that divides all of the batch's times.
    makespan, finishes
        When the last robot, and each robot, reaches packing, in those units.
    """

    def __init__(self, solution: Solution, allowed: AllowedChanges) -> None:
        self.model = CpModel()
        self.ticks_per_unit = _common_divisor_of_times(solution.batch)
        self._solution = solution
        self._batch = solution.batch
        self._allowed = allowed
        self._horizon = self._in_units(solution.makespan)
        # By rack.
        self._may_change_place = allowed.picker_racks.sum(axis=0) > 0
        self._present_pickers = {stop.rack: stop.picker for stop in solution.stops}

        self.makespan = self._new_time(solution.makespan)
        self.finishes = [self._new_time(finish) for finish in solution.finishes]
        self._picking = Picking(self.model, solution, allowed)

        # By robot and rack.
        self._stops: dict[tuple[int, int], _Span] = {}
        self._add_stops()
        self._no_more_at_once_than_pickers(self._stops.values())
        self._robots_drive_from_start_and_to_packing()
        for robot, route in self._possible_routes().items():
            self._makespan_covers_robot(robot)
            self._robot_drives_between_stops(route)

        # By rack, and then by each picker who may serve it.
        self._stays: dict[int, _Span] = {}
        self._is_served_by: dict[int, dict[int, IntVar]] = {}
        for rack, stops in self._possible_stops_by_rack().items():
            self._add_stay(rack)
            self._rack_with_stops_has_one_picker(rack, stops)
            self._robots_take_turns(stops)
            self._picker_stays_for_all_stops(rack, stops)
            self._picker_walks_from_start(rack)
        self._no_more_at_once_than_pickers(self._stays.values())
        self._pickers_walk_between_racks()

    def read(self, value: Value) -> Solution:
        """The solution whose variables have this `value`."""
        stops = []
        for robot, rack in sorted(self._stops, key=lambda place: value(self._stops[place].start)):
            picks = self._picking.read_picks(robot, rack, value)
            if picks:
                picker = chosen(self._is_served_by[rack], value)
                stops.append(IndexedStop(robot=robot, rack=rack, picker=picker, picks=picks))

        order_robot = self._picking.read_order_robot(value)
        return Solution(batch=self._batch, order_robot=order_robot, stops=stops)

    def _add_stops(self) -> None:
        """Add a stop wherever a robot may have a pick."""
        solution = self._solution
        present_times = {
            (stop.robot, stop.rack): _Times(start=start, end=end)
            for stop, start, end in zip(solution.stops, solution.starts, solution.ends, strict=True)
        }
        for (robot, rack), picks in self._picking.picks.items():
            stop = self._new_span(present_times.get((robot, rack)))
            self._stops[robot, rack] = stop
            picks_made = [pick.is_made for pick in picks.values()]
            self._robot_stops_where_it_has_picks(stop, picks_made)
            self._each_pick_takes_handling_time(stop, picks_made)

    def _add_stay(self, rack: int) -> None:
        """Add a picker's stay at a rack, and the choice of that picker."""
        solution = self._solution
        is_there = solution.stop_rack == rack
        present = None
        if is_there.any():
            present = _Times(start=solution.starts[is_there][0], end=solution.ends[is_there][-1])

        self._stays[rack] = self._new_span(present)
        self._is_served_by[rack] = new_choices(
            self.model, self._allowed.picker_racks[:, rack], self._present_pickers.get(rack)
        )

    def _possible_routes(self) -> dict[int, dict[int, _Span]]:
        """The stops, by robot and then by rack."""
        routes = defaultdict[int, dict[int, _Span]](dict)
        for (robot, rack), stop in self._stops.items():
            routes[robot][rack] = stop
        return routes

    def _possible_stops_by_rack(self) -> dict[int, list[_Span]]:
        stops = defaultdict(list)
        for (_, rack), stop in self._stops.items():
            stops[rack].append(stop)
        return stops

    def _robot_stops_where_it_has_picks(self, stop: _Span, picks_made: list[IntVar]) -> None:
        """Equations (4-8) and (4-9)."""
        self.model.add_max_equality(stop.is_made, picks_made)

    def _each_pick_takes_handling_time(self, stop: _Span, picks_made: list[IntVar]) -> None:
        """The term for handling in equations (4-27), (4-29) and (4-31)."""
        handling = self._in_units(self._batch.handling)
        self.model.add(stop.end == stop.start + handling * sum(picks_made))

    def _robots_drive_from_start_and_to_packing(self) -> None:
        """Equation (4-26), and (4-27) for the last leg."""
        for (robot, rack), stop in self._stops.items():
            from_start = self._in_units(self._batch.drives.from_start[robot, rack])
            to_packing = self._in_units(self._batch.to_packing[rack])
            finish = self.finishes[robot]
            self.model.add(stop.start >= from_start).only_enforce_if(stop.is_made)
            self.model.add(finish >= stop.end + to_packing).only_enforce_if(stop.is_made)

    def _makespan_covers_robot(self, robot: int) -> None:
        """The maximum in objective (4-1)."""
        self.model.add(self.makespan >= self.finishes[robot])

    def _robot_drives_between_stops(self, route: dict[int, _Span]) -> None:
        """Equations (4-14) to (4-17), and (4-27). `route` has the robot's stops by rack."""
        self.model.add_no_overlap(stop.interval for stop in route.values())
        for one, other in combinations(route, 2):
            both_are_made = [route[one].is_made, route[other].is_made]
            self._leave_time_to_travel(route, one, other, self._batch.drives.between, both_are_made)

    def _rack_with_stops_has_one_picker(self, rack: int, stops: list[_Span]) -> None:
        """Equations (4-4) to (4-6)."""
        stay = self._stays[rack]
        self.model.add(sum(self._is_served_by[rack].values()) == stay.is_made)
        self.model.add_max_equality(stay.is_made, [stop.is_made for stop in stops])

    def _robots_take_turns(self, stops: list[_Span]) -> None:
        """Equations (4-22) to (4-25), and (4-31), for the stops at one rack."""
        self.model.add_no_overlap(stop.interval for stop in stops)

    def _picker_stays_for_all_stops(self, rack: int, stops: list[_Span]) -> None:
        """Equation (4-30), and the picker's leaving in (4-29)."""
        stay = self._stays[rack]
        self.model.add(stay.end - stay.start >= sum(stop.end - stop.start for stop in stops))
        for stop in stops:
            self.model.add(stay.start <= stop.start).only_enforce_if(stop.is_made)
            self.model.add(stay.end >= stop.end).only_enforce_if(stop.is_made)

    def _picker_walks_from_start(self, rack: int) -> None:
        """Equation (4-28)."""
        for picker, serves_rack in self._is_served_by[rack].items():
            from_start = self._in_units(self._batch.walks.from_start[picker, rack])
            self.model.add(self._stays[rack].start >= from_start).only_enforce_if(serves_rack)

    def _pickers_walk_between_racks(self) -> None:
        """Equations (4-18) to (4-21), and (4-29)."""
        present = self._present_pickers
        walks = self._batch.walks.between
        for one, other in combinations(self._stays, 2):
            serves_one = self._is_served_by[one]
            serves_other = self._is_served_by[other]
            pickers = sorted(serves_one.keys() & serves_other.keys())
            if not pickers:
                continue

            share_picker = flag(self.model, one in present and present[one] == present.get(other))
            for picker in pickers:
                self.model.add_bool_or(~serves_one[picker], ~serves_other[picker], share_picker)
            self._leave_time_to_travel(self._stays, one, other, walks, [share_picker])

    def _no_more_at_once_than_pickers(self, spans: Iterable[_Span]) -> None:
        """Ours. It follows from the rest, and gives the solver its bounds."""
        intervals = [span.interval for span in spans]
        self.model.add_cumulative(intervals, [1] * len(intervals), self._batch.picker_count)

    def _leave_time_to_travel(
        self, spans: dict[int, _Span], one: int, other: int, ticks: Ints, only_if: list[IntVar]
    ) -> None:
        """Keep the `spans` of two racks the `ticks` between them apart, where `only_if` holds."""
        travel = self._in_units(ticks[one, other])
        earlier, later = sorted((spans[one], spans[other]), key=_present_start)

        is_new = earlier.present is None or later.present is None
        if is_new or self._may_change_place[one] or self._may_change_place[other]:
            keeps_sequence = flag(self.model, True)
            if_swapped = [~keeps_sequence, *only_if]
            self.model.add(earlier.start >= later.end + travel).only_enforce_if(if_swapped)
            only_if = [keeps_sequence, *only_if]
        self.model.add(later.start >= earlier.end + travel).only_enforce_if(only_if)

    def _new_span(self, present: _Times | None) -> _Span:
        hint = present or _Times(start=0, end=0)
        is_made = flag(self.model, present is not None)
        start = self._new_time(hint.start)
        length = self._new_time(hint.end - hint.start)
        end = self._new_time(hint.end)
        interval = self.model.new_optional_interval_var(start, length, end, is_made, "")
        return _Span(is_made=is_made, start=start, end=end, interval=interval, present=present)

    def _new_time(self, hinted_ticks: int) -> IntVar:
        return hinted(self.model, 0, self._horizon, self._in_units(hinted_ticks))

    def _in_units(self, ticks: int) -> int:
        return ticks // self.ticks_per_unit


def _present_start(span: _Span) -> int:
    return span.present.start if span.present else 0


def _common_divisor_of_times(batch: IndexedInstance) -> int:
    tables = (
        batch.drives.from_start,
        batch.drives.between,
        batch.walks.from_start,
        batch.walks.between,
        batch.to_packing,
    )
    divisors = [np.gcd.reduce(table, axis=None) for table in tables]
    return int(np.gcd.reduce([batch.handling, *divisors]))
