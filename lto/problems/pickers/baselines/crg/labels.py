"""Label setting, which finds cheap routes for robots and pickers alike: section 5.7.

A *label* is the beginning of a route, and grows by one option at a time. Of labels with the same
items, racks and last rack, the cheapest *dominates*, and the others are dropped. Only the best of
each length go on, so this is a heuristic.
"""

from typing import NamedTuple

import numpy as np

from lto.arrays import Flags, Floats, Ints, ints
from lto.problems.pickers.baselines.crg.options import Options

# So many labels of each length go on. They are the undominated ones among so many candidates.
_LABELS_KEPT = 60
_CANDIDATES = 4 * _LABELS_KEPT


class Prices(NamedTuple):
    """What each part of a route costs.

    Attributes
    ----------
    from_start, between, to_packing
        Of travel: to each rack as the first, between two racks, and from each rack as the last.
    rack
        By rack: of going there at all.
    pick
        Of each bin that is used.
    option
        By option. It is infinite for one that is ruled out.
    """

    from_start: Floats
    between: Floats
    to_packing: Floats
    rack: Floats
    pick: float
    option: Floats


class Path(NamedTuple):
    """A route as the `options` that it takes in turn, with its whole `cost`."""

    cost: float
    options: Ints


class _Labels(NamedTuple):
    """Labels of one length. Each array has a row for each.

    Attributes
    ----------
    cost
        So far, without the way to packing.
    last_rack
        At the start, this is one past the last of the racks.
    has_item, has_rack
        By item, and by rack: whether the label has it.
    units
        By bin: what the label has taken.
    load
        By measure.
    options
        Those that it took, in turn.
    """

    cost: Floats
    last_rack: Ints
    has_item: Flags
    has_rack: Flags
    units: Ints
    load: Ints
    options: Ints

    @classmethod
    def at_start(cls, options: Options, rack_count: int) -> "_Labels":
        """The one label that has nothing yet."""
        return cls(
            cost=np.zeros(1),
            last_rack=np.array([rack_count]),
            has_item=np.zeros((1, options.item.max() + 1), bool),
            has_rack=np.zeros((1, rack_count), bool),
            units=np.zeros((1, len(options.stock)), np.int64),
            load=np.zeros((1, len(options.capacity)), np.int64),
            options=np.zeros((1, 0), np.int64),
        )

    def select(self, rows: Ints) -> "_Labels":
        """Copies of the labels in these rows."""
        return _Labels(
            cost=self.cost[rows],
            last_rack=self.last_rack[rows],
            has_item=self.has_item[rows],
            has_rack=self.has_rack[rows],
            units=self.units[rows],
            load=self.load[rows],
            options=self.options[rows],
        )

    def undominated(self) -> Ints:
        """The first row with each set of items, racks and last rack. Cheaper rows come first."""
        states = np.column_stack((self.has_item, self.has_rack, self.last_rack))
        first_rows: dict[bytes, int] = {}
        for row, state in enumerate(states):
            first_rows.setdefault(state.tobytes(), row)
        return ints(list(first_rows.values()))


class _Extensions(NamedTuple):
    """By label and option: the `cost`, infinite if it doesn't fit, and `last_rack` of the two."""

    cost: Floats
    last_rack: Ints


def cheapest_paths(options: Options, prices: Prices, count: int) -> list[Path]:
    """The `count` cheapest routes that label setting finds, with the cheapest first."""
    rack_count = len(prices.rack)
    travel_prices = np.vstack((prices.between, prices.from_start))
    labels = _Labels.at_start(options, rack_count)

    paths: list[Path] = []
    while True:
        extensions = _extensions(labels, options, prices, travel_prices)
        to_packing = prices.to_packing[np.minimum(extensions.last_rack, rack_count - 1)]
        whole_costs = (extensions.cost + to_packing).ravel()

        candidates = np.argsort(whole_costs, kind="stable")[:_CANDIDATES]
        candidates = candidates[np.isfinite(whole_costs[candidates])]
        if not len(candidates):
            return sorted(paths, key=lambda path: path.cost)[:count]

        labels = _extended_labels(labels, options, extensions, candidates)
        kept = labels.undominated()[:_LABELS_KEPT]
        labels = labels.select(kept)
        costs = whole_costs[candidates[kept]].tolist()
        for cost, options_taken in zip(costs[:count], labels.options[:count], strict=True):
            paths.append(Path(cost=cost, options=options_taken))


def _extensions(
    labels: _Labels, options: Options, prices: Prices, travel_prices: Floats
) -> _Extensions:
    """Try every option on every label. `travel_prices` is by last rack and next rack."""
    fits = (labels.load[:, None] + options.loads <= options.capacity).all(axis=2)
    fits &= ~labels.has_item[:, options.item]
    cost = labels.cost[:, None] + prices.option
    last_rack = labels.last_rack[:, None]

    _, picks_per_option = options.bins.shape
    for step in range(picks_per_option):
        racks = options.racks[:, step]
        bins = options.bins[:, step]
        units = options.units[:, step]

        # A pick at a rack that the route has already is made during that earlier stop.
        is_new_to_option = (options.racks[:, :step] != racks[:, None]).all(axis=1)
        is_new_rack = ~labels.has_rack[:, racks] & is_new_to_option
        is_new_bin = (labels.units[:, bins] == 0) & (units > 0)

        cost = cost + is_new_rack * (travel_prices[last_rack, racks] + prices.rack[racks])
        cost = cost + prices.pick * is_new_bin
        fits &= labels.units[:, bins] + units <= options.stock[bins]
        last_rack = np.where(is_new_rack, racks, last_rack)

    return _Extensions(cost=np.where(fits, cost, np.inf), last_rack=last_rack)


def _extended_labels(
    labels: _Labels, options: Options, extensions: _Extensions, chosen: Ints
) -> _Labels:
    """The labels of the `chosen` extensions, which are numbered label by label."""
    parent, option = np.divmod(chosen, len(options.item))
    copies = labels.select(parent)

    rows = np.arange(len(chosen))[:, None]
    copies.has_item[rows, options.item[option, None]] = True
    copies.has_rack[rows, options.racks[option]] = True
    np.add.at(copies.units, (rows, options.bins[option]), options.units[option])
    return copies._replace(
        cost=extensions.cost[parent, option],
        last_rack=extensions.last_rack[parent, option],
        load=copies.load + options.loads[option],
        options=np.column_stack((copies.options, option)),
    )
