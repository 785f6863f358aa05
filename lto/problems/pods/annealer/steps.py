"""Simulated annealing at one temperature: change the plan, then keep the change or undo it."""

from math import log

from lto.annealing.compiler.kernels import entry_point, inlined, kernel
from lto.annealing.compiler.references import by_reference
from lto.annealing.journal import add, commit, undo
from lto.annealing.random_numbers import random_below, uniform
from lto.annealing.sets import clear
from lto.arrays import NONE, Ints
from lto.problems.pods.annealer.displace import displace
from lto.problems.pods.annealer.prices import keeps_limits, score
from lto.problems.pods.annealer.reading import (
    is_planned,
    random_member,
    random_slot,
    random_visit,
    slot_of,
    visits_in,
)
from lto.problems.pods.annealer.reassign import dissolve, invite, relocate, repick, toggle
from lto.problems.pods.annealer.relief import close_late_periods, enforce_limits, relieve
from lto.problems.pods.annealer.reorder import reorder, shift
from lto.problems.pods.annealer.routing import cancel_if_crowding, mend_routes
from lto.problems.pods.annealer.state import CROWDING, PUNCTUALITY, UNITS, URGENCY, VISITS, Chain
from lto.problems.pods.annealer.sweeping import seat
from lto.problems.pods.annealer.tuning import (
    DISPLACE,
    DISSOLVE,
    INVITE,
    RELOCATE,
    REORDER,
    REPICK,
    SHIFT,
    TOGGLE,
    UNCROWD,
)

WORDS_COPIED_PER_STEP = 100
# What a shift may gain by closing orders sooner, which is only known once it is made.
SHIFTING_HOPE = 0.2


@entry_point
def run_steps(state: Chain, steps: int, temperature: float, strict: bool, halt: Ints) -> int:
    """Take so many steps, or fewer if another thread sets ``halt[0]``. Returns how many.

    Strict steps start from a plan that keeps every limit, and go on keeping them.
    """
    chain = by_reference(state)
    _forget_notes(chain)
    close_late_periods(chain)
    if strict:
        enforce_limits(chain)
    commit(chain.journal)
    taken, next_snapshot = 0, 0
    while steps and chain.work.seated[0] < len(chain.lookup.seating) and not halt[0]:
        _seat_next(chain)
    while taken < steps and not halt[0]:
        taken += 1
        # While a large plan fills up, copying it at each gain would take most of the time.
        if _step(chain, temperature, strict) and taken >= next_snapshot and _keep_if_best(chain):
            next_snapshot = taken + len(chain.best) // WORDS_COPIED_PER_STEP
    _forget_notes(chain)
    enforce_limits(chain)
    _keep_if_best(chain)
    undo(chain.journal, 0)
    return taken


@inlined
def _seat_next(chain: Chain) -> None:
    order = chain.lookup.seating[chain.work.seated[0]]
    if not is_planned(chain, order):
        seat(chain, order)
    add(chain.journal, chain.work.seated, 0, 1)
    commit(chain.journal)


@kernel
def _step(chain: Chain, temperature: float, strict: bool) -> bool:
    _forget_notes(chain)
    allowance = -temperature * log(1 - uniform(chain.random_state))
    threshold = score(chain) - allowance
    least_score = threshold - chain.tuning.relief_margin
    if (
        _change(chain, least_score, allowance)
        and score(chain) >= least_score
        and relieve(chain, threshold)
        and (keeps_limits(chain) or not strict)
        and mend_routes(chain, NONE if strict else _spare_crowding(chain, threshold))
    ):
        commit(chain.journal)
        return True
    undo(chain.journal, 0)
    return False


@inlined
def _spare_crowding(chain: Chain, threshold: float) -> int:
    return int((threshold - score(chain)) / chain.weights[CROWDING])


@inlined
def _forget_notes(chain: Chain) -> None:
    clear(chain.moved_pods)
    clear(chain.overloaded)
    clear(chain.noted_orders)


@kernel
def _change(chain: Chain, least_score: float, allowance: float) -> bool:
    work, kind = (
        chain.work,
        chain.lookup.changes[random_below(chain.random_state, len(chain.lookup.changes))],
    )
    if kind == RELOCATE:
        return relocate(chain, least_score)
    if kind == TOGGLE:
        return toggle(chain, least_score)
    if kind == INVITE:
        return invite(chain, least_score)
    if kind == DISPLACE:
        return displace(chain)
    if kind == REORDER:
        return reorder(chain)
    visit = random_visit(chain, random_slot(chain))
    if visit == NONE:
        return False
    if kind == UNCROWD:
        before = score(chain)
        if not cancel_if_crowding(chain, work.visit_pod[visit]):
            return False
        allowance += score(chain) - before
        kind = REPICK + random_below(chain.random_state, 3)
    if kind == DISSOLVE:
        return dissolve(chain, visit)
    if kind == SHIFT:
        return shift(chain, visit, allowance + SHIFTING_HOPE)
    return repick(chain, random_member(chain, work.visit_pick[visit], work.pick_next), least_score)


@kernel
def _keep_if_best(chain: Chain) -> bool:
    best, memory = chain.best, chain.journal.memory
    if not keeps_limits(chain) or _service(memory) < _service(best):
        return False
    finish = _finish(chain)
    is_sooner = (finish, memory[VISITS]) < (chain.best_finish[0], best[VISITS])
    if _service(memory) == _service(best) and not is_sooner:
        return False
    for at in range(len(best)):
        best[at] = memory[at]
    chain.best_finish[0] = finish
    return True


@inlined
def _service(tally: Ints) -> tuple[int, int]:
    return tally[UNITS] + tally[URGENCY], tally[PUNCTUALITY]


@inlined
def _finish(chain: Chain) -> int:
    for period in range(chain.last_period, 0, -1):
        for station in range(len(chain.floor.open_limit)):
            for visit in visits_in(chain, slot_of(chain, station, period)):
                if chain.work.visit_pod[visit] != NONE:
                    return period
    return 0
