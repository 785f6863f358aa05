"""The multiple-scenario approach, Algorithm 1: the decomposition votes on guesses of the rest."""

from collections import Counter
from collections.abc import Iterable
from typing import TypeVar

import numpy as np

from lto.arrays import NONE, Ints, ints
from lto.problems.sorting.baselines.rule import Backlog
from lto.problems.sorting.indexed import Demand, spreads_of
from lto.problems.sorting.orders_to_points import nearest_free
from lto.problems.sorting.pieces_to_orders import Belt, densest_first

SCENARIOS = 60

# An open order blocks a point already. Ranked by what it lacks, it would get only leftovers.
OPEN_BONUS = 4

Choice = TypeVar("Choice", int, tuple[int, int])


class Poll:
    """About the first piece in sight. Orders that are complete are left out of the scenarios."""

    def __init__(self, backlog: Backlog, points: Ints, in_sight: Ints, guesses: Ints) -> None:
        self._orders = np.flatnonzero(backlog.lacking)
        self._demand = _part(backlog.demand, self._orders)
        self._sizes, self._is_open = backlog.sizes[self._orders], backlog.is_open[self._orders]
        self._pinned = np.where(self._is_open, points[self._orders], NONE)
        self._ages = np.where(self._is_open, backlog.given - backlog.begun[self._orders], 0)
        self._sku = in_sight[0]
        self._scenarios = np.hstack((np.tile(in_sight, (len(guesses), 1)), guesses))

    def order(self) -> int:
        """The first step."""
        belts = (Belt.of(self._demand, sequence, self._is_open) for sequence in self._scenarios)
        votes = (self._owners(belt, until_piece=0).item(0) for belt in belts)
        return int(self._orders[_most_voted(votes)])

    def point(self, order: int) -> int:
        """The second step, on the same scenarios, for an order that begins with the piece."""
        own, demand = int(np.searchsorted(self._orders, order)), self._demand
        given = (demand.line_order == own) & (demand.line_sku == self._sku)
        demand = demand._replace(line_pieces=demand.line_pieces - given)
        is_open, votes = self._is_open | (self._orders == order), []
        for sequence in self._scenarios:
            owners = self._owners(Belt.of(demand, np.append(NONE, sequence[1:]), is_open))
            owners[0] = own
            votes.append(self._first_point(owners))
        return _most_voted(votes)

    def both(self) -> tuple[int, int]:
        """An order and its point, in a single step."""
        belts = (Belt.of(self._demand, sequence, self._is_open) for sequence in self._scenarios)
        votes = ((owners.item(0), self._first_point(owners)) for owners in map(self._owners, belts))
        order, point = _most_voted(votes)
        return int(self._orders[order]), point

    def _owners(self, belt: Belt, until_piece: int = NONE) -> Ints:
        spreads = (self._ages + belt.tightest_spreads()) / np.where(belt.is_open, OPEN_BONUS, 1)
        return belt.share_out(densest_first(self._sizes, spreads), until_piece)

    def _first_point(self, owners: Ints) -> int:
        if (pinned := self._pinned.item(owners[0])) != NONE:
            return int(pinned)
        first, last = spreads_of(owners, len(self._orders))
        first[self._is_open] = 0
        turns = densest_first(self._sizes, last - first + 1)
        turns = turns[: 1 + np.flatnonzero(turns == owners[0])[0]]
        return int(nearest_free(turns, first, last, self._pinned)[owners[0]])


def guesses(backlog: Backlog, in_sight: Ints, count: int, rng: np.random.Generator) -> Ints:
    """Rows of the pieces that are out of sight, shuffled. If there are none, one row will do."""
    unseen = backlog.demand.by_sku()
    unseen -= np.bincount(in_sight, minlength=len(unseen))
    pieces = np.repeat(np.arange(len(unseen)), unseen)
    return rng.permuted(np.tile(pieces, (count if len(pieces) > 1 else 1, 1)), axis=1)


def _part(demand: Demand, orders: Ints) -> Demand:
    """For every order that lacks anything, with the SKUs numbered as before."""
    lines = np.flatnonzero(demand.line_pieces)
    line_order = ints(np.searchsorted(orders, demand.line_order[lines]))
    order_lines = ints(np.searchsorted(line_order, np.arange(len(orders) + 1)))
    return Demand(order_lines, line_order, demand.line_sku[lines], demand.line_pieces[lines])


def _most_voted(votes: Iterable[Choice]) -> Choice:
    """Ties go by index."""
    counts = Counter(votes)
    return min(counts, key=lambda choice: (-counts[choice], choice))
