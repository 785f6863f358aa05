"""Seating the waiting orders again, and calling the pods that do the most for their price."""

from typing import NamedTuple

from lto.annealing.compiler.kernels import inlined, kernel
from lto.annealing.ragged import row_length, row_range
from lto.annealing.random_numbers import random_below, uniform
from lto.arrays import NONE
from lto.problems.energy.annealer.state import (
    Chain,
    call,
    cell_of,
    lacks,
    seat,
    unseat,
)


class Leeway(NamedTuple):
    barred: int  # A pod and a station.
    most_lines: int  # A station with more is a last resort.
    noise: float
    crowding: float  # How much less a pod is worth for each line too many.


@kernel
def recreate(chain: Chain, leeway: Leeway) -> bool:
    while _seat_the_supplied(chain, leeway):
        order = chain.waiting.items[random_below(chain.random_state, chain.waiting.size[0])]
        station = _call_the_best_pod(chain, order, NONE, leeway)
        while station != NONE and lacks(chain, order, station):
            station = _call_the_best_pod(chain, order, station, leeway)
        if station == NONE:
            return False
        seat(chain, order, station)
    return True


@kernel
def rebalance(chain: Chain) -> int:
    """Moves orders that need no other pod for it. Returns the lines that remain out of balance."""
    state, excess = chain.state, imbalance(chain)
    for order in range(len(state.order_station)):
        if excess and state.order_station[order] != NONE:
            most_lines = state.station_lines[state.order_station[order]] - 1
            station = _lightest_that_supplies(chain, order, most_lines)
            if station != NONE:
                unseat(chain, order)
                seat(chain, order, station)
                excess = imbalance(chain)
    return excess


@inlined
def imbalance(chain: Chain) -> int:
    most = 0
    for lines in chain.state.station_lines:
        most = max(most, lines)
    return max(0, most - fewest_lines(chain) - chain.facts.balance)


@inlined
def fewest_lines(chain: Chain) -> int:
    fewest = chain.state.station_lines[0]
    for lines in chain.state.station_lines:
        fewest = min(fewest, lines)
    return int(fewest)


@inlined
def _seat_the_supplied(chain: Chain, leeway: Leeway) -> bool:
    """Returns whether more orders need a seat."""
    waiting = chain.waiting
    for at in range(waiting.size[0] - 1, -1, -1):
        if waiting.size[0] > chain.facts.may_wait:
            station = _lightest_that_supplies(chain, waiting.items[at], leeway.most_lines)
            if station != NONE:
                seat(chain, waiting.items[at], station)
    return bool(waiting.size[0] > chain.facts.may_wait)


@inlined
def _lightest_that_supplies(chain: Chain, order: int, most_lines: int) -> int:
    found, limit = NONE, most_lines - row_length(chain.facts.order_skus, order)
    for station in range(len(chain.facts.capacity)):
        lines = chain.state.station_lines[station]
        if lines <= limit and _has_room(chain, station) and not lacks(chain, order, station):
            found, limit = station, lines - 1
    return found


@inlined
def _has_room(chain: Chain, station: int) -> bool:
    return bool(chain.state.station_orders[station] < chain.facts.capacity[station])


@kernel
def _call_the_best_pod(chain: Chain, order: int, only: int, leeway: Leeway) -> int:
    """Returns its station. Where there is nothing to call, that is one which lacks nothing."""
    facts, state = chain.facts, chain.state
    best, best_pod, best_station, last_resort = 0.0, NONE, NONE, NONE
    _weigh_skus(chain)
    for station in range(len(facts.capacity)):
        if only not in (NONE, station) or not _has_room(chain, station):
            continue
        sku = _some_lacking_sku(chain, order, station)
        if sku == NONE:
            last_resort = station
            continue
        lines = state.station_lines[station] + row_length(facts.order_skus, order)
        appeal = 1 / (1 + leeway.crowding * max(0, lines - leeway.most_lines))
        for at in row_range(facts.sku_pods, sku):
            pod = facts.sku_pods.items[at]
            if state.pod_station[pod] == NONE and cell_of(chain, station, pod) != leeway.barred:
                luck = 1 + leeway.noise * uniform(chain.random_state)
                score = appeal * luck * _worth_for_price(chain, pod, station)
                if score > best:
                    best, best_pod, best_station = score, pod, station
    _forget_weights(chain)
    if last_resort != NONE and (best_pod == NONE or random_below(chain.random_state, 2)):
        return last_resort
    if best_pod != NONE:
        call(chain, best_pod, best_station)
    return best_station


@inlined
def _some_lacking_sku(chain: Chain, order: int, station: int) -> int:
    skus, lines = chain.facts.order_skus, row_length(chain.facts.order_skus, order)
    at = random_below(chain.random_state, lines)
    for _ in range(lines):
        at = at + 1 if at + 1 < lines else 0
        sku = skus.items[skus.starts[order] + at]
        if not chain.state.supply[cell_of(chain, station, sku)]:
            return int(sku)
    return NONE


@inlined
def _worth_for_price(chain: Chain, pod: int, station: int) -> float:
    worth, skus = 0.0, chain.facts.pod_skus
    for at in row_range(skus, pod):
        worth += chain.scratch.worth[cell_of(chain, station, skus.items[at])]
    return float(worth / max(1, chain.scratch.prices[station, pod]))


@inlined
def _weigh_skus(chain: Chain) -> None:
    """A line counts in full at the stations where its order lacks the least."""
    scratch, skus, stations = chain.scratch, chain.facts.order_skus, len(chain.facts.capacity)
    for turn in range(chain.waiting.size[0]):
        order = chain.waiting.items[turn]
        least = row_length(skus, order)
        for station in range(stations):
            scratch.lacking[station] = lacks(chain, order, station)
            least = min(least, scratch.lacking[station])
        for at in row_range(skus, order):
            for station in range(stations):
                here = cell_of(chain, station, skus.items[at])
                if not chain.state.supply[here]:
                    scratch.worth[here] += max(1, least) / scratch.lacking[station]


@inlined
def _forget_weights(chain: Chain) -> None:
    skus = chain.facts.order_skus
    for turn in range(chain.waiting.size[0]):
        for at in row_range(skus, chain.waiting.items[turn]):
            for station in range(len(chain.facts.capacity)):
                chain.scratch.worth[cell_of(chain, station, skus.items[at])] = 0
