"""Evening out the stations' lines. A chain may break the rule of balance, at a price."""

from lto.annealing.compiler.kernels import inlined, kernel
from lto.arrays import NONE
from lto.problems.energy.annealer.moves.edits import assign_order, unassign_order
from lto.problems.energy.annealer.moves.stations import lightest_supplied_station
from lto.problems.energy.annealer.state import Chain


@kernel
def rebalance(chain: Chain) -> int:
    """Shift orders to lighter stations that have their SKUs, which takes no further visit.

    Returns the number of lines by which the stations are still out of balance.
    """
    state = chain.state
    excess = _excess_lines(chain)
    for order in range(len(state.order_station)):
        if excess and state.order_station[order] != NONE:
            # The new station must end up lighter than the old one is.
            most_lines = state.station_lines[state.order_station[order]] - 1
            station = lightest_supplied_station(chain, order, most_lines)
            if station != NONE:
                unassign_order(chain, order)
                assign_order(chain, order, station)
                excess = _excess_lines(chain)
    return excess


@inlined
def most_balanced_lines(chain: Chain) -> int:
    """The most lines that a station may have, given those of the lightest."""
    fewest = chain.state.station_lines[0]
    for lines in chain.state.station_lines:
        fewest = min(fewest, lines)
    return int(fewest + chain.constants.balance_lines)


@inlined
def _excess_lines(chain: Chain) -> int:
    most = 0
    for lines in chain.state.station_lines:
        most = max(most, lines)
    return max(0, most - most_balanced_lines(chain))
