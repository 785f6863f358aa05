"""Section 2.2.1: in turn, each order takes the tightest run of the pieces that are left.

A *run* is a stretch of consecutive pieces. An order's *tightest* run is the shortest one whose free
pieces can fill it, and so its shortest possible spread.
"""

from typing import NamedTuple

import numpy as np

from lto.annealing.compiler.kernels import entry_point, inlined, kernel
from lto.arrays import NONE, Flags, Floats, Ints, ints, starts_of, totals
from lto.problems.sorting.indexed import Demand, IndexedInstance

# How many runs are tried, over all orders. Trying every one would take minutes in a wave far
# beyond the paper's sizes.
MOST_RUNS = 4_000_000


class FreePieces(NamedTuple):
    """The pieces that no order has taken yet, and the orders that want them.

    Attributes
    ----------
    demand
        What the orders want.
    is_open
        By order: whether it has begun already, so that its spread counts from piece 0 on.
    pieces
        The free pieces, one SKU after another, and in the sequence of arrival within each.
    sku_starts, sku_ends
        By SKU: its free pieces are ``pieces[sku_starts[sku]:sku_ends[sku]]``.
    piece_order
        By piece: the order that has taken it, or `NONE`.
    """

    demand: Demand
    is_open: Flags
    pieces: Ints
    sku_starts: Ints
    sku_ends: Ints
    piece_order: Ints

    @classmethod
    def of(cls, demand: Demand, piece_sku: Ints, is_open: Flags | None = None) -> "FreePieces":
        """All pieces, but for those whose SKU is given as `NONE`. By default, no order is open."""
        sku_starts = starts_of(demand.pieces_by_sku())
        free = cls(
            demand=demand,
            is_open=np.zeros(demand.order_count, bool) if is_open is None else is_open,
            pieces=np.full(len(piece_sku), NONE),
            sku_starts=sku_starts,
            sku_ends=sku_starts.copy(),
            piece_order=np.full(len(piece_sku), NONE),
        )
        _list_by_sku(free, piece_sku)
        return free

    def tightest_spreads(self) -> Ints:
        """By order: the length of the tightest run that was found, if it were to choose first."""
        lengths = np.ones(self.demand.order_count, np.int64)
        _measure_tightest_runs(self, lengths)
        return lengths

    def assign(self, turns: Ints, until_piece: int = NONE) -> Ints:
        """Let the orders take their pieces, and return each piece's order.

        Parameters
        ----------
        turns
            The orders, in the sequence in which they choose.
        until_piece
            Stop as soon as this piece is taken. Those that are still free then have `NONE`.
        """
        _assign_pieces(self, ints(turns), until_piece)
        return self.piece_order


def least_spreads(indexed: IndexedInstance) -> Ints:
    """By order: a length that its spread has at least, in every plan.

    That is its tightest run if all runs were tried, and otherwise only its size.
    """
    setup = indexed.setup
    demand = setup.demand
    tightest = FreePieces.of(demand, indexed.piece_sku).tightest_spreads()

    # A run worth trying ends with a piece of a SKU that the order wants.
    line_runs = demand.pieces_by_sku()[demand.line_sku]
    order_runs = totals(demand.line_order, line_runs, setup.order_count)
    all_tried = order_runs <= MOST_RUNS // setup.order_count
    return np.where(all_tried, tightest, setup.order_sizes)


def densest_first(order_sizes: Ints, spread_lengths: Ints | Floats) -> Ints:
    """The orders by the paper's priority, size² / spread, with ties by number.

    It puts first the large orders that block a point only briefly.
    """
    priority = order_sizes.astype(float) ** 2 / spread_lengths
    return np.argsort(-priority, kind="stable")


@entry_point
def _list_by_sku(free: FreePieces, piece_sku: Ints) -> None:
    for piece in range(len(piece_sku)):
        sku = piece_sku[piece]
        if sku != NONE:
            free.pieces[free.sku_ends[sku]] = piece
            free.sku_ends[sku] += 1


