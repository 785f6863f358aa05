"""What the model knows of a neighbourhood: its anchor, each companion, and each pair of orders."""

from typing import TYPE_CHECKING

import numpy as np

from lto.arrays import Floats, Ints
from lto.lsns.space import Feature, feature
from lto.problems.sorting.indexed import IndexedInstance

# Reading the names of the features must not import numba, which the solution needs.
if TYPE_CHECKING:
    from lto.problems.sorting.lsns.solution import Solution

FEATURES = (
    # Of the anchor. They mean the same as the next four.
    "anchor_size",
    "anchor_detour",
    "anchor_density",
    "anchor_slack",
    # Of a companion.
    "size",  # Its pieces.
    "detour",  # Their travel, less what it would be at the nearest point.
    "density",  # Its pieces, over the length of its spread.
    "slack",  # The share of its spread that its tightest run would save.
    # Of a companion, as seen from the anchor.
    "anchor_overlap",  # The share of the anchor's spread that it covers.
    "anchor_distance",  # The difference between their round trips.
    "clears_way",  # What a trip of the anchor's would save at its point, if it is in the way.
    "tightens_anchor",  # Its pieces that could shorten the anchor's spread.
    # Of two orders.
    "shared_pieces",  # The pieces that both want.
    "tightening",  # The pieces of each that could shorten the other's spread.
    "exchange",  # The travel that trading points would save, as far as they overlap.
    "neighbours",  # How closely they follow each other at one point.
)

# A spread has two ends, so more pieces to trade for them than this count for no more.
_MOST_TIGHTENING = 2

# By the name of a feature: its values.
_Values = dict[str, Floats | Ints]


def anchor_features(
    indexed: IndexedInstance, least_spreads: Ints, solution: "Solution"
) -> list[Feature]:
    """Describe every order as an anchor. `least_spreads` has each one's shortest spread."""
    orders = np.arange(indexed.setup.order_count)
    by_order = _of_single_orders(indexed, least_spreads, solution)
    return [feature(f"anchor_{name}", values, orders) for name, values in by_order.items()]


def element_features(
    indexed: IndexedInstance, least_spreads: Ints, solution: "Solution", anchor: int, orders: Ints
) -> list[Feature]:
    """Describe the `orders` that could join an anchor. They ascend, and include the anchor."""
    shortlist = _Shortlist(indexed, solution, orders)
    anchor_position = int(np.searchsorted(orders, anchor))
    companions = np.flatnonzero(orders != anchor)
    one, other = np.triu_indices(len(orders), 1)

    features = []
    for name, values in _of_single_orders(indexed, least_spreads, solution).items():
        features.append(feature(name, values[orders[companions]], companions))
    for name, values in shortlist.seen_from(anchor_position).items():
        features.append(feature(name, values[companions], companions))
    for name, values in shortlist.of_pairs().items():
        features.append(feature(name, values[one, other], one, other))
    return features


def _of_single_orders(
    indexed: IndexedInstance, least_spreads: Ints, solution: "Solution"
) -> _Values:
    """The features that an order has by itself, for every order of the wave."""
    sizes = indexed.setup.order_sizes
    shortest_trip = indexed.setup.point_trips[0]
    lengths = solution.spreads.lengths
    return {
        "size": sizes,
        "detour": sizes * (solution.order_trips - shortest_trip),
        "density": sizes / lengths,
        "slack": 1 - least_spreads / lengths,
    }


class _Shortlist:
    """How some orders stand to each other. Its arrays go by position among those orders."""

    def __init__(self, indexed: IndexedInstance, solution: "Solution", orders: Ints) -> None:
        self._sizes = indexed.setup.order_sizes[orders]
        self._points = solution.allocation.order_point[orders]
        self._trips = solution.order_trips[orders]
        self._wanted = _pieces_wanted(indexed, orders)
        self._tightening = _tightening_pieces(indexed, solution, orders)

        first = solution.spreads.first[orders]
        last = solution.spreads.last[orders]
        lengths = solution.spreads.lengths
        self._mean_length = lengths.mean()

        # By two orders: the pieces that lie in both spreads, or else the gap between them, negated.
        self._overlap = np.minimum(last[:, None], last) - np.maximum(first[:, None], first) + 1
        # By two orders: the share of the first one's spread that the second covers.
        self._covered = np.maximum(0, self._overlap) / lengths[orders, None]
        # By two orders: the slots that a trip of the first would save at the second one's point.
        self._nearer_by = np.maximum(0, self._trips[:, None] - self._trips)

    def seen_from(self, anchor: int) -> _Values:
        """By order: the features that relate it to the one at the position `anchor`."""
        is_in_the_way = self._covered[anchor] > 0
        # One order does less to clear a point, the more are in the anchor's way there.
        in_the_way_there = np.bincount(self._points, is_in_the_way)[self._points]
        saving = is_in_the_way * self._nearer_by[anchor]
        return {
            "anchor_overlap": self._covered[anchor],
            "anchor_distance": abs(self._trips - self._trips[anchor]),
            "clears_way": saving / np.maximum(1, in_the_way_there) ** 2,
            "tightens_anchor": self._tightening[anchor],
        }

    def of_pairs(self) -> _Values:
        """By two orders: the features that they have together, as symmetric matrices."""
        larger_by = np.maximum(0, self._sizes[:, None] - self._sizes)
        exchange = larger_by * self._nearer_by * self._covered
        share_point = self._points[:, None] == self._points
        return {
            "shared_pieces": np.minimum(self._wanted[:, None], self._wanted).sum(axis=2),
            "tightening": self._tightening + self._tightening.T,
            "exchange": exchange + exchange.T,
            "neighbours": share_point / (1 + abs(self._overlap) / self._mean_length),
        }


def _pieces_wanted(indexed: IndexedInstance, orders: Ints) -> Ints:
    """By order, and by each SKU that any of these orders wants: the pieces that it wants."""
    demand = indexed.setup.demand
    lines = np.flatnonzero(np.isin(demand.line_order, orders))
    rows = np.searchsorted(orders, demand.line_order[lines])
    skus, columns = np.unique(demand.line_sku[lines], return_inverse=True)

    wanted = np.zeros((len(orders), len(skus)), np.int64)
    wanted[rows, columns] = demand.line_pieces[lines]
    return wanted


def _tightening_pieces(indexed: IndexedInstance, solution: "Solution", orders: Ints) -> Floats:
    """By two orders: how many pieces of the second could shorten the first one's spread.

    Such a piece lies inside that spread, and has the same SKU as one of its two ends.
    """
    piece_order = solution.allocation.piece_order
    pieces = np.flatnonzero(np.isin(piece_order, orders))
    skus = indexed.piece_sku[pieces]
    first = solution.spreads.first[orders, None]
    last = solution.spreads.last[orders, None]

    # By order and piece.
    matches_an_end = (skus == indexed.piece_sku[first]) | (skus == indexed.piece_sku[last])
    is_inside = (first < pieces) & (pieces < last)
    # By piece and order.
    belongs_to = piece_order[pieces, None] == orders

    counts: Floats = (matches_an_end & is_inside).astype(float) @ belongs_to
    np.fill_diagonal(counts, 0)
    return np.minimum(counts, _MOST_TIGHTENING)
