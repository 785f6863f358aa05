"""Algorithm 2 of the paper: the largest order first, each placed once and never moved.

Priorities, and then due periods, go before size.

The paper leaves its two models unstated. Ours are the shortest blocks with idle time for the
order, and the repair of that one order in such a block.
"""

from collections.abc import Iterator
from itertools import islice

import numpy as np

from lto.arrays import Ints
from lto.problems.pods.indexed import TICKS
from lto.problems.pods.lsns.repair import repair
from lto.problems.pods.lsns.solution import Block, Solution
from lto.runtime.effort import Effort
from lto.runtime.monitor import Monitor

BLOCKS_PER_STATION = 3
PODS_PER_LINE = 8
WORK = 0.05


def greedy(bookings: Solution, monitor: Monitor) -> Solution:
    """Counts no iterations, so only the time limit and Ctrl-C cut it short."""
    in_turn = bookings.indexed.demand.most_pressing_first().tolist()
    waiting = [order for order in in_turn if order not in bookings.takes]
    with monitor.interruptible():
        for order in [] if monitor.interrupted else waiting:
            bookings = _place(bookings, order, monitor)
            monitor.record(int(bookings.units.sum()), iterations=0)
            if monitor.out_of_time:
                break
    return bookings


def _place(bookings: Solution, order: int, monitor: Monitor) -> Solution:
    sources, metres = _sources(bookings, order), bookings.indexed.metres
    if not all(len(pods) for pods, _ in sources):
        return bookings
    best_case = np.sum([metres[pods].min(axis=0) for pods, _ in sources], axis=0)
    for station in np.argsort(best_case, kind="stable").tolist():
        for block in islice(_idle_blocks(bookings, order, station), BLOCKS_PER_STATION):
            pods = _pods_for(bookings, sources, block)
            placed = repair(bookings, block, [order], pods, Effort(WORK, monitor.deadline))
            if order in placed.solution.takes or monitor.out_of_time:
                return placed.solution
    return bookings


def _sources(bookings: Solution, order: int) -> list[tuple[Ints, int]]:
    """For each line, the pods that still hold its SKU, and its units."""
    demand, sources = bookings.indexed.demand, []
    for line in range(*demand.order_lines[order : order + 2]):
        bins = np.arange(*demand.sku_bins[demand.line_sku[line] :][:2])
        pods = demand.bin_pod[bins[bookings.bin_left[bins] > 0]]
        sources.append((pods, int(demand.line_units[line])))
    return sources


def _pods_for(bookings: Solution, sources: list[tuple[Ints, int]], block: Block) -> set[int]:
    """The pods that visit the block anyway, and each line's nearest."""
    indexed = bookings.indexed
    chosen = {int(indexed.demand.bin_pod[take.bin]) for take in bookings.takes_in(block)}
    for pods, units in sources:
        nearest = np.argsort(indexed.metres[pods, block.stations[0]], kind="stable")
        chosen.update(pods[nearest[: PODS_PER_LINE + units - 1]].tolist())
    return chosen


def _idle_blocks(bookings: Solution, order: int, station: int) -> Iterator[Block]:
    """Disjoint blocks, earliest first, in which the order can stay open and be picked."""
    indexed = bookings.indexed
    floor, demand = indexed.floor, indexed.demand
    lines = int(demand.order_lines[order + 1] - demand.order_lines[order])
    work = int(demand.order_units[order]) * floor.pick_work + lines * floor.visit_work
    first, idle, calls = int(demand.order_release[order]), 0, 0
    for period in range(first, floor.periods + 1):
        room = bookings.room(station, period)
        new_visits = room // max(1, floor.pick_work + floor.visit_work)
        if new_visits:
            idle += room
            calls += min(
                new_visits, floor.capacity // TICKS - int(bookings.visits[station, period])
            )
        ends_here = bookings.open_orders[station, period] >= floor.open_limit[station]
        ends_here |= period == floor.periods
        # Picks that share a pod need less than the estimate, so the last chance is always taken.
        if calls and ((idle >= work and calls >= lines) or (ends_here and 2 * idle >= work)):
            yield Block((station,), first, period)
            ends_here = True
        if ends_here or not idle:
            first, idle, calls = period + 1, 0, 0
