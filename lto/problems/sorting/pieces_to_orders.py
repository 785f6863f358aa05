"""Section 2.2.1: in turn, each order takes the tightest run of the pieces that are left."""

from typing import NamedTuple

import numpy as np

from lto.annealing.compiler.kernels import entry_point, inlined, kernel
from lto.arrays import NONE, Flags, Floats, Ints, ints, starts_of, totals
from lto.problems.sorting.indexed import Demand

# Trying every run for every order takes minutes in a wave far beyond the paper's sizes.
MOST_RUNS = 4_000_000  # Over all orders.


class Belt(NamedTuple):
    """The pieces that no order has taken. SKU ``s`` has ``pieces[starts[s]:ends[s]]``, in order."""

    demand: Demand
    is_open: Flags  # By order: it has begun, so its spread counts from the first piece on.
    starts: Ints
    ends: Ints
    pieces: Ints
    owners: Ints

    @classmethod
    def of(cls, demand: Demand, sequence: Ints, is_open: Flags | None = None) -> "Belt":
        """A piece of the SKU `NONE` is taken already."""
        is_open = np.zeros(len(demand.order_lines) - 1, bool) if is_open is None else is_open
        starts = starts_of(demand.by_sku())
        pieces, owners = np.full((2, len(sequence)), NONE)
        belt = cls(demand, is_open, starts, starts.copy(), pieces, owners)
        _load(belt, sequence)
        return belt

    def tightest_spreads(self) -> Ints:
        """By order, if it had the pieces to itself."""
        spreads = np.ones(len(self.is_open), np.int64)
        _measure(self, spreads)
        return spreads

    def least_spreads(self) -> Ints:
        """By order: what no plan can beat, even where not every run is tried."""
        demand, orders = self.demand, len(self.is_open)
        runs = totals(demand.line_order, (self.ends - self.starts)[demand.line_sku], orders)
        return np.where(runs <= MOST_RUNS // orders, self.tightest_spreads(), demand.sizes())

    def share_out(self, turns: Ints, until_piece: int = NONE) -> Ints:
        """Each piece's order. It stops early once the given piece has one."""
        _share_out(self, ints(turns), until_piece)
        return self.owners


def densest_first(sizes: Ints, spreads: Ints | Floats) -> Ints:
    """The paper's composite rule: large orders that block a point briefly. Ties go by index."""
    return np.argsort(-(sizes.astype(float) ** 2) / spreads, kind="stable")


@entry_point
def _load(belt: Belt, sequence: Ints) -> None:
    for piece in range(len(sequence)):
        sku = sequence[piece]
        if sku != NONE:
            belt.pieces[belt.ends[sku]] = piece
            belt.ends[sku] += 1


@entry_point
def _measure(belt: Belt, spreads: Ints) -> None:
    for order in range(len(spreads)):
        first, last = _tightest(belt, order)
        spreads[order] = last - first + 1


@entry_point
def _share_out(belt: Belt, turns: Ints, until_piece: int) -> None:
    for order in turns:
        last = _tightest(belt, order)[1]
        for line in _lines(belt, order):
            if belt.demand.line_pieces[line]:
                _take(belt, order, line, last)
        if until_piece != NONE and belt.owners[until_piece] != NONE:
            return


@kernel
def _tightest(belt: Belt, order: int) -> tuple[int, int]:
    """The first and last piece of the earliest among the shortest runs that fill an order.

    With too many runs to try, each order begins at a place of its own, and goes round.
    """
    demand, last, runs, most = belt.demand, 0, 0, MOST_RUNS // len(belt.is_open)
    for line in _lines(belt, order):
        wanted = demand.line_pieces[line]
        if wanted:
            sku = demand.line_sku[line]
            last = max(last, belt.pieces[belt.starts[sku] + wanted - 1])
            runs += belt.ends[sku] - belt.starts[sku]
    best_first, best_last, earliest = 0, last, last
    if belt.is_open[order]:
        return best_first, best_last
    if runs > most:
        last = max(earliest, order * len(belt.pieces) // len(belt.is_open))
    for _ in range(most):
        first, following = _latest_start(belt, order, last)
        if last - first < best_last - best_first:
            best_first, best_last = first, last
        if following == NONE and runs <= most:
            break
        last = earliest if following == NONE else following
    return best_first, best_last


@inlined
def _latest_start(belt: Belt, order: int, last: int) -> tuple[int, int]:
    """For a run that ends at `last`. Also returns the next end that allows a later start."""
    first, following = last + 1, NONE
    for line in _lines(belt, order):
        wanted = belt.demand.line_pieces[line]
        if wanted:
            sku = belt.demand.line_sku[line]
            after = _first_after(belt, sku, last)
            if belt.pieces[after - wanted] < first:
                first = belt.pieces[after - wanted]
                following = belt.pieces[after] if after < belt.ends[sku] else NONE
    return min(first, last), following


@inlined
def _take(belt: Belt, order: int, line: int, last: int) -> None:
    """Where the run has more than the line wants: the latest, or for an open order the first."""
    sku, wanted = belt.demand.line_sku[line], belt.demand.line_pieces[line]
    after = belt.starts[sku] + wanted if belt.is_open[order] else _first_after(belt, sku, last)
    for at in range(after - wanted, after):
        belt.owners[belt.pieces[at]] = order
    for at in range(after, belt.ends[sku]):
        belt.pieces[at - wanted] = belt.pieces[at]
    belt.ends[sku] -= wanted


@inlined
def _lines(belt: Belt, order: int) -> range:
    return range(belt.demand.order_lines[order], belt.demand.order_lines[order + 1])


@inlined
def _first_after(belt: Belt, sku: int, piece: int) -> int:
    return first_above(belt.pieces, belt.starts[sku], belt.ends[sku], piece)


@inlined
def first_above(ascending: Ints, low: int, high: int, value: int) -> int:
    while low < high:
        middle = (low + high) // 2
        if ascending[middle] <= value:
            low = middle + 1
        else:
            high = middle
    return low
