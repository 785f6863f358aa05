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
from lto.problems.pods.schedule import AT_HOME, Leg, Schedule, Take


def schedule_of(chain: Chain) -> Schedule:
    """The chain's present plan. It is only valid if it keeps the soft limits."""
    return Schedule.of(_takes_of(chain), _legs_of(chain))


def load_schedule(chain: Chain, schedule: Schedule) -> None:
    """Put a valid schedule into an empty chain.

    Each of its visits must have a pick, and only a pod's last trip may end away from its home.
    """
    takes = ints(schedule.takes).reshape(-1, len(Take._fields))
    legs = ints(schedule.legs).reshape(-1, len(Leg._fields))
    if not _load(chain, takes, legs):
        raise RuntimeError("the annealer was given a schedule that breaks a limit")


def _takes_of(chain: Chain) -> list[Take]:
    state = chain.state
    constants = chain.constants
    takes = []
    for pick in np.flatnonzero(state.pick_units).tolist():
        visit = state.pick_visit.item(pick)
        take = Take(
            line=constants.pick_line.item(pick),
            bin=state.pick_bin.item(pick),
            station=constants.visit_station.item(visit),
            period=constants.visit_period.item(visit),
            units=state.pick_units.item(pick),
        )
        takes.append(take)
    return takes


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
def _load(whole_chain: Chain, takes: Ints, legs: Ints) -> bool:
    """Each row has the fields of a `Take` or a `Leg`. False if a leg breaks a limit."""
    chain = by_reference(whole_chain)
    for at in range(len(takes)):
        line, source, station, period, units = takes[at]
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
