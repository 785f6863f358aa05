"""An order and a point for the piece at the loading station."""

import numpy as np

from lto.arrays import NONE, Ints
from lto.errors import InputError
from lto.problems.sorting.baselines.rule import Backlog
from lto.problems.sorting.indexed import Floor
from lto.problems.sorting.online.scenarios import Poll, guesses


class Decisions:
    def __init__(self, floor: Floor, method: str, rng: np.random.Generator) -> None:
        self._backlog, self._method, self._rng = Backlog(floor), method, rng
        self._is_free = np.ones(len(floor.points), bool)
        self.points = np.full(len(floor.orders), NONE)

    def choose(self, in_sight: Ints, scenarios: int) -> tuple[int, int]:
        """A line for the first piece in sight, and its order's point. No scenarios is the rule."""
        backlog, free = self._backlog, np.flatnonzero(self._is_free)
        if self._method.startswith("msa") and scenarios and len(free):
            line, point = self._vote(in_sight, scenarios)
        else:
            rng = self._rng if self._method == "rnd" else None
            line, point = backlog.by_rule(in_sight.item(0), rng), NONE
        if backlog.is_open[order := backlog.demand.line_order[line]]:
            return line, self.points.item(order)
        if not len(free):
            taken = f"all {len(self._is_free):,} collection points are taken"
            raise InputError(f"gridlock: a piece must begin an order, and {taken}")
        # The scenarios take more points for granted than the sorter may have.
        return line, free.item(0) if point == NONE else min(point, free.item(-1))

    def commit(self, line: int, point: int) -> int:
        """Returns the line's order."""
        order = self._backlog.give(line)
        self.points[order], self._is_free[point] = point, not self._backlog.is_open[order]
        return order

    def _vote(self, in_sight: Ints, scenarios: int) -> tuple[int, int]:
        backlog, lines = self._backlog, self._backlog.wanting(in_sight.item(0))
        orders, is_single = backlog.demand.line_order[lines], self._method == "msa-single"
        if len(lines) == 1 and backlog.is_open[orders[0]]:
            return lines.item(0), NONE
        rest = guesses(backlog, in_sight, scenarios * (1 + is_single), self._rng)
        poll = Poll(backlog, self.points, in_sight, rest)
        if is_single:
            order, point = poll.both()
        else:
            order = orders.item(0) if len(lines) == 1 else poll.order()
            point = NONE if backlog.is_open[order] else poll.point(order)
        return lines[orders == order].item(), point
