"""Label setting, for the routes of robots and of pickers alike.

A label grows by one item at a time: an order for a robot, or a rack for a picker. Of labels with
the same items, racks and last rack, the cheapest dominates. Only the best of each length go on.
"""

from typing import Any, NamedTuple, cast

import numpy as np

from lto.arrays import Flags, Floats, Ints, ints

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

    @classmethod
    def empty(cls, options: Options, racks: int) -> "_Labels":
        return cls(
            cost=np.zeros(1),
            at=np.array([racks]),
            has_item=np.zeros((1, options.item.max() + 1), bool),
            has_rack=np.zeros((1, racks), bool),
            taken=np.zeros_like(options.stock[None]),
            load=np.zeros_like(options.capacity[None]),
            path=np.zeros((1, 0), np.int64),
        )

    def only(self, rows: Ints) -> "_Labels":
        return _Labels(*(cast(Any, column)[rows] for column in self))

    def undominated(self) -> Ints:
        """The first row of each kind."""
        kinds, first = np.column_stack((self.has_item, self.has_rack, self.at)), dict[bytes, int]()
        return ints([k for k, kind in enumerate(kinds) if first.setdefault(kind.tobytes(), k) == k])


def cheapest(options: Options, prices: Prices, count: int) -> list[tuple[float, Ints]]:
    """Some routes' costs, each with its options in turn."""
    racks, ways = len(prices.rack), np.vstack((prices.between, prices.first))
    labels, found = _Labels.empty(options, racks), list[tuple[float, Ints]]()
    while True:
        cost, at = _extended(labels, options, prices, ways)
        totals = (cost + prices.last[np.minimum(at, racks - 1)]).ravel()
        best = np.argsort(totals, kind="stable")[: 4 * WIDTH]
        if not len(best := best[np.isfinite(totals[best])]):
            return sorted(found, key=lambda it: it[0])[:count]
        parent, option = np.divmod(best, len(options.item))
        labels = _grown(labels, options, parent, option, cost, at)
        labels = labels.only(kept := labels.undominated()[:WIDTH])
        found += zip(totals[best[kept[:count]]].tolist(), labels.path[:count], strict=True)


def _extended(
    labels: _Labels, options: Options, prices: Prices, ways: Floats
) -> tuple[Floats, Ints]:
    """The cost and the last rack of each label with each option."""
    fits = (labels.load[:, None] + options.loads <= options.capacity).all(axis=2)
    fits &= ~labels.has_item[:, options.item]
    cost, at = labels.cost[:, None] + prices.option, labels.at[:, None]
    for step in range(options.bins.shape[1]):
        racks, bins, units = options.racks[:, step], options.bins[:, step], options.units[:, step]
        is_first_visit = (options.racks[:, :step] != racks[:, None]).all(axis=1)
        is_new = ~labels.has_rack[:, racks] & is_first_visit
        cost = cost + is_new * (ways[at, racks] + prices.rack[racks])
        cost = cost + prices.bin * ((labels.taken[:, bins] == 0) & (units > 0))
        fits &= labels.taken[:, bins] + units <= options.stock[bins]
        at = np.where(is_new, racks, at)
    return np.where(fits, cost, np.inf), at


def _grown(
    labels: _Labels, options: Options, parent: Ints, option: Ints, cost: Floats, at: Ints
) -> _Labels:
    grown, each = labels.only(parent), np.arange(len(parent))[:, None]
    grown.has_item[each, options.item[option, None]] = True
    grown.has_rack[each, options.racks[option]] = True
    np.add.at(grown.taken, (each, options.bins[option]), options.units[option])
    load, path = grown.load + options.loads[option], np.column_stack((grown.path, option))
    return grown._replace(cost=cost[parent, option], at=at[parent, option], load=load, path=path)
