"""The decomposition of section 2.2: first the pieces go to orders, and then the orders to points.

Each of the two stages follows a priority rule. Other pairs of rules give the methods of sections
4.3 and 5.1, and of appendix C.
"""

from collections.abc import Callable
from enum import Enum, auto
from typing import NamedTuple

import numpy as np

from lto.annealing.compiler.kernels import compile_ahead
from lto.arrays import Ints, ints
from lto.problems.sorting.assignments.orders_to_points import left_edge_points, nearest_free_points
from lto.problems.sorting.assignments.pieces_to_orders import FreePieces, densest_first
from lto.problems.sorting.assignments.pieces_to_robots import makespan_of
from lto.problems.sorting.baselines.rule import orders_by_rule
from lto.problems.sorting.indexed import Allocation, IndexedInstance, Setup, Spreads
from lto.runtime.job import Job


class PieceStage(Enum):
    """How the pieces go to orders."""

    # The orders take their tightest runs, in this sequence.
    DENSEST_FIRST = auto()
    LARGEST_FIRST = auto()
    SMALLEST_FIRST = auto()
    LARGEST_AND_SMALLEST_IN_TURN = auto()
    SHUFFLED = auto()

    # Each piece picks an order as it arrives.
    RULE = auto()
    RANDOM_RULE = auto()


class PointStage(Enum):
    """How the orders go to points."""

    # The orders take the nearest free point, in this sequence.
    DENSEST_FIRST = auto()
    EARLIEST_FIRST = auto()

    # They are packed into as few points as possible.
    LEFT_EDGE = auto()


class Variant(NamedTuple):
    """A method, as the rules by which it assigns `pieces` and `points`."""

    pieces: PieceStage
    points: PointStage


# By the name of the method.
VARIANTS = {
    "dec": Variant(PieceStage.DENSEST_FIRST, PointStage.DENSEST_FIRST),
    "rule": Variant(PieceStage.RULE, PointStage.EARLIEST_FIRST),
    "rnd": Variant(PieceStage.RANDOM_RULE, PointStage.EARLIEST_FIRST),
    "heu-rnd": Variant(PieceStage.DENSEST_FIRST, PointStage.EARLIEST_FIRST),
    "rnd-heu": Variant(PieceStage.RANDOM_RULE, PointStage.DENSEST_FIRST),
    "dec-lof": Variant(PieceStage.LARGEST_FIRST, PointStage.DENSEST_FIRST),
    "dec-sof": Variant(PieceStage.SMALLEST_FIRST, PointStage.DENSEST_FIRST),
    "dec-ron": Variant(PieceStage.SHUFFLED, PointStage.DENSEST_FIRST),
    "dec-bof": Variant(PieceStage.LARGEST_AND_SMALLEST_IN_TURN, PointStage.DENSEST_FIRST),
    "dec-le": Variant(PieceStage.DENSEST_FIRST, PointStage.LEFT_EDGE),
    "dec-lof-le": Variant(PieceStage.LARGEST_FIRST, PointStage.LEFT_EDGE),
}


def solve_by_priorities(indexed: IndexedInstance, job: Job) -> Allocation:
    """The planner of every method in `VARIANTS`."""
    return decompose(indexed, job.method, job.rng)


def decompose(indexed: IndexedInstance, method: str, rng: np.random.Generator) -> Allocation:
    """Allocate a wave by one of the methods in `VARIANTS`. Only the random ones use `rng`."""
    variant = VARIANTS[method]
    piece_order = _assign_pieces(indexed, variant.pieces, rng)
    return assign_points(indexed, piece_order, variant.points)


def assign_points(indexed: IndexedInstance, piece_order: Ints, stage: PointStage) -> Allocation:
    """The second stage: given each piece's order, add each order's point."""
    sizes = indexed.setup.order_sizes
    spreads = Spreads.of(piece_order, indexed.setup.order_count)
    match stage:
        case PointStage.DENSEST_FIRST:
            order_point = nearest_free_points(densest_first(sizes, spreads.lengths), spreads)
        case PointStage.EARLIEST_FIRST:
            order_point = nearest_free_points(np.argsort(spreads.first), spreads)
        case PointStage.LEFT_EDGE:
            order_point = left_edge_points(spreads, sizes)
    return Allocation(piece_order=piece_order, order_point=order_point)


def _assign_pieces(indexed: IndexedInstance, stage: PieceStage, rng: np.random.Generator) -> Ints:
    """The first stage, which returns each piece's order."""
    if stage is PieceStage.RULE:
        return orders_by_rule(indexed)
    if stage is PieceStage.RANDOM_RULE:
        return orders_by_rule(indexed, rng)

    sizes = indexed.setup.order_sizes
    free = FreePieces.of(indexed.setup.demand, indexed.piece_sku)
    match stage:
        case PieceStage.DENSEST_FIRST:
            turns = densest_first(sizes, free.tightest_spreads())
        case PieceStage.LARGEST_FIRST:
            turns = np.argsort(-sizes, kind="stable")
        case PieceStage.SMALLEST_FIRST:
            turns = np.argsort(sizes, kind="stable")
        case PieceStage.LARGEST_AND_SMALLEST_IN_TURN:
            turns = _from_both_ends(np.argsort(-sizes, kind="stable"))
        case PieceStage.SHUFFLED:
            turns = rng.permutation(len(sizes))
    return free.assign(turns)


def _from_both_ends(orders: Ints) -> Ints:
    """The first, the last, the second, the second to last, and so on."""
    pairs = np.column_stack((orders, orders[::-1]))
    return pairs.ravel()[: len(orders)]


def compile_kernels(say: Callable[[str], None] = lambda message: None) -> None:
    """Compile or load the kernels of all three assignments, so that no clock need count that.

    `say` is given a notice if they must be compiled.
    """

    def sort_one_piece() -> None:
        setup = Setup.of(orders={"order": {"sku": 1}}, points={"point": 1}, robots=1)
        indexed = IndexedInstance(setup=setup, piece_sku=ints([0]))
        makespan_of(indexed, decompose(indexed, "dec", np.random.default_rng(0)))

    compile_ahead(sort_one_piece, say)
