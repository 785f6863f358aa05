"""What each pod could give each order, if a block were planned afresh.

Units are *in play* if a repair of the block could pick them: those that are picked in the block at
present, and all those of the unserved orders that could join it. An *offer* is a line with units in
play, together with a pod that has stock of its SKU.
"""

from collections import Counter
from typing import NamedTuple

import numpy as np

from lto.arrays import Flags, Floats, Ints, ints, members_of, sums, totals
from lto.problems.pods.indexed import IndexedInstance
from lto.problems.pods.indexed.schedule import IndexedPick
from lto.problems.pods.lsns.solution import Block, Solution, Stop


class Offers(NamedTuple):
    """Every offer for one block, sorted by line.

    Attributes
    ----------
    line, order, pod
        By offer: the line, the order that the line belongs to, and the pod.
    units
        By offer: how many of the line's units in play the pod could supply.
    stock
        By offer: the pod's units of the SKU that no pick outside the block uses.
    relief
        By offer: the visits that it would save, if these units came from this pod instead.
    order_units
        By order: its units in play, which is zero if it can't join the block.
    planned
        By order: whether it has picks in the block.
    visiting
        By pod: whether it supplies picks in the block.
    """

    line: Ints
    order: Ints
    pod: Ints
    units: Ints
    stock: Ints
    relief: Floats
    order_units: Ints
    planned: Flags
    visiting: Flags


def offers_for(solution: Solution, block: Block) -> Offers:
    """List what could be picked in a block, and from which pods."""
    indexed = solution.indexed
    demand = indexed.demand
    picks = solution.picks_in(block)
    pick_lines = ints([pick.line for pick in picks])
    pick_bins = ints([pick.bin for pick in picks])
    pick_units = ints([pick.units for pick in picks])

    planned = np.zeros(len(indexed.orders), bool)
    planned[demand.line_order[pick_lines]] = True
    visiting = np.zeros(len(indexed.pods), bool)
    visiting[demand.bin_pod[pick_bins]] = True

    bin_stock = solution.bin_left + totals(pick_bins, pick_units, len(demand.bin_pod))
    could_join = _could_join(solution, block, bin_stock)
    in_play = totals(pick_lines, pick_units, len(demand.line_order))
    in_play += demand.line_units * could_join[demand.line_order]

    lines, bins = _lines_with_bins(indexed, np.flatnonzero(in_play), bin_stock)
    units = np.minimum(in_play[lines], bin_stock[bins])
    line_visits = sums(pick_lines, _shares_of_visits(solution, picks), len(demand.line_order))
    return Offers(
        line=lines,
        order=demand.line_order[lines],
        pod=demand.bin_pod[bins],
        units=units,
        stock=bin_stock[bins],
        relief=line_visits[lines] * units / in_play[lines],
        order_units=totals(demand.line_order, in_play, len(indexed.orders)),
        planned=planned,
        visiting=visiting,
    )


def _could_join(solution: Solution, block: Block, bin_stock: Ints) -> Flags:
    """By order: whether it is unserved, in stock, released in time and small enough."""
    demand = solution.indexed.demand
    could_join = demand.order_units <= solution.indexed.warehouse.most_units(len(block.periods))
    could_join[list(solution.picks)] = False
    could_join &= demand.in_stock(bin_stock)
    could_join &= demand.order_release <= block.last
    return could_join


def _lines_with_bins(indexed: IndexedInstance, lines: Ints, bin_stock: Ints) -> tuple[Ints, Ints]:
    """Pair each of these lines with every bin of its SKU that has stock."""
    position, bins = members_of(indexed.demand.sku_bins, indexed.demand.line_sku[lines])
    has_stock = bin_stock[bins] > 0
    return lines[position][has_stock], bins[has_stock]


def _shares_of_visits(solution: Solution, picks: list[IndexedPick]) -> list[float]:
    """By pick: its share of all the units that its visit gives."""
    stops = [solution.stop_of(pick) for pick in picks]
    units_at: Counter[Stop] = Counter()
    for stop, pick in zip(stops, picks, strict=True):
        units_at[stop] += pick.units
    return [pick.units / units_at[stop] for stop, pick in zip(stops, picks, strict=True)]
