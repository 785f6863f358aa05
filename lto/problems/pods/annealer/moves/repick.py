"""Getting the same units from other pods, in the hope of saving a visit."""

from lto.annealing.compiler.kernels import inlined, kernel
from lto.annealing.sets import clear, include
from lto.arrays import NONE
from lto.problems.pods.annealer.insertion import ANY_SCORE, complete_order, plan_at_any_visit
from lto.problems.pods.annealer.lookups import is_planned, order_of, slot_of_pick
from lto.problems.pods.annealer.picks import remove_pick
from lto.problems.pods.annealer.state import Chain

MOST_PICKS_DISSOLVED = 3


@kernel
def repick(chain: Chain, pick: int, least_score: float) -> bool:
    """Take a pick's units from another pod."""
    slot = slot_of_pick(chain, pick)
    source = chain.state.pick_bin[pick]
    remove_pick(chain, pick)
    return complete_order(chain, order_of(chain, pick), slot, source, least_score)


@kernel
def dissolve(chain: Chain, visit: int) -> bool:
    """Take a visit with few picks apart. Orders that had no other pick may go anywhere, or wait."""
    if _count_picks(chain, visit) > MOST_PICKS_DISSOLVED:
        return False

    orders = chain.scratch.noted_orders
    while chain.state.visit_first_pick[visit] != NONE:
        pick = chain.state.visit_first_pick[visit]
        include(orders, order_of(chain, pick))
        remove_pick(chain, pick)

    slot = chain.constants.visit_slot[visit]
    all_complete = True
    for at in range(orders.size[0]):
        order = orders.items[at]
        if not is_planned(chain, order):
            plan_at_any_visit(chain, order, NONE)
        elif all_complete:
            all_complete = complete_order(chain, order, slot, NONE, ANY_SCORE)
    clear(orders)
    return all_complete


@inlined
def _count_picks(chain: Chain, visit: int) -> int:
    count = 0
    pick = chain.state.visit_first_pick[visit]
    while pick != NONE:
        count += 1
        pick = chain.state.pick_next[pick]
    return count
