"""The pieces from which label setting builds a route.

A route grows by one *item* at a time: an order for a robot, or a rack for a picker. An *option* is
one way to get an item, as a list of picks.
"""

from collections.abc import Iterator
from itertools import chain, islice, product
from typing import NamedTuple

import numpy as np

from lto.arrays import Ints, ints
from lto.problems.pickers.baselines.crg.routes import BinPick
from lto.problems.pickers.indexed import IndexedInstance

OPTIONS_PER_ORDER = 8

# A picker's route has at most so many equal shares of the racks, and a few more.
_MOST_SHARES_OF_RACKS = 3
_SPARE_RACKS = 2


class Options(NamedTuple):
    """The ways to get each item, and the limits on combining them in a route.

    Attributes
    ----------
    item
        By option: the item that it gets.
    racks, bins, units
        By option and pick. A short option is filled up with picks of no units from its first bin.
    loads
        By option and measure: what it takes of the `capacity`.
    capacity
        By measure: the most that a route takes.
    stock
        By bin: the most units that a route takes.
    """

    item: Ints
    racks: Ints
    bins: Ints
    units: Ints
    loads: Ints
    capacity: Ints
    stock: Ints


def robot_options(batch: IndexedInstance) -> Options:
    """A few ways to fill each order."""
    option_orders = []
    option_picks = []
    for order, lines in enumerate(batch.orders):
        ways_by_line = [_ways_to_fill_line(batch, sku, units) for sku, units in lines.items()]
        for way_of_each_line in islice(product(*ways_by_line), OPTIONS_PER_ORDER):
            option_orders.append(order)
            option_picks.append(list(chain.from_iterable(way_of_each_line)))

    shape = (len(option_picks), max(len(picks) for picks in option_picks))
    bins = np.zeros(shape, np.int64)
    units = np.zeros(shape, np.int64)
    for option, picks in enumerate(option_picks):
        bins[option] = picks[0].bin
        for step, pick in enumerate(picks):
            bins[option, step] = pick.bin
            units[option, step] = pick.units

    return Options(
        item=ints(option_orders),
        racks=batch.bin_rack[bins],
        bins=bins,
        units=units,
        loads=batch.loads[option_orders],
        capacity=batch.capacity,
        stock=batch.bin_units,
    )


def picker_options(batch: IndexedInstance) -> Options:
    """One option for each rack, which counts as a bin with one unit and as a load of one."""
    racks = np.arange(batch.rack_count)
    ones = np.ones(batch.rack_count, np.int64)
    most_racks = _SPARE_RACKS + _MOST_SHARES_OF_RACKS * batch.rack_count // batch.picker_count
    return Options(
        item=racks,
        racks=racks[:, None],
        bins=racks[:, None],
        units=ones[:, None],
        loads=ones[:, None],
        capacity=ints([most_racks]),
        stock=ones,
    )


def _ways_to_fill_line(batch: IndexedInstance, sku: int, units: int) -> Iterator[list[BinPick]]:
    """Start at each of the SKU's bins in turn, and take what it lacks from those after it."""
    bins = batch.sku_bins[sku]
    for first in range(min(len(bins), OPTIONS_PER_ORDER)):
        picks = []
        lacking = units
        for bin_ in bins[first:] + bins[:first]:
            if lacking:
                pick = BinPick(bin=bin_, units=min(lacking, batch.bins[bin_].units))
                picks.append(pick)
                lacking -= pick.units
        yield picks
