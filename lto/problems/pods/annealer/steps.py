"""Simulated annealing at one temperature: change the plan, then keep the change or undo it."""

from math import log

from lto.arrays import Ints
from lto.problems.pods.annealer.picking import bins_for, drop_order, is_planned, lines_of, order_of
from lto.problems.pods.annealer.recreate import recreate
from lto.problems.pods.annealer.reorder import reorder
from lto.problems.pods.annealer.routing import fade_jams, mend_routes
from lto.problems.pods.annealer.ruin import ruin
from lto.problems.pods.annealer.state import PERCENT, TALLY_LENGTH, UNITS, VISITS, Chain
from lto.search.kernels import by_reference, entry_point, inlined, kernel
from lto.search.workspace import NONE, below, clear, commit, happens, undo, uniform

STEPS_BETWEEN_FADING = 32  # For each slot.
WORDS_COPIED_PER_STEP = 500


@entry_point
def run_steps(state: Chain, steps: int, temperature: float, halt: Ints) -> int:
    """Take so many steps, or fewer if another thread sets ``halt[0]``. Returns how many."""
    chain = by_reference(state)
    for order in range(len(chain.demand.order_units)):
        _update_appeal(chain, order)
    taken, next_snapshot = 0, 0
    while taken < steps and not halt[0]:
        taken += 1
        # While a large plan fills up, copying it at each gain would take most of the time.
        if _step(chain, temperature) and taken >= next_snapshot and _keep_if_best(chain):
            next_snapshot = taken + len(chain.best) // WORDS_COPIED_PER_STEP
        if below(chain.dice, STEPS_BETWEEN_FADING * len(chain.slot_jams)) == 0:
            fade_jams(chain)
    _keep_if_best(chain)
    return taken


@inlined
def _score(chain: Chain) -> float:
    score = 0.0
    for entry in range(TALLY_LENGTH):
        score += chain.weights[entry] * chain.work.tally[entry]
    return score


@kernel
def _step(chain: Chain, temperature: float) -> bool:
    for notes in (chain.moved_pods, chain.touched_orders, chain.damaged, chain.candidates):
        clear(notes)
    threshold = _score(chain) + temperature * log(1 - uniform(chain.dice))
    if not (_change(chain) and _settle(chain, threshold)):
        undo(chain.journal, 0)
        return False
    commit(chain.journal)
    for at in range(chain.touched_orders.size[0]):
        _update_appeal(chain, chain.touched_orders.items[at])
    return True


@kernel
def _change(chain: Chain) -> bool:
    station = below(chain.dice, len(chain.floor.open_limit))
    period = 1 + below(chain.dice, chain.floor.periods)
    if happens(chain.dice, chain.tuning.reorder_chance):
        return reorder(chain, station, period)
    ruin(chain, station, period)
    recreate(chain, station, period)
    return True


@kernel
def _settle(chain: Chain, threshold: float) -> bool:
    """Route the pods, dropping orders that can't be reached, while the score is good enough."""
    work = chain.work
    while _score(chain) >= threshold:
        stuck = mend_routes(chain)
        if stuck == NONE:
            return True
        visit = work.pod_visit[stuck]
        while work.visit_pick[visit] != NONE:
            drop_order(chain, order_of(chain, work.visit_pick[visit]))
    return False


@kernel
def _update_appeal(chain: Chain, order: int) -> None:
    """Only runs between steps, so it needs no journal."""
    work, appeal = chain.work, 0
    if not is_planned(chain, order):
        appeal = int(PERCENT / chain.demand.order_units[order] ** chain.tuning.appeal_power)
    change, work.order_appeal[order] = appeal - work.order_appeal[order], appeal
    if change:
        for line in lines_of(chain, order):
            for source in bins_for(chain, line):
                work.pod_appeal[chain.demand.bin_pod[source]] += change


@kernel
def _keep_if_best(chain: Chain) -> bool:
    best, memory = chain.best, chain.journal.memory
    if (memory[UNITS], -memory[VISITS]) <= (best[UNITS], -best[VISITS]):
        return False
    for at in range(len(best)):
        best[at] = memory[at]
    return True
