"""Label setting, for the routes of robots and of pickers alike.

A label grows by one item at a time: an order for a robot, or a rack for a picker. Of labels with
the same items, racks and last rack, the cheapest dominates. Only the best of each length go on.
"""

from typing import NamedTuple

import numpy as np

from lto.arrays import Flags, Floats, Ints

WIDTH = 60


class Options(NamedTuple):
    """The ways to get each item. Each is a row of takes, padded by repeating one with no units."""

    item: Ints
    racks: Ints
    bins: Ints
    units: Ints
    loads: Ints  # By option.
    capacity: Ints
    stock: Ints  # By bin.


class Prices(NamedTuple):
    first: Floats  # By rack. With `between` and `last`, the price of travel.
    between: Floats
    last: Floats
    rack: Floats
    bin: float  # For each that is used.
    option: Floats  # Infinite for one that is ruled out.


class _Labels(NamedTuple):
    cost: Floats
    at: Ints  # The last rack, or one past them all at the start.
    has_item: Flags
    has_rack: Flags
    taken: Ints
    load: Ints
    path: Ints  # The options.


def cheapest(options: Options, prices: Prices, count: int) -> list[tuple[float, Ints]]:
    """Some routes' costs, each with its options in turn."""
    racks, found = len(prices.rack), list[tuple[float, Ints]]()
    ways, marks = np.vstack((prices.between, prices.first)), np.random.default_rng(0)
    item_marks, rack_marks = (
        marks.integers(2**40, size=n) for n in (options.item.max() + 1, racks)
    )
    nothing = (
        np.zeros((1, len(it)), kind)
        for it, kind in (
            (item_marks, bool),
            (rack_marks, bool),
            (options.stock, int),
            (options.capacity, int),
            ((), int),
        )
    )
    labels = _Labels(np.zeros(1), np.array([racks]), *nothing)
    while True:
        cost, at = _extended(labels, options, prices, ways)
        total = cost + prices.last[np.minimum(at, racks - 1)]
        best = np.argsort(total, axis=None, kind="stable")[: 4 * WIDTH]
        if not len(best := best[np.isfinite(total.ravel()[best])]):
            break
        labels = _grown(labels, options, *np.unravel_index(best, total.shape), cost, at)
        mark = labels.has_item @ item_marks + labels.has_rack @ rack_marks + labels.at
        kept = np.sort(np.unique(mark, return_index=True)[1])[:WIDTH]
        labels, totals = _Labels(*(it[kept] for it in labels)), total.ravel()[best[kept]]
        found += zip(totals[:count].tolist(), labels.path[:count], strict=True)
    return sorted(found, key=lambda it: it[0])[:count]


def _extended(
    labels: _Labels, options: Options, prices: Prices, ways: Floats
) -> tuple[Floats, Ints]:
    """The cost and the last rack of each label with each option."""
    fits = (labels.load[:, None] + options.loads <= options.capacity).all(axis=2)
    fits &= ~labels.has_item[:, options.item]
    cost, at = labels.cost[:, None] + prices.option, labels.at[:, None]
    for step, (racks, bins, units) in enumerate(
        zip(options.racks.T, options.bins.T, options.units.T, strict=True)
    ):
        is_new = ~labels.has_rack[:, racks] & (options.racks[:, :step] != racks[:, None]).all(
            axis=1
        )
        cost = cost + is_new * (ways[at, racks] + prices.rack[racks])
        cost = cost + prices.bin * ((labels.taken[:, bins] == 0) & (units > 0))
        fits &= labels.taken[:, bins] + units <= options.stock[bins]
        at = np.where(is_new, racks, at)
    return np.where(fits, cost, np.inf), at


def _grown(
    labels: _Labels, options: Options, parent: Ints, option: Ints, cost: Floats, at: Ints
) -> _Labels:
    grown, each = _Labels(*(it[parent] for it in labels)), np.arange(len(parent))[:, None]
    grown.has_item[each, options.item[option, None]] = True
    grown.has_rack[each, options.racks[option]] = True
    np.add.at(grown.taken, (each, options.bins[option]), options.units[option])
    load, path = grown.load + options.loads[option], np.column_stack((grown.path, option))
    return grown._replace(cost=cost[parent, option], at=at[parent, option], load=load, path=path)
