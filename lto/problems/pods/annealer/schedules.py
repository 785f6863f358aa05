"""Turning a chain's plan into a `Schedule`, and back."""

import numpy as np

from lto.annealing.compiler.kernels import entry_point
from lto.annealing.compiler.references import by_reference
from lto.annealing.journal import commit
from lto.arrays import NONE, Ints, ints
from lto.problems.pods.annealer.legs import book_leg, homebound_leg, inbound_leg
from lto.problems.pods.annealer.lookups import find_visit, slot_of
from lto.problems.pods.annealer.picks import add_pick
from lto.problems.pods.annealer.state import Chain
from lto.problems.pods.annealer.traffic import NO_CROWDING
from lto.problems.pods.indexed.schedule import AT_HOME, IndexedPick, Leg, Schedule


def schedule_of(chain: Chain) -> Schedule:
    """The chain's present plan. It is only valid if it keeps the soft limits."""
    return Schedule.of(_picks_of(chain), _legs_of(chain))


def load_schedule(chain: Chain, schedule: Schedule) -> None:
    """Put a valid schedule into an empty chain.

    Each of its visits must have a pick, and only a pod's last trip may end away from its home.
    """
    picks = ints(schedule.picks).reshape(-1, len(IndexedPick._fields))
    legs = ints(schedule.legs).reshape(-1, len(Leg._fields))
    if not _load(chain, picks, legs):
        raise RuntimeError("the annealer was given a schedule that breaks a limit")


def _picks_of(chain: Chain) -> list[IndexedPick]:
    state = chain.state
    constants = chain.constants
    picks = []
    for number in np.flatnonzero(state.pick_units).tolist():
        visit = state.pick_visit.item(number)
        pick = IndexedPick(
            line=constants.pick_line.item(number),
            bin=state.pick_bin.item(number),
            station=constants.visit_station.item(visit),
            period=constants.visit_period.item(visit),
            units=state.pick_units.item(number),
        )
        picks.append(pick)
    return picks


def _legs_of(chain: Chain) -> list[Leg]:
    state = chain.state
    legs = []
    for pod in np.flatnonzero(state.pod_last_leg != NONE).tolist():
        number = state.pod_last_leg[pod]
        while number != NONE:
            leg = Leg(
                pod=pod,
                period=state.leg_period.item(number),
                origin=state.leg_origin.item(number),
                target=state.leg_target.item(number),
            )
            legs.append(leg)
            number = state.leg_previous[number]
    return legs


@entry_point
def _load(whole_chain: Chain, picks: Ints, legs: Ints) -> bool:
    """Each row has the fields of an `IndexedPick` or a `Leg`. False if a leg breaks a limit."""
    chain = by_reference(whole_chain)
    for at in range(len(picks)):
        line, source, station, period, units = picks[at]
        add_pick(chain, line, source, slot_of(chain, station, period), units)
        commit(chain.journal)

    for at in range(len(legs)):
        pod, period, origin, target = legs[at]
        goes_to_storage = target <= AT_HOME
        if goes_to_storage:
            leg = homebound_leg(find_visit(chain, slot_of(chain, origin, period), pod))
        else:
            # The visit is in the period in which the pod's next leg leaves.
            _, visit_period, _, _ = legs[at + 1]
            leg = inbound_leg(find_visit(chain, slot_of(chain, target, visit_period), pod))

        if not book_leg(chain, pod, leg, origin, target, period, NO_CROWDING):
            return False
        commit(chain.journal)
    return True
