"""Moving an order to where a pod that it needs comes anyway."""

from lto.annealing.compiler.kernels import inlined, kernel
from lto.annealing.random_numbers import random_below
from lto.arrays import NONE
from lto.problems.pods.annealer.draws import any_of, random_visit_of
from lto.problems.pods.annealer.insertion import complete_order
from lto.problems.pods.annealer.lookups import bins_for, can_give_more
from lto.problems.pods.annealer.picks import drop_order
from lto.problems.pods.annealer.state import Chain

# So many of a line's pods are drawn, in search of one that has a visit.
POD_DRAWS = 4


@kernel
def relocate(chain: Chain, least_score: float) -> bool:
    """Put an order, planned or not, around a visit that could supply one of its lines."""
    line = random_below(chain.random_state, len(chain.demand.line_order))
    visit = _random_visit_for(chain, line)
    if visit == NONE or not can_give_more(chain, visit) or _supplies(chain, visit, line):
        return False

    order = chain.demand.line_order[line]
    if chain.constants.is_long[order]:
        return False
    drop_order(chain, order)
    return complete_order(chain, order, chain.constants.visit_slot[visit], NONE, least_score)


@inlined
def _random_visit_for(chain: Chain, line: int) -> int:
    """A visit of a pod that holds the line's SKU, or `NONE` if a few draws find none."""
    for _ in range(POD_DRAWS):
        source = any_of(chain, bins_for(chain, line))
        visit = random_visit_of(chain, chain.demand.bin_pod[source])
        if visit != NONE:
            return visit
    return NONE


@inlined
def _supplies(chain: Chain, visit: int, line: int) -> bool:
    """Whether the visit has a pick for this line already."""
    pick = chain.state.visit_first_pick[visit]
    while pick != NONE and chain.constants.pick_line[pick] != line:
        pick = chain.state.pick_next[pick]
    return bool(pick != NONE)
