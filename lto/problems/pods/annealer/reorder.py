"""Doing the same picks in another sequence, which frees open places and streets."""

from lto.problems.pods.annealer.picking import (
    add_pick,
    find_visit,
    open_visit,
    remove_pick,
    slot_of,
    visits_in,
)
from lto.problems.pods.annealer.ruin import random_visit
from lto.problems.pods.annealer.state import Chain
from lto.search.kernels import inlined, kernel
from lto.search.workspace import NONE, below, happens

REVERSE, LATER, EARLIER = range(3)


@kernel
def reorder(chain: Chain, station: int, first: int) -> bool:
    """False if the result breaks a limit, and must be undone."""
    last = first + 1 + below(chain.dice, chain.tuning.reorder_reach)
    if last > chain.floor.periods:
        return False
    if happens(chain.dice, 0.5):
        lifted = _lift_two_visits(chain, station, first, last)
    else:
        lifted = _lift_periods(chain, station, first, last)
    for at in range(lifted):
        line, source, units, period = chain.lifted[at]
        put_back(chain, line, source, slot_of(chain, station, period), units)
    for slot in range(slot_of(chain, station, first), slot_of(chain, station, last)):
        if chain.work.slot_open[slot] > chain.floor.open_limit[station]:
            return False
    return lifted > 0


@kernel
def put_back(chain: Chain, line: int, source: int, slot: int, units: int) -> None:
    pod = chain.demand.bin_pod[source]
    visit = find_visit(chain, slot, pod)
    add_pick(chain, line, source, open_visit(chain, pod, slot) if visit == NONE else visit, units)


@kernel
def _lift_two_visits(chain: Chain, station: int, first: int, last: int) -> int:
    work = chain.work
    early, late = random_visit(chain, station, first, 0), random_visit(chain, station, last, 0)
    if early == NONE or late == NONE:
        return 0
    moved = (work.visit_units[early] - work.visit_units[late]) * chain.floor.pick_work
    early_room = work.slot_room[slot_of(chain, station, first)]
    if not -early_room <= moved <= work.slot_room[slot_of(chain, station, last)]:
        return 0
    return _lift(chain, late, first, _lift(chain, early, last, 0))


@kernel
def _lift_periods(chain: Chain, station: int, first: int, last: int) -> int:
    way, lifted = below(chain.dice, 3), 0
    for period in range(first, last + 1):
        for visit in visits_in(chain, slot_of(chain, station, period)):
            lifted = _lift(chain, visit, _destination(way, first, last, period), lifted)
    return lifted


@inlined
def _destination(way: int, first: int, last: int, period: int) -> int:
    if way == REVERSE:
        return first + last - period
    if way == LATER:
        return period + 1 if period < last else first
    return period - 1 if period > first else last


@kernel
def _lift(chain: Chain, visit: int, to_period: int, lifted: int) -> int:
    """Move a visit's picks to the end of `Chain.lifted`, and return its new length."""
    work = chain.work
    while work.visit_pick[visit] != NONE:
        pick, row = work.visit_pick[visit], chain.lifted[lifted]
        row[0], row[1] = chain.lookup.pick_line[pick], work.pick_bin[pick]
        row[2], row[3] = work.pick_units[pick], to_period
        remove_pick(chain, pick)
        lifted += 1
    return lifted
