"""Making a plan valid by dropping orders. This scans the whole plan, so no step does it."""

from lto.annealing.compiler.kernels import inlined, kernel
from lto.arrays import NONE
from lto.problems.pods.annealer.lookups import (
    is_planned,
    open_limit_at,
    order_of,
    picks_of,
    slot_of_pick,
)
from lto.problems.pods.annealer.picks import drop_order
from lto.problems.pods.annealer.state import Chain
from lto.problems.pods.annealer.trips import cancel_if_crowding, mend_route


@kernel
def enforce_limits(chain: Chain) -> None:
    """Drop orders, the fewest weighted units first, until the plan keeps every rule."""
    for at in range(len(chain.constants.orders_by_weighted_units)):
        order = chain.constants.orders_by_weighted_units[at]
        if is_planned(chain, order) and _breaks_a_station_limit(chain, order):
            drop_order(chain, order)

    for pod in range(len(chain.state.pod_first_visit)):
        cancel_if_crowding(chain, pod)
    _mend_routes_or_drop(chain)


@kernel
def enforce_last_period(chain: Chain) -> None:
    """Drop the orders that have a pick after the chain's last period."""
    for order in range(len(chain.state.order_last_slot)):
        last_slot = chain.state.order_last_slot[order]
        if last_slot != NONE and chain.constants.slot_period[last_slot] > chain.last_period:
            drop_order(chain, order)
    _mend_routes_or_drop(chain)


@inlined
def _breaks_a_station_limit(chain: Chain, order: int) -> bool:
    """Whether an order has a pick in an overloaded slot, or is open where too many are."""
    state = chain.state
    for pick in picks_of(chain, order):
        if state.pick_units[pick] and state.slot_room[slot_of_pick(chain, pick)] < 0:
            return True
    for slot in range(state.order_first_slot[order], state.order_last_slot[order]):
        if state.slot_open[slot] > open_limit_at(chain, slot):
            return True
    return False


@kernel
def _mend_routes_or_drop(chain: Chain) -> None:
    """Route the changed pods, and drop the orders of each visit that no route reaches.

    That changes the visits of more pods, so it repeats until nothing is dropped.
    """
    pods = chain.scratch.changed_pods
    has_dropped = True
    while has_dropped:
        has_dropped = False
        for at in range(pods.size[0]):
            while not mend_route(chain, pods.items[at]):
                _drop_orders_of(chain, chain.scratch.stuck_visit[0])
                has_dropped = True


@inlined
def _drop_orders_of(chain: Chain, visit: int) -> None:
    while chain.state.visit_first_pick[visit] != NONE:
        drop_order(chain, order_of(chain, chain.state.visit_first_pick[visit]))
