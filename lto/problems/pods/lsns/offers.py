"""What each pod could give each order, if a block were planned afresh."""

from typing import NamedTuple

import numpy as np

from lto.arrays import Flags, Floats, Ints, ints, members_of, sums, totals
from lto.problems.pods.lsns.solution import Block, Solution


class Offers(NamedTuple):
    """One offer for each line in play and each pod that still holds its SKU, sorted by line."""

    line: Ints
    order: Ints
    pod: Ints
    units: Ints
    stock: Ints
    relief: Floats  # The visits that it would save, if these units came from this pod instead.
    order_units: Ints  # By order: its units in play. Zero if it can't join the block.
    planned: Flags  # By order: it has picks in the block.
    visiting: Flags  # By pod: it visits the block.


def offers_for(bookings: Solution, block: Block) -> Offers:
    indexed = bookings.indexed
    demand, orders = indexed.demand, len(indexed.orders)
    line, source, station, period, units = ints(bookings.takes_in(block)).reshape(-1, 5).T
    planned, visiting = np.zeros(orders, bool), np.zeros(len(indexed.pods), bool)
    planned[demand.line_order[line]] = True
    visiting[demand.bin_pod[source]] = True
    stock = bookings.bin_left + totals(source, units, len(demand.bin_pod))

    visit = (demand.bin_pod[source] * len(indexed.stations) + station) * (block.last + 1) + period
    visit = np.unique(visit, return_inverse=True)[1]
    relief = sums(line, units / np.bincount(visit, units)[visit], len(demand.line_order))

    waiting = demand.order_units <= indexed.most_units(len(block.periods))
    waiting[list(bookings.takes)] = False
    waiting &= demand.in_stock(stock) & (demand.order_release <= block.last)

    in_play = totals(line, units, len(demand.line_order))
    in_play += demand.line_units * waiting[demand.line_order]
    lines = np.flatnonzero(in_play)
    position, bins = members_of(demand.sku_bins, demand.line_sku[lines])
    lines, bins = lines[position][stock[bins] > 0], bins[stock[bins] > 0]
    supplied = np.minimum(in_play[lines], stock[bins])
    return Offers(
        line=lines,
        order=demand.line_order[lines],
        pod=demand.bin_pod[bins],
        units=supplied,
        stock=stock[bins],
        relief=relief[lines] * supplied / in_play[lines],
        order_units=totals(demand.line_order, in_play, orders),
        planned=planned,
        visiting=visiting,
    )
