"""Getting rid of overload and of too many open orders."""

from lto.annealing.compiler.kernels import inlined, kernel
from lto.annealing.journal import checkpoint, undo
from lto.annealing.random_numbers import happens
from lto.arrays import NONE
from lto.problems.pods.annealer.picking import drop_order
from lto.problems.pods.annealer.prices import score
from lto.problems.pods.annealer.reading import (
    is_planned,
    order_of,
    picks_of,
    random_member,
    random_visit,
    slot_of_pick,
)
from lto.problems.pods.annealer.reassign import rehome, repick
from lto.problems.pods.annealer.reorder import shift
from lto.problems.pods.annealer.routing import cancel_if_crowding, mend_route
from lto.problems.pods.annealer.state import Chain


@kernel
def relieve(chain: Chain, least_score: float) -> bool:
    """Try to reach the least score by unloading the slots that this step has overloaded."""
    tries = chain.tuning.relief_tries
    for at in range(chain.overloaded.size[0]):
        slot = chain.overloaded.items[at]
        while tries >= 1 and chain.work.slot_room[slot] < 0 and score(chain) < least_score:
            start, before = checkpoint(chain.journal), score(chain)
            if not (_unload(chain, slot, before) and score(chain) > before):
                undo(chain.journal, start)
            tries -= 1
    return score(chain) >= least_score


@kernel
def enforce_limits(chain: Chain) -> None:
    """Drop orders, the least first, until the plan keeps every rule."""
    for at in range(len(chain.lookup.smallest_orders)):
        order = chain.lookup.smallest_orders[at]
        if is_planned(chain, order) and _breaks_a_limit(chain, order):
            drop_order(chain, order)
    _uncrowd(chain)
    _mend_or_drop(chain)


@kernel
def close_late_periods(chain: Chain) -> None:
    """Drop the orders that have a pick after the chain's last period."""
    for order in range(len(chain.work.order_last)):
        last = chain.work.order_last[order]
        if last != NONE and chain.lookup.slot_period[last] > chain.last_period:
            drop_order(chain, order)
    _mend_or_drop(chain)


@kernel
def _mend_or_drop(chain: Chain) -> None:
    """Drop the orders of each visit that no route reaches, which changes more pods' visits."""
    work, pods, is_settled = chain.work, chain.moved_pods, False
    while not is_settled:
        is_settled = True
        for at in range(pods.size[0]):
            while not mend_route(chain, pods.items[at]):
                visit, is_settled = chain.stuck_visit[0], False
                while work.visit_pick[visit] != NONE:
                    drop_order(chain, order_of(chain, work.visit_pick[visit]))


@inlined
def _uncrowd(chain: Chain) -> None:
    for pod in range(len(chain.work.pod_visit)):
        cancel_if_crowding(chain, pod)


@inlined
def _unload(chain: Chain, slot: int, least_score: float) -> bool:
    work, visit = chain.work, random_visit(chain, slot)
    if happens(chain.random_state, chain.tuning.relief_by_shift):
        return shift(chain, visit, -1e-9)
    pick = random_member(chain, work.visit_pick[visit], work.pick_next)
    order = order_of(chain, pick)
    has_others = work.pick_units[pick] < chain.demand.order_units[order]
    if chain.lookup.is_long[order] or (has_others and happens(chain.random_state, 0.5)):
        return repick(chain, pick, least_score)
    drop_order(chain, order)
    rehome(chain, order, slot)
    return True


@inlined
def _breaks_a_limit(chain: Chain, order: int) -> bool:
    work = chain.work
    for pick in picks_of(chain, order):
        if work.pick_units[pick] and work.slot_room[slot_of_pick(chain, pick)] < 0:
            return True
    for slot in range(work.order_first[order], work.order_last[order]):
        if work.slot_open[slot] > chain.floor.open_limit[chain.lookup.slot_station[slot]]:
            return True
    return False
