"""Choosing an order and a point for each piece as it reaches the loading station."""

from typing import NamedTuple

import numpy as np

from lto.arrays import NONE, Ints
from lto.errors import InputError
from lto.problems.sorting.baselines.msa.scenarios import ScenarioVote, draw_scenarios
from lto.problems.sorting.baselines.rule import Backlog
from lto.problems.sorting.indexed import Setup

VOTING_METHODS = ("msa", "msa-single")


class Decision(NamedTuple):
    """The order `line` that gets a piece, and the `point` of that order."""

    line: int
    point: int


class OnlinePolicy:
    """Decides piece by piece, and keeps track of the orders and the points.

    Choosing and committing are apart, so that a refused or interrupted choice changes neither.
    The `method` is one of `VOTING_METHODS`, or ``"rule"`` or ``"rnd"``.

    Attributes
    ----------
    order_point
        By order: its point, or `NONE` if it has not begun.
    """

    def __init__(self, setup: Setup, method: str, rng: np.random.Generator) -> None:
        self._backlog = Backlog(setup)
        self._method = method
        self._rng = rng
        self._point_is_free = np.ones(setup.point_count, bool)
        self.order_point = np.full(setup.order_count, NONE)

    def choose(self, lookahead: Ints, scenarios: int) -> Decision:
        """Decide on the piece at the station.

        Parameters
        ----------
        lookahead
            The SKUs in sight, from that piece on.
        scenarios
            How many vote in each step. With none, the rule decides.

        Raises
        ------
        InputError
            If the piece must open an order, and no point is free.
        """
        backlog = self._backlog
        free_points = np.flatnonzero(self._point_is_free)
        if self._method in VOTING_METHODS and scenarios and len(free_points):
            proposal = self._propose_by_vote(lookahead, scenarios)
        else:
            proposal = self._propose_by_rule(lookahead.item(0))

        order = backlog.demand.line_order[proposal.line]
        if backlog.is_open[order]:
            point = self.order_point.item(order)
        elif len(free_points) == 0:
            taken = f"all {len(self._point_is_free):,} collection points are taken"
            raise InputError(f"gridlock: a piece must begin an order, and {taken}")
        elif proposal.point == NONE:
            point = free_points.item(0)
        else:
            # The scenarios take more points for granted than the sorter may have.
            point = min(proposal.point, free_points.item(-1))
        return Decision(line=proposal.line, point=point)

    def commit(self, decision: Decision) -> int:
        """Send the piece on its way, and return its order."""
        order = self._backlog.give(decision.line)
        self.order_point[order] = decision.point
        self._point_is_free[decision.point] = not self._backlog.is_open[order]
        return order

    def _propose_by_rule(self, sku: int) -> Decision:
        """The rule's line, with `NONE` for the point."""
        rng = self._rng if self._method == "rnd" else None
        return Decision(line=self._backlog.line_by_rule(sku, rng), point=NONE)

    def _propose_by_vote(self, lookahead: Ints, scenarios: int) -> Decision:
        """The scenarios' line and point. The point is `NONE` if it needed no vote."""
        backlog = self._backlog
        lines = backlog.lines_lacking(lookahead.item(0))
        orders = backlog.demand.line_order[lines]
        if len(orders) == 1 and backlog.is_open[orders[0]]:
            return Decision(line=lines.item(0), point=NONE)

        if self._method == "msa-single":
            # One step gets as many scenarios as the two steps would solve together.
            order, point = self._new_vote(lookahead, 2 * scenarios).on_destination()
        else:
            vote = self._new_vote(lookahead, scenarios)
            order = orders.item(0) if len(orders) == 1 else vote.on_order()
            point = NONE if backlog.is_open[order] else vote.on_point(order)
        return Decision(line=lines[orders == order].item(), point=point)

    def _new_vote(self, lookahead: Ints, count: int) -> ScenarioVote:
        scenarios = draw_scenarios(self._backlog, lookahead, count, self._rng)
        return ScenarioVote(self._backlog, self.order_point, scenarios)
