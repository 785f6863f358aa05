"""What the model knows of a neighbourhood: an order as its anchor, and others around it."""

from typing import TYPE_CHECKING

import numpy as np

from lto.arrays import Floats, Ints
from lto.lsns.space import Feature, feature
from lto.problems.sorting.indexed import IndexedInstance

if TYPE_CHECKING:
    from lto.problems.sorting.lsns.solution import Standing

_OF_ORDERS = ("size", "detour", "density", "slack")
FEATURES = (
    *(f"anchor_{name}" for name in _OF_ORDERS),
    *_OF_ORDERS,
    *("anchor_overlap", "anchor_distance", "clears_way", "tightens_anchor"),
    *("shared_pieces", "tightening", "exchange", "neighbours"),
)


def of_anchors(indexed: IndexedInstance, tightest: Ints, now: "Standing") -> list[Feature]:
    orders = np.arange(len(tightest))
    values = _of_orders(indexed, tightest, now)
    return [feature(f"anchor_{name}", own, orders) for name, own in values.items()]


def of_elements(
    indexed: IndexedInstance, tightest: Ints, now: "Standing", anchor: int, orders: Ints
) -> list[Feature]:
    """The anchor is among the orders."""
    sizes, points = indexed.floor.sizes[orders], now.allocation.points[orders]
    first, last, trips = now.first[orders], now.last[orders], now.trips[orders]
    overlap = np.minimum(last[:, None], last) - np.maximum(first[:, None], first) + 1
    covered = np.maximum(0, overlap) / now.spreads[orders][:, None]
    nearer_by = np.maximum(0, trips[:, None] - trips)
    tightening, own = _tightening(indexed, now, orders), int(np.searchsorted(orders, anchor))
    singles = {name: values[orders] for name, values in _of_orders(indexed, tightest, now).items()}
    in_the_way = np.bincount(points, covered[own] > 0)[points]
    singles |= {
        "anchor_overlap": covered[own],
        "anchor_distance": abs(trips - trips[own]),
        "clears_way": (covered[own] > 0) * nearer_by[own] / np.maximum(1, in_the_way) ** 2,
        "tightens_anchor": tightening[own],
    }
    wants = _wants(indexed, orders)
    exchange = np.maximum(0, sizes[:, None] - sizes) * nearer_by * covered
    pairs = {
        "shared_pieces": np.minimum(wants[:, None], wants).sum(axis=2),
        "tightening": tightening + tightening.T,
        "exchange": exchange + exchange.T,
        "neighbours": (points[:, None] == points) / (1 + abs(overlap) / now.spreads.mean()),
    }
    others, (one, other) = np.flatnonzero(orders != anchor), np.triu_indices(len(orders), 1)
    return [
        *(feature(name, values[others], others) for name, values in singles.items()),
        *(feature(name, values[one, other], one, other) for name, values in pairs.items()),
    ]


def _of_orders(indexed: IndexedInstance, tightest: Ints, now: "Standing") -> dict[str, Floats]:
    floor = indexed.floor
    detour = floor.sizes * (now.trips - floor.trips[0])
    values = floor.sizes, detour, floor.sizes / now.spreads, 1 - tightest / now.spreads
    return {name: np.asarray(own, float) for name, own in zip(_OF_ORDERS, values, strict=True)}


def _wants(indexed: IndexedInstance, orders: Ints) -> Ints:
    """Pieces, by order and by the SKUs that any of these want."""
    demand = indexed.floor.demand
    lines = np.flatnonzero(np.isin(demand.line_order, orders))
    skus, column = np.unique(demand.line_sku[lines], return_inverse=True)
    wants = np.zeros((len(orders), len(skus)), np.int64)
    wants[np.searchsorted(orders, demand.line_order[lines]), column] = demand.line_pieces[lines]
    return wants


def _tightening(indexed: IndexedInstance, now: "Standing", orders: Ints) -> Floats:
    """By two orders: the second's pieces, inside the first's spread, of the SKUs at its ends."""
    pieces = np.flatnonzero(np.isin(now.allocation.owners, orders))
    first, last, skus = now.first[orders, None], now.last[orders, None], indexed.sequence
    at_an_end = (skus[pieces] == skus[first]) | (skus[pieces] == skus[last])
    holds = now.allocation.owners[pieces, None] == orders
    counts = (at_an_end & (first < pieces) & (pieces < last)).astype(float) @ holds
    return np.asarray(np.minimum(counts, 2) * (1 - np.eye(len(orders))))
