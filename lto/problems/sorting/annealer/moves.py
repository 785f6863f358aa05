"""The small changes. Each returns False if it came to nothing, and must then be undone."""

from lto.annealing.compiler.kernels import inlined, kernel
from lto.annealing.journal import put
from lto.annealing.random_numbers import happens, random_below, uniform
from lto.annealing.sets import clear, include
from lto.arrays import NONE
from lto.problems.sorting.annealer.state import (
    Chain,
    lift,
    measure,
    overlap,
    seats_of,
    settle,
)
from lto.problems.sorting.pieces_to_orders import first_above

END_CHANCE = 0.8
NEAR_POINTS = 3
ANY_POINT_CHANCE = 0.3


@kernel
def trade_pieces(chain: Chain) -> bool:
    """An order trades a piece, mostly its first or last, for one of that SKU near another."""
    wave, state, random_state = chain.wave, chain.state, chain.random_state
    order, piece = _any_order(chain), NONE
    if happens(random_state, END_CHANCE):
        piece = state.order_first[order] if happens(random_state, 0.5) else state.order_last[order]
    else:
        piece = _any_piece(chain, order)
    low, high = wave.sku_pieces[wave.sequence[piece]], wave.sku_pieces[wave.sequence[piece] + 1]
    at = (
        first_above(wave.by_sku, low, high, _any_piece(chain, order))
        + random_below(random_state, 6)
        - 3
    )
    if not low <= at < high or state.piece_order[wave.by_sku[at]] == order:
        return False
    _trade(chain, piece, wave.by_sku[at])
    return True


@kernel
def move_order(chain: Chain) -> bool:
    """To another point. Half the time, the order that is most in its way goes the other way."""
    state, order = chain.state, _any_order(chain)
    origin = state.order_point[order]
    target = _other_point(chain, origin)
    if target == NONE:
        return False
    rival = _most_in_the_way(chain, order, target) if happens(chain.random_state, 0.5) else NONE
    lift(chain, order)
    settle(chain, order, target)
    if rival != NONE:
        lift(chain, rival)
        settle(chain, rival, origin)
    return True


@kernel
def exchange_runs(chain: Chain) -> bool:
    """Two points trade every order that a run of overlaps links to one. That adds no clash."""
    state, order, movers = chain.state, _any_order(chain), chain.movers
    origin = state.order_point[order]
    target = _other_point(chain, origin)
    if target == NONE:
        return False
    clear(movers)
    include(movers, order)
    at = 0
    while at < movers.size[0]:
        mover, at = movers.items[at], at + 1
        other = state.point_order[origin + target - state.order_point[mover]]
        while other != NONE:
            if overlap(chain, other, state.order_first[mover], state.order_last[mover]):
                include(movers, other)
            other = state.order_next[other]
    for at in range(movers.size[0]):
        lift(chain, movers.items[at])
    for at in range(movers.size[0]):
        settle(chain, movers.items[at], origin + target - state.order_point[movers.items[at]])
    return True


@inlined
def _trade(chain: Chain, one: int, other: int) -> None:
    journal, state = chain.journal, chain.state
    orders = state.piece_order[one], state.piece_order[other]
    seats = state.piece_seat[one], state.piece_seat[other]
    for piece, order, seat in ((other, orders[0], seats[0]), (one, orders[1], seats[1])):
        lift(chain, order)
        put(journal, state.piece_order, piece, order)
        put(journal, state.piece_seat, piece, seat)
        put(journal, state.seat_piece, seat, piece)
        measure(chain, order)
        settle(chain, order, state.order_point[order])


@inlined
def _any_order(chain: Chain) -> int:
    return random_below(chain.random_state, len(chain.state.order_point))


@inlined
def _any_piece(chain: Chain, order: int) -> int:
    seats = seats_of(chain, order)
    return int(
        chain.state.seat_piece[
            seats.start + random_below(chain.random_state, seats.stop - seats.start)
        ]
    )


@inlined
def _other_point(chain: Chain, point: int) -> int:
    """One nearby, or one in use."""
    if happens(chain.random_state, ANY_POINT_CHANCE):
        other = chain.state.order_point[_any_order(chain)]
    else:
        distance = 1 + int(uniform(chain.random_state) ** 2 * (NEAR_POINTS + point // 4))
        other = point + (distance if happens(chain.random_state, 0.5) else -distance)
    return int(other) if other != point and 0 <= other < len(chain.wave.trips) else NONE


@inlined
def _most_in_the_way(chain: Chain, order: int, point: int) -> int:
    state, most, rival = chain.state, 0, NONE
    other = state.point_order[point]
    while other != NONE:
        pieces = overlap(chain, other, state.order_first[order], state.order_last[order])
        if pieces > most:
            most, rival = pieces, other
        other = state.order_next[other]
    return rival
