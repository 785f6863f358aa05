"""The writes that keep a state's lists, spreads and totals in step with its allocation.

To change an order, a move calls `leave_point`, makes the change, and calls `enter_point`.
"""

from lto.annealing.compiler.kernels import inlined, kernel
from lto.annealing.journal import add, put, unlink
from lto.arrays import NONE
from lto.problems.sorting.annealer.state import CLASHES, COST_TERMS, OVERLAP, SPREAD, TRAVEL, Chain


@kernel
def rebuild(chain: Chain) -> None:
    """Work out the spreads, the points' lists and the totals afresh. It can't be undone."""
    state = chain.state
    for term in range(COST_TERMS):
        state.totals[term] = 0
    for point in range(len(state.point_head)):
        state.point_head[point] = NONE

    for order in range(len(state.order_point)):
        measure_order(chain, order)
        enter_point(chain, order, state.order_point[order])


@inlined
def positions_of(chain: Chain, order: int) -> range:
    """The indices of an order's pieces in `State.order_pieces`."""
    return range(chain.constants.order_starts[order], chain.constants.order_starts[order + 1])


@inlined
def measure_order(chain: Chain, order: int) -> None:
    """Set an order's spread and weight from its pieces. It must have left its point."""
    state = chain.state
    first = len(chain.constants.piece_sku)
    last = 0
    weight = 0
    for position in positions_of(chain, order):
        piece = state.order_pieces[position]
        first = min(first, piece)
        last = max(last, piece)
        weight += chain.weights.by_piece[piece]

    put(chain.journal, state.order_first, order, first)
    put(chain.journal, state.order_last, order, last)
    put(chain.journal, state.order_weight, order, weight)


@inlined
def leave_point(chain: Chain, order: int) -> None:
    """Take an order out of its point's list and of the totals. Its `order_point` stays."""
    state = chain.state
    unlink(chain.journal, state.point_head, state.order_point[order], state.order_next, order)
    _add_to_totals(chain, order, -1)


@inlined
def enter_point(chain: Chain, order: int, point: int) -> None:
    """Put an order that has left its point at `point`, and add it to the totals."""
    journal = chain.journal
    state = chain.state
    put(journal, state.order_point, order, point)
    _add_to_totals(chain, order, 1)
    put(journal, state.order_next, order, state.point_head[point])
    put(journal, state.point_head, point, order)


@inlined
def overlap(chain: Chain, order: int, first: int, last: int) -> int:
    """How many of the pieces from `first` to `last` lie within an order's spread."""
    shared_last = min(last, chain.state.order_last[order])
    shared_first = max(first, chain.state.order_first[order])
    return int(max(0, shared_last - shared_first + 1))


@kernel
def _add_to_totals(chain: Chain, order: int, sign: int) -> None:
    """Add an order's part of each term, times `sign`. It must not be in its point's list."""
    journal = chain.journal
    state = chain.state
    point = state.order_point[order]
    first = state.order_first[order]
    last = state.order_last[order]
    point_weight = chain.weights.by_point[point]

    clashes = 0
    overlapping_pieces = 0
    other = state.point_head[point]
    while other != NONE:
        pieces = overlap(chain, other, first, last)
        clashes += pieces > 0
        overlapping_pieces += pieces
        other = state.order_next[other]

    trip = chain.constants.point_trips[point]
    add(journal, state.totals, TRAVEL, sign * state.order_weight[order] * trip)
    add(journal, state.totals, SPREAD, sign * point_weight * (last - first + 1))
    if clashes:
        add(journal, state.totals, CLASHES, sign * clashes)
        add(journal, state.totals, OVERLAP, sign * point_weight * overlapping_pieces)
