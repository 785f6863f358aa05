"""The second half of a move: assigning orders again, with the best visits for their price."""

from typing import NamedTuple

from lto.annealing.compiler.kernels import inlined, kernel
from lto.annealing.ragged import row_length, row_range
from lto.annealing.random_numbers import random_below, uniform
from lto.arrays import NONE
from lto.problems.energy.annealer.moves.edits import add_visit, assign_order
from lto.problems.energy.annealer.moves.stations import (
    count_missing_skus,
    has_room,
    lightest_supplied_station,
)
from lto.problems.energy.annealer.state import Chain, sku_at, station_count, visit_key


class RecreateSettings(NamedTuple):
    """What steers the choices of one move.

    Attributes
    ----------
    barred_visit
        The `visit_key` of a visit that must not be added, or NONE.
    most_lines
        A station with more lines than this is *crowded*, and is avoided.
    noise, crowding
        As in `Tuning`.
    """

    barred_visit: int
    most_lines: int
    noise: float
    crowding: float


@kernel
def recreate(chain: Chain, settings: RecreateSettings) -> bool:
    """Assign orders until the wave's quota is met. Returns False if one finds no pod for a SKU."""
    unassigned = chain.state.unassigned_orders
    while True:
        _assign_supplied_orders(chain, settings)
        if _meets_quota(chain):
            return True

        # The first visit that is added for an order settles its station.
        order = unassigned.items[random_below(chain.random_state, unassigned.size[0])]
        station = _add_best_visit(chain, order, NONE, settings)
        while station != NONE and count_missing_skus(chain, order, station):
            station = _add_best_visit(chain, order, station, settings)
        if station == NONE:
            return False
        assign_order(chain, order, station)


@inlined
def _meets_quota(chain: Chain) -> bool:
    return bool(chain.state.unassigned_orders.size[0] <= chain.constants.spare_orders)


@inlined
def _assign_supplied_orders(chain: Chain, settings: RecreateSettings) -> None:
    """Assign the orders that need no further visit, and crowd no station."""
    unassigned = chain.state.unassigned_orders
    for at in range(unassigned.size[0] - 1, -1, -1):
        if not _meets_quota(chain):
            order = unassigned.items[at]
            station = lightest_supplied_station(chain, order, settings.most_lines)
            if station != NONE:
                assign_order(chain, order, station)


@kernel
def _add_best_visit(chain: Chain, order: int, only_station: int, settings: RecreateSettings) -> int:
    """Add the visit with the best score that brings a SKU which an order lacks.

    All stations are tried if `only_station` is NONE. Returns the station that is chosen, or NONE.
    That may be a crowded one which has all of the order's SKUs, and then no visit is added.
    """
    constants = chain.constants
    state = chain.state
    best_score = 0.0
    best_pod = NONE
    best_station = NONE
    supplied_station = NONE

    _weigh_skus(chain)
    for station in range(station_count(chain)):
        if only_station not in (NONE, station) or not has_room(chain, station):
            continue
        sku = _random_missing_sku(chain, order, station)
        if sku == NONE:
            supplied_station = station
            continue

        lines = state.station_lines[station] + row_length(constants.order_skus, order)
        crowding_factor = 1 / (1 + settings.crowding * max(0, lines - settings.most_lines))
        for at in row_range(constants.sku_pods, sku):
            pod = constants.sku_pods.items[at]
            is_idle = state.pod_station[pod] == NONE
            if is_idle and visit_key(chain, pod, station) != settings.barred_visit:
                noise_factor = 1 + settings.noise * uniform(chain.random_state)
                score = crowding_factor * noise_factor * _worth_per_price(chain, pod, station)
                if score > best_score:
                    best_score = score
                    best_pod = pod
                    best_station = station
    _clear_sku_weights(chain)

    # Between crowding a station and paying for a visit, a coin decides.
    if supplied_station != NONE and (best_pod == NONE or random_below(chain.random_state, 2)):
        return supplied_station
    if best_pod != NONE:
        add_visit(chain, best_pod, best_station)
    return best_station


@inlined
def _random_missing_sku(chain: Chain, order: int, station: int) -> int:
    """The next SKU of an order, after a random line, that a station lacks. NONE if it has all."""
    order_skus = chain.constants.order_skus
    lines = row_length(order_skus, order)
    line = random_below(chain.random_state, lines)
    for _ in range(lines):
        line = line + 1 if line + 1 < lines else 0
        sku = order_skus.items[order_skus.starts[order] + line]
        if not chain.state.supply[sku_at(chain, sku, station)]:
            return int(sku)
    return NONE


@inlined
def _worth_per_price(chain: Chain, pod: int, station: int) -> float:
    pod_skus = chain.constants.pod_skus
    worth = 0.0
    for at in row_range(pod_skus, pod):
        worth += chain.scratch.sku_worth[sku_at(chain, pod_skus.items[at], station)]
    return float(worth / max(1, chain.scratch.visit_price[station, pod]))


@inlined
def _weigh_skus(chain: Chain) -> None:
    """Set `sku_worth` to the number of unassigned lines that each SKU would supply at each station.

    A line counts in full at the stations where its order lacks the fewest SKUs, and less elsewhere.
    """
    scratch = chain.scratch
    order_skus = chain.constants.order_skus
    unassigned = chain.state.unassigned_orders
    stations = station_count(chain)
    for position in range(unassigned.size[0]):
        order = unassigned.items[position]
        fewest_missing = row_length(order_skus, order)
        for station in range(stations):
            scratch.missing_skus[station] = count_missing_skus(chain, order, station)
            fewest_missing = min(fewest_missing, scratch.missing_skus[station])

        for at in row_range(order_skus, order):
            for station in range(stations):
                here = sku_at(chain, order_skus.items[at], station)
                if not chain.state.supply[here]:
                    weight = max(1, fewest_missing) / scratch.missing_skus[station]
                    scratch.sku_worth[here] += weight


@inlined
def _clear_sku_weights(chain: Chain) -> None:
    order_skus = chain.constants.order_skus
    unassigned = chain.state.unassigned_orders
    for position in range(unassigned.size[0]):
        for at in row_range(order_skus, unassigned.items[position]):
            for station in range(station_count(chain)):
                chain.scratch.sku_worth[sku_at(chain, order_skus.items[at], station)] = 0
