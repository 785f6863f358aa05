"""Taking a few picks, visits or orders out of the plan, near one station and period."""

from lto.problems.pods.annealer.picking import drop_order, order_of, remove_pick, slot_of, visits_in
from lto.problems.pods.annealer.state import Chain
from lto.search.kernels import kernel
from lto.search.workspace import NONE, below, happens, include


@kernel
def ruin(chain: Chain, station: int, around: int) -> None:
    """Notes each order that loses a pick as damaged."""
    tuning, work, dice = chain.tuning, chain.work, chain.dice
    reach = below(dice, tuning.removal_reach + 1)
    for _ in range(1 + below(dice, tuning.most_removals)):
        visit = random_visit(chain, station, around, reach)
        if visit == NONE:
            continue
        if happens(dice, tuning.visit_removal_chance):
            while work.visit_pick[visit] != NONE:
                include(chain.damaged, order_of(chain, work.visit_pick[visit]))
                remove_pick(chain, work.visit_pick[visit])
            continue
        pick = _random_pick(chain, visit)
        include(chain.damaged, order_of(chain, pick))
        if happens(dice, tuning.order_removal_chance):
            drop_order(chain, order_of(chain, pick))
        else:
            remove_pick(chain, pick)


@kernel
def random_visit(chain: Chain, station: int, around: int, reach: int) -> int:
    """A visit in a random period within reach, or `NONE` if that period has none."""
    period = around - reach + below(chain.dice, 2 * reach + 1)
    chosen, seen = NONE, 0
    if 1 <= period <= chain.floor.periods:
        for visit in visits_in(chain, slot_of(chain, station, period)):
            if chain.work.visit_pod[visit] != NONE:
                seen += 1
                chosen = visit if below(chain.dice, seen) == 0 else chosen
    return chosen


@kernel
def _random_pick(chain: Chain, visit: int) -> int:
    chosen, seen, pick = NONE, 0, chain.work.visit_pick[visit]
    while pick != NONE:
        seen += 1
        chosen = pick if below(chain.dice, seen) == 0 else chosen
        pick = chain.work.pick_next[pick]
    return chosen
