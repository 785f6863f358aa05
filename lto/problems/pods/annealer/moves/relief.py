"""A second chance for a move that just falls short: shedding the overload that it caused."""

from lto.annealing.compiler.kernels import inlined, kernel
from lto.annealing.journal import checkpoint, undo
from lto.annealing.random_numbers import happens
from lto.problems.pods.annealer.draws import random_pick_of, random_visit_in
from lto.problems.pods.annealer.insertion import plan_at_any_visit
from lto.problems.pods.annealer.lookups import order_of
from lto.problems.pods.annealer.moves.repick import repick
from lto.problems.pods.annealer.moves.resequence import shift
from lto.problems.pods.annealer.picks import drop_order
from lto.problems.pods.annealer.score import score
from lto.problems.pods.annealer.state import Chain

# That only one pick leaves the slot, and not its whole order, where the order has others.
REPICK_CHANCE = 0.5
# As the most that a shift's overload may cost, this lets through only shifts that lower it.
_MUST_SAVE = -1e-9


@kernel
def relieve(chain: Chain, wanted_score: float) -> bool:
    """Unload the slots that this step has overloaded, until it has the score. Says if it has."""
    slots = chain.scratch.overloaded_slots
    tries = chain.tuning.relief_tries
    for at in range(slots.size[0]):
        slot = slots.items[at]
        while tries and chain.state.slot_room[slot] < 0 and score(chain) < wanted_score:
            before = checkpoint(chain.journal)
            old_score = score(chain)
            if not (_unload(chain, slot, old_score) and score(chain) > old_score):
                undo(chain.journal, before)
            tries -= 1
    return score(chain) >= wanted_score


@inlined
def _unload(chain: Chain, slot: int, least_score: float) -> bool:
    """Take a visit, a pick or an order out of an overloaded slot. False if it has to be undone."""
    visit = random_visit_in(chain, slot)
    if happens(chain.random_state, chain.tuning.relief_shift_chance):
        return shift(chain, visit, _MUST_SAVE)

    pick = random_pick_of(chain, visit)
    order = order_of(chain, pick)
    has_other_picks = chain.state.pick_units[pick] < chain.demand.order_units[order]
    is_long = chain.constants.is_long[order]
    if is_long or (has_other_picks and happens(chain.random_state, REPICK_CHANCE)):
        return repick(chain, pick, least_score)

    drop_order(chain, order)
    plan_at_any_visit(chain, order, slot)
    return True
