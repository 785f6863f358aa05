"""The compact model M0 of section 4.2, or the part of it around a schedule.

Ways obey the triangle inequality, so a route is an order on each pair of its racks.
"""

from collections import defaultdict
from collections.abc import Mapping
from itertools import combinations
from typing import Any, NamedTuple

import numpy as np
from ortools.sat.python.cp_model import CpModel, IntervalVar, IntVar, LinearExpr

from lto.arrays import Flags, Ints, ints
from lto.problems.pickers.indexed import Call, Schedule
from lto.runtime.cp_sat import Value, flag, hinted


class Freedom(NamedTuple):
    """What may differ from the schedule. All times may."""

    robots: Flags  # By order and robot. An order with none keeps its robot, and its bins.
    stops: Flags  # By robot and rack: where a new stop may be.
    pickers: Flags  # By picker and rack. A rack with none keeps its place in every route.

    @classmethod
    def whole(cls, schedule: Schedule) -> "Freedom":
        batch = schedule.batch
        shapes = (len(batch.orders), batch.robots), (batch.robots, batch.racks)
        return cls(np.ones(shapes[0], bool), np.ones(shapes[1], bool), batch.may_serve)


class _Take(NamedTuple):
    units: IntVar
    is_made: IntVar


class _Span(NamedTuple):
    """A robot's stop, or a picker's stay."""

    is_made: IntVar
    start: IntVar
    end: IntVar
    interval: IntervalVar
    was: int | None  # Its start in the schedule.


