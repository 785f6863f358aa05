"""Algorithm 1: drawing scenarios, and their vote on the piece at the station."""

from collections import Counter
from typing import NamedTuple, TypeVar

import numpy as np

from lto.arrays import NONE, Ints, ints
from lto.problems.sorting.assignments.orders_to_points import nearest_free_points
from lto.problems.sorting.assignments.pieces_to_orders import FreePieces, densest_first
from lto.problems.sorting.baselines.rule import Backlog
from lto.problems.sorting.indexed import Demand, Spreads

DEFAULT_SCENARIOS = 60

# An open order's priority is multiplied by this. It blocks a point already, and would get only
# leftovers if it were ranked like the others.
OPEN_BONUS = 4

# A scenario counts its pieces from the one at the station.
_AT_STATION = 0


class Destination(NamedTuple):
    """Where a piece goes: to an `order`, at a `point`."""

    order: int
    point: int


Vote = TypeVar("Vote", int, Destination)


def draw_scenarios(backlog: Backlog, lookahead: Ints, count: int, rng: np.random.Generator) -> Ints:
    """A row of SKUs for each of `count` scenarios. If all would be alike, one row will do."""
    unseen_by_sku = backlog.demand.pieces_by_sku()
    unseen_by_sku -= np.bincount(lookahead, minlength=len(unseen_by_sku))
    unseen = np.repeat(np.arange(len(unseen_by_sku)), unseen_by_sku)

    rows = count if len(unseen) > 1 else 1
    shuffled = rng.permuted(np.tile(unseen, (rows, 1)), axis=1)
    return np.hstack((np.tile(lookahead, (rows, 1)), shuffled))


class ScenarioVote:
    """Solves each scenario, and finds where most of them send the piece at the station.

    Complete orders are left out of the scenarios, so the others are numbered afresh inside.
    The public methods take and return the wave's own numbers.

    Parameters
    ----------
    backlog
        What the orders lack.
    order_point
        By order: its point, if it is open.
    scenarios
        From `draw_scenarios`.
    """

    def __init__(self, backlog: Backlog, order_point: Ints, scenarios: Ints) -> None:
        self._scenarios = scenarios
        self._sku = scenarios[0, _AT_STATION]

        orders = np.flatnonzero(backlog.lacking)
        self._wave_orders = orders
        self._demand = _remaining_demand(backlog.demand, orders)
        self._sizes = backlog.order_sizes[orders]
        self._is_open = backlog.is_open[orders]
        self._fixed_points = np.where(self._is_open, order_point[orders], NONE)
        pieces_since_first = backlog.next_piece - backlog.first_piece[orders]
        self._spreads_so_far = np.where(self._is_open, pieces_since_first, 0)

    def on_order(self) -> int:
        """The first step: which order gets the piece."""
        votes = []
        for piece_sku in self._scenarios:
            free = FreePieces.of(self._demand, piece_sku, self._is_open)
            piece_order = self._assign_pieces(free, until_piece=_AT_STATION)
            votes.append(int(piece_order[_AT_STATION]))
        return int(self._wave_orders[_most_voted(votes)])

    def on_point(self, wave_order: int) -> int:
        """The second step, on the same scenarios: the point of the order that the piece opens."""
        order = int(np.searchsorted(self._wave_orders, wave_order))
        gets_piece = (self._demand.line_order == order) & (self._demand.line_sku == self._sku)
        demand = self._demand._replace(line_pieces=self._demand.line_pieces - gets_piece)
        is_open = self._is_open.copy()
        is_open[order] = True

        votes = []
        for scenario in self._scenarios:
            piece_sku = scenario.copy()
            piece_sku[_AT_STATION] = NONE
            piece_order = self._assign_pieces(FreePieces.of(demand, piece_sku, is_open))
            piece_order[_AT_STATION] = order
            votes.append(self._point_of_first_piece(piece_order))
        return _most_voted(votes)

    def on_destination(self) -> Destination:
        """The order and its point in a single step, for ``method=msa-single``."""
        votes = []
        for piece_sku in self._scenarios:
            piece_order = self._assign_pieces(FreePieces.of(self._demand, piece_sku, self._is_open))
            wave_order = int(self._wave_orders[piece_order[_AT_STATION]])
            point = self._point_of_first_piece(piece_order)
            votes.append(Destination(order=wave_order, point=point))
        return _most_voted(votes)

    def _assign_pieces(self, free: FreePieces, until_piece: int = NONE) -> Ints:
        """The decomposition's first stage, which returns each piece's order."""
        spreads = self._spreads_so_far + free.tightest_spreads()
        bonus = np.where(free.is_open, OPEN_BONUS, 1)
        return free.assign(densest_first(self._sizes, spreads / bonus), until_piece)

    def _point_of_first_piece(self, piece_order: Ints) -> int:
        """The decomposition's second stage, up to the order of the piece at the station."""
        order = piece_order[_AT_STATION]
        if self._fixed_points[order] != NONE:
            return int(self._fixed_points[order])

        spreads = Spreads.of(piece_order, len(self._wave_orders))
        spreads.first[self._is_open] = _AT_STATION
        turns = densest_first(self._sizes, spreads.lengths)
        own_turn = np.flatnonzero(turns == order).item()
        order_point = nearest_free_points(turns[: own_turn + 1], spreads, self._fixed_points)
        return int(order_point[order])


def _remaining_demand(demand: Demand, orders: Ints) -> Demand:
    """The lines that lack anything, with their `orders` numbered afresh and the SKUs as before."""
    lines = np.flatnonzero(demand.line_pieces)
    line_order = ints(np.searchsorted(orders, demand.line_order[lines]))
    return Demand(
        line_starts=ints(np.searchsorted(line_order, np.arange(len(orders) + 1))),
        line_order=line_order,
        line_sku=demand.line_sku[lines],
        line_pieces=demand.line_pieces[lines],
    )


def _most_voted(votes: list[Vote]) -> Vote:
    """The most frequent vote, or the lowest of several."""
    counts = Counter(votes)
    return min(counts, key=lambda vote: (-counts[vote], vote))
