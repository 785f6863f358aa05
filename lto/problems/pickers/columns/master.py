"""The master problem of section 5.3, as a linear programme. Its times are seconds.

Proposition 4 leaves out who waits for whom, and with that any reason to prefer one picker's route
to another. So we add two rows that every plan keeps: no picker's round outlasts the makespan, and
neither does the pickers' mean round with its share of all handling.
"""

from collections import defaultdict
from collections.abc import Iterator
from itertools import pairwise, product
from typing import NamedTuple

import numpy as np
from scipy.optimize import linprog
from scipy.sparse import csc_array

from lto.problems.pickers.indexed import Batch, Ways
from lto.problems.pickers.instance import TICKS_PER_S

# A name, and the robots, pickers, racks, orders or bins that it is for.
Row = tuple[str | int, ...]
_EQUALITIES = ("robot", "picker", "order")


class Route(NamedTuple):
    """A robot's column, with its orders and its units by bin, or a picker's."""

    is_robot: bool
    owner: int
    racks: tuple[int, ...] = ()
    orders: tuple[int, ...] = ()
    takes: tuple[tuple[int, int], ...] = ()
    starts: tuple[int, ...] = ()  # Those of a schedule. By default, the earliest.


class Master:
    """Rows are ``<=``, or equal 1. Linking rows exist only for the racks in `linked`."""

    def __init__(self, batch: Batch, linked: set[int], big_s: float | None) -> None:
        """With `big_s` it keeps (5-20) and (5-21), and needs that for their M."""
        self._batch, self.linked, self._big_s = batch, linked, big_s
        self._entries = dict[Route, dict[Row, float]]()
        self.duals = defaultdict[Row, float](float)
        self.weights = dict[Route, float]()

    def add(self, route: Route) -> bool:
        if is_new := route not in self._entries:
            entries = self._of_robot(route) if route.is_robot else self._of_picker(route)
            self._entries[route] = dict(entries) | dict(self._of_timing(route))
            self.linked.update(route.racks)
        return is_new

    def reduced_costs(self) -> dict[Route, float]:
        return {route: self._reduced_cost(entries) for route, entries in self._entries.items()}

    def solve(self, seconds: float) -> bool:
        limits = dict(self._rows())
        numbers = {row: k for k, row in enumerate(limits)}
        makespan = {row: -1.0 for row in limits if row[0] in ("finish", "round", "work")}
        columns = [makespan, *self._entries.values()]
        cells = (
            (numbers[row], k, it)
            for k, own in enumerate(columns)
            for row, it in own.items()
            if row in numbers
        )
        rows, at, values = zip(*cells, strict=True)
        matrix = csc_array((values, (rows, at)), shape=(len(limits), len(columns))).tocsr()
        is_equal = np.array([row[0] in _EQUALITIES for row in limits])
        right = np.array([*limits.values()])
        sides = matrix[~is_equal], right[~is_equal], matrix[is_equal], right[is_equal]
        solved = linprog(np.arange(len(columns)) == 0, *sides, options={"time_limit": seconds})
        if solved.success:
            duals = np.zeros(len(limits))
            duals[is_equal], duals[~is_equal] = solved.eqlin.marginals, solved.ineqlin.marginals
            self.duals = defaultdict(float, zip(limits, duals.tolist(), strict=True))
            self.weights = dict(zip(self._entries, solved.x[1:].tolist(), strict=True))
        return bool(solved.success)

    def _reduced_cost(self, entries: dict[Row, float]) -> float:
        return -sum(self.duals.get(row, 0.0) * value for row, value in entries.items())

    def _rows(self) -> Iterator[tuple[Row, float]]:
        batch, racks = self._batch, sorted(self.linked)
        robots, pickers = range(batch.robots), range(batch.pickers)
        yield ("work",), 0
        for name, things, limit in (
            ("finish", robots, 0),  # (5-10)
            ("robot", robots, 1),  # (5-11)
            ("picker", pickers, 1),  # (5-12)
            ("round", pickers, 0),
            ("order", range(len(batch.orders)), 1),  # (5-13)
            ("post", range(batch.racks), 1),  # (5-14)
            ("needed", racks, 0),  # (5-15)
        ):
            yield from (((name, thing), limit) for thing in things)
        yield from ((("served", *it), 0) for it in product(racks, robots))  # (5-16)
        yield from ((("stock", k), it.units) for k, it in enumerate(batch.bins))  # (5-17)
        if self._big_s:
            for robot, picker, rack in product(robots, pickers, racks):
                yield ("meet", robot, picker, rack), 2 * self._big_s  # (5-21)
                for then in (it for it in racks if it != rack):  # (5-20)
                    way_s = batch.walks.between[rack, then] / TICKS_PER_S
                    yield ("leave", robot, picker, rack, then), self._big_s - way_s

    def _of_robot(self, route: Route) -> Iterator[tuple[Row, float]]:
        batch, handling = self._batch, self._batch.handling * len(route.takes)
        yield ("robot", route.owner), 1
        yield ("finish", route.owner), (self._travel(route, batch.drives) + handling) / TICKS_PER_S
        yield ("work",), handling / TICKS_PER_S / batch.pickers
        yield from ((("order", order), 1) for order in route.orders)
        yield from ((("stock", taken), units) for taken, units in route.takes)
        for rack in route.racks:
            yield from ((("needed", rack), -1), (("served", rack, route.owner), 1))

    def _of_picker(self, route: Route) -> Iterator[tuple[Row, float]]:
        batch, travel = self._batch, self._travel(route, self._batch.walks)
        yield ("picker", route.owner), 1
        yield ("round", route.owner), (travel + batch.handling * len(route.racks)) / TICKS_PER_S
        yield ("work",), travel / TICKS_PER_S / batch.pickers
        for rack in route.racks:
            yield from ((("post", rack), 1), (("needed", rack), 1))
            yield from ((("served", rack, robot), -1) for robot in range(batch.robots))

    def _of_timing(self, route: Route) -> Iterator[tuple[Row, float]]:
        if not (big_s := self._big_s):
            return
        batch, racks = self._batch, range(self._batch.racks)
        for rack, start_s, end_s in self._times(route):
            if route.is_robot:
                for picker in range(batch.pickers):
                    yield ("meet", route.owner, picker, rack), big_s - start_s
                    yield from ((("leave", route.owner, picker, rack, it), end_s) for it in racks)
                continue
            for robot in range(batch.robots):
                yield ("meet", robot, route.owner, rack), big_s + start_s
                for before in racks:
                    is_next = (before, rack) in pairwise(route.racks)
                    yield ("leave", robot, route.owner, before, rack), big_s * is_next - start_s

    def _times(self, route: Route) -> Iterator[tuple[int, float, float]]:
        batch = self._batch
        ways, end = batch.drives if route.is_robot else batch.walks, 0
        ahead = ways.first[route.owner]
        for step, rack in enumerate(route.racks):
            start = route.starts[step] if route.starts else end + ahead[rack]
            picks = max(1, sum(batch.bins[taken].rack == rack for taken, _ in route.takes))
            end, ahead = start + batch.handling * picks, ways.between[rack]
            yield rack, start / TICKS_PER_S, end / TICKS_PER_S

    def _travel(self, route: Route, ways: Ways) -> int:
        """A picker's round ends when the last robot that it served reaches packing."""
        if not route.racks:
            return 0
        ends = ways.first[route.owner, route.racks[0]] + self._batch.to_packing[route.racks[-1]]
        return int(ends + sum(ways.between[leg] for leg in pairwise(route.racks)))
