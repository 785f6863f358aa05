"""Which stations could take an order, as the picking stands."""

from lto.annealing.compiler.kernels import inlined
from lto.annealing.ragged import row_length, row_range
from lto.arrays import NONE
from lto.problems.energy.annealer.state import Chain, sku_at, station_count


@inlined
def has_room(chain: Chain, station: int) -> bool:
    """Whether a station's capacity allows one more order."""
    return bool(chain.state.station_orders[station] < chain.constants.capacity[station])


@inlined
def count_missing_skus(chain: Chain, order: int, station: int) -> int:
    """How many of an order's SKUs no pod brings to a station."""
    order_skus = chain.constants.order_skus
    count = 0
    for at in row_range(order_skus, order):
        count += chain.state.supply[sku_at(chain, order_skus.items[at], station)] == 0
    return count


@inlined
def lightest_supplied_station(chain: Chain, order: int, most_lines: int) -> int:
    """The station with the fewest lines that has room and all SKUs for an order, or NONE.

    A station that would have over `most_lines` with the order doesn't count.
    """
    lightest = NONE
    limit = most_lines - row_length(chain.constants.order_skus, order)
    for station in range(station_count(chain)):
        lines = chain.state.station_lines[station]
        fits = lines <= limit and has_room(chain, station)
        if fits and not count_missing_skus(chain, order, station):
            lightest = station
            limit = lines - 1
    return lightest