class Compact:
    def __init__(self, schedule: Schedule, freedom: Freedom) -> None:
        """It holds nothing with a longer makespan."""
        self.model, self._now, self._free = CpModel(), schedule, freedom
        self._batch = batch = schedule.batch
        times = (*batch.drives, *batch.walks, batch.to_packing, ints([batch.handling]))
        self.unit = int(np.gcd.reduce([np.gcd.reduce(it, axis=None) for it in times]))
        self._latest = schedule.makespan // self.unit
        self._is_loose = freedom.pickers.sum(axis=0) > 0
        self.makespan = self._time(schedule.makespan)
        self.finishes = list(map(self._time, schedule.finishes))
        self._seats = self._orders_to_robots()
        self._takes = self._units_from_bins()
        self._stops = self._stops_at_racks()
        self._robots_drive()
        self._stays, self._posts = self._pickers_to_racks()
        self._pickers_walk()

    def read(self, value: Value) -> Schedule:
        order_robot = ints([next(r for r, it in own.items() if value(it)) for own in self._seats])
        calls = []
        for robot, rack in sorted(self._stops, key=lambda it: value(self._stops[it].start)):
            if takes := {k: value(n) for k, (n, _) in self._takes[robot, rack].items() if value(n)}:
                picker = next(picker for picker, it in self._posts[rack].items() if value(it))
                calls.append(Call(robot, rack, picker, takes))
        return Schedule(self._batch, order_robot, calls)

    def _orders_to_robots(self) -> list[dict[int, IntVar]]:
        """(4-2), (4-3), (4-12) and (4-13)."""
        seats = list(map(self._one_of, self._free.robots, self._now.order_robot.tolist()))
        for own in seats:
            self.model.add_exactly_one(own.values())
        for robot in range(self._batch.robots):
            orders = [order for order, own in enumerate(seats) if robot in own]
            for sizes, room in zip(self._batch.loads[orders].T, self._batch.capacity, strict=True):
                choices = [seats[order][robot] for order in orders]
                self.model.add(LinearExpr.weighted_sum(choices, sizes.tolist()) <= room)
        return seats

    def _units_from_bins(self) -> dict[tuple[int, int], dict[int, _Take]]:
        """(4-10) and (4-11). The takes are by stop and bin."""
        batch, model, now = self._batch, self.model, dict[tuple[int, int], int]()
        takes, given = defaultdict[tuple[int, int], dict[int, _Take]](dict), defaultdict(list)
        for call in self._now.calls:
            now |= {(call.robot, k): units for k, units in call.takes.items()}
        for (robot, sku), lines in self._lines().items():
            is_free, own = any(self._free.robots[order].any() for order in lines), list[_Take]()
            for k in batch.bins_of[sku]:
                rack, _, stock = batch.bins[k]
                if (robot, k) in now or (is_free and self._free.stops[robot, rack]):
                    own.append(self._take(min(stock, sum(lines.values())), now.get((robot, k), 0)))
                    takes[robot, rack][k] = own[-1]
                    given[k].append(own[-1].units)
            seats = [self._seats[order][robot] for order in lines]
            wanted = LinearExpr.weighted_sum(seats, [*lines.values()])
            model.add(sum(take.units for take in own) == wanted)
            for seat in seats:
                model.add_bool_or([~seat, *(take.is_made for take in own)])
        for k, units in given.items():
            model.add(sum(units) <= batch.bins[k].units)
        return takes

    def _take(self, most: int, now: int) -> _Take:
        """(4-7)."""
        take = _Take(hinted(self.model, 0, most, now), flag(self.model, now > 0))
        self.model.add(take.units >= take.is_made)
        self.model.add(take.units <= most * take.is_made)
        return take

    def _lines(self) -> dict[tuple[int, int], dict[int, int]]:
        """By robot and SKU: the units of each order that it might carry."""
        found = defaultdict[tuple[int, int], dict[int, int]](dict)
        for order, (lines, robots) in enumerate(zip(self._batch.orders, self._seats, strict=True)):
            for robot in robots:
                for sku, units in lines.items():
                    found[robot, sku][order] = units
        return found

    def _stops_at_racks(self) -> dict[tuple[int, int], _Span]:
        """(4-8), (4-9) and (4-31)."""
        now, stops = self._now, {}
        times = {it[:2]: (a, b) for it, a, b in zip(now.calls, now.starts, now.ends, strict=True)}
        for place, takes in self._takes.items():
            uses = [take.is_made for take in takes.values()]
            stops[place] = stop = self._span(times.get(place))
            self.model.add_max_equality(stop.is_made, uses)
            self.model.add(stop.end == stop.start + self._batch.handling // self.unit * sum(uses))
        self._at_most_all_pickers(stops)
        return stops

    def _robots_drive(self) -> None:
        """(4-14) to (4-17), (4-26) and (4-27)."""
        batch, model, routes = self._batch, self.model, defaultdict[int, dict[int, _Span]](dict)
        for (robot, rack), stop in self._stops.items():
            routes[robot][rack], finish = stop, self.finishes[robot]
            first, last = batch.drives.first[robot, rack], batch.to_packing[rack]
            model.add(stop.start >= first // self.unit).only_enforce_if(stop.is_made)
            model.add(finish >= stop.end + last // self.unit).only_enforce_if(stop.is_made)
        for robot, route in routes.items():
            model.add(self.makespan >= self.finishes[robot])
            model.add_no_overlap(stop.interval for stop in route.values())
            for racks in combinations(route, 2):
                self._apart(route, racks, batch.drives.between, [route[it].is_made for it in racks])

    def _pickers_to_racks(self) -> tuple[dict[int, _Span], dict[int, dict[int, IntVar]]]:
        """(4-4) to (4-6), (4-28) and (4-30). A picker stays for all stops at a rack."""
        now, model, stays, posts, queues = self._now, self.model, {}, {}, defaultdict(list)
        for (_, rack), stop in self._stops.items():
            queues[rack].append(stop)
        for rack, queue in queues.items():
            own = [k for k, call in enumerate(now.calls) if call.rack == rack]
            times = (now.starts[own[0]], now.ends[own[-1]]) if own else None
            picker_now = now.calls[own[0]].picker if own else None
            stays[rack] = stay = self._span(times)
            posts[rack] = self._one_of(self._free.pickers[:, rack], picker_now)
            model.add(sum(posts[rack].values()) == stay.is_made)
            model.add_max_equality(stay.is_made, [stop.is_made for stop in queue])
            model.add_no_overlap(stop.interval for stop in queue)
            model.add(stay.end - stay.start >= sum(stop.end - stop.start for stop in queue))
            for stop in queue:
                model.add(stay.start <= stop.start).only_enforce_if(stop.is_made)
                model.add(stay.end >= stop.end).only_enforce_if(stop.is_made)
            for picker, is_there in posts[rack].items():
                first = self._batch.walks.first[picker, rack] // self.unit
                model.add(stay.start >= first).only_enforce_if(is_there)
        self._at_most_all_pickers(stays)
        return stays, posts

    def _pickers_walk(self) -> None:
        """(4-18) to (4-21) and (4-29)."""
        posts, now = self._posts, {call.rack: call.picker for call in self._now.calls}
        for one, other in combinations(self._stays, 2):
            if both := sorted(posts[one].keys() & posts[other].keys()):
                is_shared = flag(self.model, one in now and now[one] == now.get(other))
                for picker in both:
                    self.model.add_bool_or(~posts[one][picker], ~posts[other][picker], is_shared)
                self._apart(self._stays, (one, other), self._batch.walks.between, [is_shared])

    def _apart(
        self, spans: dict[int, _Span], racks: tuple[int, int], ways: Ints, when: list[IntVar]
    ) -> None:
        one, other = sorted((spans[it] for it in racks), key=lambda it: it.was or 0)
        way = ways[racks] // self.unit
        if self._is_loose[list(racks)].any() or None in (one.was, other.was):
            is_first = flag(self.model, True)
            self.model.add(one.start >= other.end + way).only_enforce_if([~is_first, *when])
            when = [is_first, *when]
        self.model.add(other.start >= one.end + way).only_enforce_if(when)

    def _at_most_all_pickers(self, spans: Mapping[Any, _Span]) -> None:
        """It follows from the rest, and gives the solver its bounds."""
        intervals = [span.interval for span in spans.values()]
        self.model.add_cumulative(intervals, [1] * len(intervals), self._batch.pickers)

    def _one_of(self, allowed: Flags, now: int | None) -> dict[int, IntVar]:
        options = {*np.flatnonzero(allowed).tolist(), *([] if now is None else [now])}
        return {option: flag(self.model, option == now) for option in sorted(options)}

    def _span(self, times: tuple[int, int] | None) -> _Span:
        start, end = times or (0, 0)
        is_made, *own = flag(self.model, bool(times)), *map(self._time, (start, end - start, end))
        interval = self.model.new_optional_interval_var(own[0], own[1], own[2], is_made, "")
        return _Span(is_made, own[0], own[2], interval, start if times else None)

    def _time(self, ticks: int) -> IntVar:
        return hinted(self.model, 0, self._latest, ticks // self.unit)
