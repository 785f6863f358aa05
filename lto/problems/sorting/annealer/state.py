"""The arrays of one annealing chain, and the writes that keep them in step."""

from typing import NamedTuple

import numpy as np

from lto.annealing.compiler.kernels import inlined, kernel
from lto.annealing.journal import Journal, add, put, unlink
from lto.annealing.random_numbers import RandomState, new_random_state
from lto.annealing.scalars import scalar
from lto.annealing.sets import IndexSet
from lto.arrays import NONE, Floats, Ints, ints, starts_of
from lto.problems.sorting.fleet import Pickups
from lto.problems.sorting.indexed import Allocation, IndexedInstance

# The places of `State.tally`. Overlap and rent count pieces of spread, at their point's price.
TALLY_LENGTH = 4
TRAVEL, CLASHES, OVERLAP, RENT = range(TALLY_LENGTH)


class Wave(NamedTuple):
    """What every chain shares. Only the weights and the prices change, between rounds."""

    sequence: Ints
    sku_pieces: Ints
    by_sku: Ints
    order_seats: Ints  # Offsets into `State.seat_piece`.
    trips: Ints
    real_points: int
    piece_weight: Ints  # What a slot of its trip adds to the makespan.
    point_price: Ints


class State(NamedTuple):
    """Every write goes through the journal. Each of an order's pieces has a seat in it."""

    tally: Ints
    piece_order: Ints
    piece_seat: Ints
    seat_piece: Ints
    order_point: Ints
    order_first: Ints
    order_last: Ints
    order_weight: Ints
    order_next: Ints  # At the same point.
    point_order: Ints


class Chain(NamedTuple):
    wave: Wave
    state: State
    journal: Journal
    random_state: RandomState
    weights: Floats  # What each entry of the tally costs.
    makespan: Ints
    best: Ints  # The journal's memory at the lowest makespan, which is the next field.
    best_makespan: Ints
    # Scratch space.
    piece_trips: Ints
    pickups: Pickups
    movers: IndexSet


def wave_of(indexed: IndexedInstance) -> Wave:
    floor, weights = indexed.floor, np.zeros(len(indexed.sequence), np.int64)
    pieces = indexed.sequence, indexed.sku_pieces, indexed.by_sku
    seats, prices = starts_of(floor.sizes), np.zeros_like(floor.trips)
    return Wave(*pieces, seats, floor.trips, len(floor.points), weights, prices)


def empty_chain(indexed: IndexedInstance, wave: Wave, rng: np.random.Generator) -> Chain:
    pieces, orders = len(wave.sequence), len(wave.trips)
    lengths = {"tally": TALLY_LENGTH, "piece": pieces, "seat": pieces, "order": orders}
    journal, views = Journal.over(
        {name: np.zeros(lengths.get(name.partition("_")[0], orders)) for name in State._fields}
    )
    return Chain(
        wave,
        State(**views),
        journal,
        new_random_state(rng),
        weights=np.zeros(TALLY_LENGTH),
        makespan=scalar(),
        best=journal.memory.copy(),
        best_makespan=scalar(2**62),
        piece_trips=np.zeros(pieces, np.int64),
        pickups=Pickups.blank(indexed),
        movers=IndexSet.empty(orders),
    )


def allocation_of(chain: Chain) -> Allocation:
    return Allocation(chain.state.piece_order.copy(), chain.state.order_point.copy())


def lay_out(chain: Chain, allocation: Allocation) -> None:
    """All but the points' lists and the tally, which the next round begins by working out."""
    state = chain.state
    state.piece_order[:], state.order_point[:] = allocation
    state.seat_piece[:] = np.argsort(allocation.owners, kind="stable")
    state.piece_seat[:] = ints(np.argsort(state.seat_piece))


@kernel
def recount(chain: Chain) -> None:
    state = chain.state
    for at in range(TALLY_LENGTH):
        state.tally[at] = 0
    for point in range(len(state.point_order)):
        state.point_order[point] = NONE
    for order in range(len(state.order_point)):
        measure(chain, order)
        settle(chain, order, state.order_point[order])


@inlined
def seats_of(chain: Chain, order: int) -> range:
    return range(chain.wave.order_seats[order], chain.wave.order_seats[order + 1])


@inlined
def cost(chain: Chain) -> float:
    total = 0.0
    for at in range(TALLY_LENGTH):
        total += chain.weights[at] * chain.state.tally[at]
    return total


@inlined
def measure(chain: Chain, order: int) -> None:
    """For an order that is lifted."""
    state, first, last, weight = chain.state, len(chain.wave.sequence), 0, 0
    for seat in seats_of(chain, order):
        piece = state.seat_piece[seat]
        first, last = min(first, piece), max(last, piece)
        weight += chain.wave.piece_weight[piece]
    put(chain.journal, state.order_first, order, first)
    put(chain.journal, state.order_last, order, last)
    put(chain.journal, state.order_weight, order, weight)


@inlined
def lift(chain: Chain, order: int) -> None:
    state = chain.state
    unlink(chain.journal, state.point_order, state.order_point[order], state.order_next, order)
    _count(chain, order, -1)


@inlined
def settle(chain: Chain, order: int, point: int) -> None:
    journal, state = chain.journal, chain.state
    put(journal, state.order_point, order, point)
    _count(chain, order, 1)
    put(journal, state.order_next, order, state.point_order[point])
    put(journal, state.point_order, point, order)


@inlined
def overlap(chain: Chain, order: int, first: int, last: int) -> int:
    """How many pieces of a run lie within an order's spread."""
    state = chain.state
    return int(
        max(0, min(last, state.order_last[order]) - max(first, state.order_first[order]) + 1)
    )


@kernel
def _count(chain: Chain, order: int, sign: int) -> None:
    journal, state, point = chain.journal, chain.state, chain.state.order_point[order]
    first = state.order_first[order]
    last = state.order_last[order]
    price = chain.wave.point_price[point]
    other, clashes, shared = state.point_order[point], 0, 0
    while other != NONE:
        pieces = overlap(chain, other, first, last)
        other, clashes, shared = state.order_next[other], clashes + (pieces > 0), shared + pieces
    add(journal, state.tally, TRAVEL, sign * state.order_weight[order] * chain.wave.trips[point])
    add(journal, state.tally, RENT, sign * price * (last - first + 1))
    if clashes:
        add(journal, state.tally, CLASHES, sign * clashes)
        add(journal, state.tally, OVERLAP, sign * price * shared)