@entry_point
def _measure_tightest_runs(free: FreePieces, lengths: Ints) -> None:
    for order in range(len(lengths)):
        first, last = _tightest_run(free, order)
        lengths[order] = last - first + 1


@entry_point
def _assign_pieces(free: FreePieces, turns: Ints, until_piece: int) -> None:
    for order in turns:
        _, last = _tightest_run(free, order)
        for line in _lines_of(free, order):
            if free.demand.line_pieces[line]:
                _take_pieces(free, order, line, last)
        if until_piece != NONE and free.piece_order[until_piece] != NONE:
            return


@kernel
def _tightest_run(free: FreePieces, order: int) -> tuple[int, int]:
    """The first and last piece of the earliest among the shortest runs that fill an order."""
    earliest_last, runs = _earliest_end(free, order)
    best_first = 0
    best_last = earliest_last
    if free.is_open[order]:
        return best_first, best_last

    # With too many runs to try, each order begins at a place of its own, and wraps around.
    order_count = len(free.is_open)
    most_runs = MOST_RUNS // order_count
    last = earliest_last
    if runs > most_runs:
        last = max(earliest_last, order * len(free.pieces) // order_count)

    for _ in range(most_runs):
        first, next_last = _latest_start(free, order, last)
        if last - first < best_last - best_first:
            best_first = first
            best_last = last
        if next_last == NONE and runs <= most_runs:
            break
        last = earliest_last if next_last == NONE else next_last
    return best_first, best_last


@inlined
def _earliest_end(free: FreePieces, order: int) -> tuple[int, int]:
    """The earliest piece that can complete an order, and how many free pieces could end a run."""
    last = 0
    runs = 0
    for line in _lines_of(free, order):
        wanted = free.demand.line_pieces[line]
        if wanted:
            sku = free.demand.line_sku[line]
            last = max(last, free.pieces[free.sku_starts[sku] + wanted - 1])
            runs += free.sku_ends[sku] - free.sku_starts[sku]
    return last, runs


@inlined
def _latest_start(free: FreePieces, order: int, last: int) -> tuple[int, int]:
    """The latest start of a run that fills an order and ends at the piece `last`.

    It also returns the next end that allows a later start, or `NONE` if there is none.
    """
    first = last + 1
    next_last = NONE
    for line in _lines_of(free, order):
        wanted = free.demand.line_pieces[line]
        if wanted:
            sku = free.demand.line_sku[line]
            after = _index_after(free, sku, last)
            if free.pieces[after - wanted] < first:
                first = free.pieces[after - wanted]
                next_last = free.pieces[after] if after < free.sku_ends[sku] else NONE
    return min(first, last), next_last


@inlined
def _take_pieces(free: FreePieces, order: int, line: int, last: int) -> None:
    """Fill a line with the latest pieces up to `last`, or with the first if its order is open."""
    sku = free.demand.line_sku[line]
    wanted = free.demand.line_pieces[line]
    end = free.sku_starts[sku] + wanted if free.is_open[order] else _index_after(free, sku, last)
    for index in range(end - wanted, end):
        free.piece_order[free.pieces[index]] = order

    # The SKU's later pieces close the gap.
    for index in range(end, free.sku_ends[sku]):
        free.pieces[index - wanted] = free.pieces[index]
    free.sku_ends[sku] -= wanted


@inlined
def _lines_of(free: FreePieces, order: int) -> range:
    return range(free.demand.line_starts[order], free.demand.line_starts[order + 1])


@inlined
def _index_after(free: FreePieces, sku: int, piece: int) -> int:
    """Where `free.pieces` has the first piece of a SKU that arrives after `piece`."""
    return bisect_right(free.pieces, piece, free.sku_starts[sku], free.sku_ends[sku])


@inlined
def bisect_right(ascending: Ints, value: int, low: int, high: int) -> int:
    """The first index from `low` with more than `value`, or else `high`, as in `bisect`."""
    while low < high:
        middle = (low + high) // 2
        if ascending[middle] <= value:
            low = middle + 1
        else:
            high = middle
    return low
