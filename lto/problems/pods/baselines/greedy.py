"""Algorithm 2 in the paper's appendix A.1: the largest order first, each placed once and for all.

Priorities, and then due periods, go before size.

The paper leaves its two models unstated. Ours are the shortest blocks with idle time for the
order, and the repair of that one order in such a block.
"""

from collections.abc import Iterator
from itertools import islice

import numpy as np

from lto.arrays import Ints
from lto.problems.pods.indexed import IndexedInstance
from lto.problems.pods.indexed.schedule import Schedule, Start
from lto.problems.pods.indexed.ticks import TICKS
from lto.problems.pods.lsns.repair import repair
from lto.problems.pods.lsns.solution import Block, Solution
from lto.runtime.effort import Effort
from lto.runtime.job import Job
from lto.runtime.monitor import Monitor

# An order tries so many blocks of a station before it turns to the next.
BLOCKS_PER_STATION = 3
# A line of one unit is offered so many of its nearest pods, and one more for each further unit.
PODS_PER_LINE = 8
# CP-SAT's work on one block, in deterministic seconds.
WORK = 0.05


def greedy(indexed: IndexedInstance, job: Job, start: Start) -> Schedule:
    """Plan by placing each order in turn."""
    return place_greedily(Solution.of(indexed, start()), job.monitor).schedule()


def place_greedily(solution: Solution, monitor: Monitor) -> Solution:
    """Add each unserved order that finds a place, the most pressing first.

    It counts no iterations, so only the time limit and Ctrl-C cut it short.
    """
    if monitor.interrupted:
        return solution
    in_turn = solution.indexed.demand.most_pressing_first().tolist()
    unserved = [order for order in in_turn if order not in solution.picks]

    with monitor.interruptible():
        for order in unserved:
            solution = _place(solution, order, monitor)
            monitor.record(solution.throughput, iterations=0)
            if monitor.out_of_time:
                break
    return solution


def _place(solution: Solution, order: int, monitor: Monitor) -> Solution:
    """Add an order in the first block that takes it, from the station nearest to its pods on."""
    suppliers = _suppliers(solution, order)
    if any(len(pods) == 0 for pods in suppliers.values()):
        return solution

    nearest_by_line = [solution.indexed.metres[pods].min(axis=0) for pods in suppliers.values()]
    best_case_metres = np.sum(nearest_by_line, axis=0)
    for station in np.argsort(best_case_metres, kind="stable").tolist():
        for block in islice(_idle_blocks(solution, order, station), BLOCKS_PER_STATION):
            pods = _pods_for(solution, suppliers, block)
            placed = repair(solution, block, [order], pods, Effort(WORK, monitor.deadline)).solution
            if order in placed.picks or monitor.out_of_time:
                return placed
    return solution


def _suppliers(solution: Solution, order: int) -> dict[int, Ints]:
    """By line of an order: the pods that still hold its SKU."""
    demand = solution.indexed.demand
    return {
        line: demand.bin_pod[demand.stocked_bins(line, solution.bin_left)]
        for line in demand.lines_of(order)
    }


def _pods_for(solution: Solution, suppliers: dict[int, Ints], block: Block) -> set[int]:
    """The pods that visit a block anyway, and each line's nearest suppliers."""
    indexed = solution.indexed
    (station,) = block.stations
    chosen = {solution.stop_of(pick).pod for pick in solution.picks_in(block)}
    for line, pods in suppliers.items():
        count = PODS_PER_LINE + indexed.demand.line_units.item(line) - 1
        nearest_first = pods[np.argsort(indexed.metres[pods, station], kind="stable")]
        chosen.update(nearest_first[:count].tolist())
    return chosen


def _idle_blocks(solution: Solution, order: int, station: int) -> Iterator[Block]:
    """Disjoint blocks at a station, earliest first, in which an order can stay open and be picked.

    A block grows period by period, until it has the time for the order and a visit for each line.
    """
    warehouse = solution.indexed.warehouse
    demand = solution.indexed.demand
    lines = len(demand.lines_of(order))
    work = demand.order_units.item(order) * warehouse.pick_work + lines * warehouse.visit_work
    # Every visit crosses the station's own intersection.
    most_visits = warehouse.capacity // TICKS

    release = demand.order_release.item(order)
    first = release
    idle_work = 0
    possible_visits = 0
    for period in range(release, warehouse.periods + 1):
        spare_work = solution.spare_work(station, period)
        visits_in_time = spare_work // max(1, warehouse.pick_work + warehouse.visit_work)
        if visits_in_time:
            visits_in_streets = most_visits - int(solution.visits[station, period])
            idle_work += spare_work
            possible_visits += min(visits_in_time, visits_in_streets)

        is_full = solution.open_orders[station, period] >= warehouse.open_limit[station]
        must_end = is_full or period == warehouse.periods
        is_enough = idle_work >= work and possible_visits >= lines
        # Picks that share a pod need less than the estimate, so the last chance is always taken.
        is_last_chance = must_end and 2 * idle_work >= work
        is_found = possible_visits != 0 and (is_enough or is_last_chance)
        if is_found:
            yield Block(stations=(station,), first=first, last=period)

        if is_found or must_end or not idle_work:
            first = period + 1
            idle_work = 0
            possible_visits = 0
