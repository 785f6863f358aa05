"""Dropping an order or planning one. A long order is swept in, or swept elsewhere."""

from lto.annealing.compiler.kernels import inlined, kernel
from lto.annealing.random_numbers import happens
from lto.arrays import NONE
from lto.problems.pods.annealer.draws import random_order, random_slot_for
from lto.problems.pods.annealer.insertion import complete_order
from lto.problems.pods.annealer.lookups import is_planned
from lto.problems.pods.annealer.picks import drop_order
from lto.problems.pods.annealer.state import Chain
from lto.problems.pods.annealer.sweeping import sweep, sweep_early
from lto.problems.pods.annealer.tally import UNITS
from lto.problems.pods.annealer.traffic import NO_CROWDING
from lto.problems.pods.annealer.trips import mend_routes

# That an order which is not long is swept in, if it waits although there is time to spare.
HARD_TO_PLACE_CHANCE = 0.2
# A waiting order is swept so many times as often as a planned one of its size.
WAITING_ORDER_BOOST = 5
# That a sweep starts where a station is first free, and not in a random slot.
EARLY_SWEEP_CHANCE = 0.5


@kernel
def toggle(chain: Chain, least_score: float) -> bool:
    """Drop a planned order, or plan a waiting one anywhere."""
    order = random_order(chain)
    if chain.constants.is_long[order] or _seems_hard_to_place(chain, order):
        return _sweep_afresh(chain, order)

    if is_planned(chain, order):
        drop_order(chain, order)
        return True
    return complete_order(chain, order, random_slot_for(chain, order), NONE, least_score)


@inlined
def _seems_hard_to_place(chain: Chain, order: int) -> bool:
    """It may be, if it still waits while there is time to spare."""
    # A unit's worth rises for as long as the stations could do more.
    has_spare_time = chain.weights[UNITS] >= chain.tuning.most_unit_worth
    if not has_spare_time or is_planned(chain, order):
        return False
    return happens(chain.random_state, HARD_TO_PLACE_CHANCE)


@inlined
def _sweep_afresh(chain: Chain, order: int) -> bool:
    """Sweep an order in, wherever it was. A planned one is only dropped if the sweep fails."""
    was_planned = is_planned(chain, order)

    # A sweep takes as long as many other moves, so the larger the order, the rarer it is.
    boost = 1 if was_planned else WAITING_ORDER_BOOST
    if not happens(chain.random_state, min(1.0, boost / chain.demand.order_units[order])):
        return False

    drop_order(chain, order)
    if not mend_routes(chain, NO_CROWDING):
        return False
    if happens(chain.random_state, EARLY_SWEEP_CHANCE):
        return sweep_early(chain, order) or was_planned
    return sweep(chain, order, random_slot_for(chain, order)) or was_planned
