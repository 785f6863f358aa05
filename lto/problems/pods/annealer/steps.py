"""One round of one chain: make a move, keep it or undo it, and repeat at the same temperature."""

from math import log

from lto.annealing.compiler.kernels import entry_point, inlined, kernel
from lto.annealing.compiler.references import by_reference
from lto.annealing.journal import add, commit, undo
from lto.annealing.random_numbers import uniform
from lto.annealing.sets import clear
from lto.arrays import Ints
from lto.problems.pods.annealer.best import keep_if_best
from lto.problems.pods.annealer.enforcing import enforce_last_period, enforce_limits
from lto.problems.pods.annealer.lookups import is_planned
from lto.problems.pods.annealer.moves.choice import make_random_move
from lto.problems.pods.annealer.moves.relief import relieve
from lto.problems.pods.annealer.score import keeps_limits, score
from lto.problems.pods.annealer.state import Chain
from lto.problems.pods.annealer.sweeping import sweep_early
from lto.problems.pods.annealer.tally import CROWDING
from lto.problems.pods.annealer.traffic import NO_CROWDING
from lto.problems.pods.annealer.trips import mend_routes

# While a large plan fills up, copying it at each gain would take most of the time. So after a copy,
# the next one waits a step for every so many numbers in the plan.
WORDS_COPIED_PER_STEP = 100


@entry_point
def run_steps(whole_chain: Chain, steps: int, temperature: float, strict: bool, halt: Ints) -> int:
    """Take so many steps, or fewer if another thread sets ``halt[0]``. Returns how many.

    `strict` steps start from a plan that keeps every limit, and go on keeping them. Strict or not,
    the round ends by comparing a valid version of its plan with the best so far.
    """
    chain = by_reference(whole_chain)
    _clear_notes(chain)
    enforce_last_period(chain)
    if strict:
        enforce_limits(chain)
    commit(chain.journal)

    if steps:
        _make_first_sweeps(chain, halt)

    taken = 0
    next_copy = 0
    while taken < steps and not halt[0]:
        taken += 1
        is_accepted = _step(chain, temperature, strict)
        if is_accepted and taken >= next_copy and keep_if_best(chain):
            next_copy = taken + len(chain.best_memory) // WORDS_COPIED_PER_STEP

    # The dropped orders come back, so that the next round goes on from the plan as it was.
    _clear_notes(chain)
    enforce_limits(chain)
    keep_if_best(chain)
    undo(chain.journal, 0)
    return taken


@inlined
def _make_first_sweeps(chain: Chain, halt: Ints) -> None:
    """Sweep in the long orders, while the stations have room. A later round does what is left."""
    orders = chain.constants.first_sweeps
    done = chain.state.first_sweeps_done
    while done[0] < len(orders) and not halt[0]:
        order = orders[done[0]]
        if not is_planned(chain, order):
            sweep_early(chain, order)
        add(chain.journal, done, 0, 1)
        commit(chain.journal)


@kernel
def _step(chain: Chain, temperature: float, strict: bool) -> bool:
    """Make a move, and keep it by the Metropolis rule. Says whether it was kept."""
    _clear_notes(chain)

    # The rule's random number is drawn before the move, so that a hopeless move can stop early.
    allowed_loss = -temperature * log(1 - uniform(chain.random_state))
    if _try_move(chain, allowed_loss, strict):
        commit(chain.journal)
        return True
    undo(chain.journal, 0)
    return False


@inlined
def _try_move(chain: Chain, allowed_loss: float, strict: bool) -> bool:
    """Make a move and mend its routes. False at the first test that it fails, the cheap first."""
    threshold = score(chain) - allowed_loss
    least_before_relief = threshold - chain.tuning.relief_margin

    if not make_random_move(chain, least_before_relief, allowed_loss):
        return False
    if score(chain) < least_before_relief or not relieve(chain, threshold):
        return False
    if strict and not keeps_limits(chain):
        return False

    extra_crowding = NO_CROWDING if strict else _affordable_crowding(chain, threshold)
    return mend_routes(chain, extra_crowding)


@inlined
def _affordable_crowding(chain: Chain, threshold: float) -> int:
    """How much more crowding would bring the score down to the threshold."""
    return int((threshold - score(chain)) / chain.weights[CROWDING])


@inlined
def _clear_notes(chain: Chain) -> None:
    clear(chain.scratch.changed_pods)
    clear(chain.scratch.overloaded_slots)
    clear(chain.scratch.noted_orders)
