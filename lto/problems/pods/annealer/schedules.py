"""Between a chain's arrays and a `Schedule`."""

import numpy as np

from lto.annealing.compiler.kernels import entry_point
from lto.annealing.compiler.references import by_reference
from lto.annealing.journal import commit
from lto.arrays import NONE, Ints, ints
from lto.problems.pods.annealer.legs import book, homebound_leg, inbound_leg
from lto.problems.pods.annealer.picking import add_pick
from lto.problems.pods.annealer.reading import find_visit, slot_of
from lto.problems.pods.annealer.state import Chain
from lto.problems.pods.schedule import AT_HOME, Leg, Schedule, Take


def schedule_of(chain: Chain) -> Schedule:
    work, routes, lookup = chain.work, chain.routes, chain.lookup
    picks = np.flatnonzero(work.pick_units)
    visits = work.pick_visit[picks]
    takes = (
        lookup.pick_line[picks],
        work.pick_bin[picks],
        lookup.visit_station[visits],
        lookup.visit_period[visits],
        work.pick_units[picks],
    )
    legs = []
    for pod in np.flatnonzero(routes.pod_leg != NONE).tolist():
        leg = routes.pod_leg[pod]
        while leg != NONE:
            columns = (routes.leg_period, routes.leg_origin, routes.leg_target)
            legs.append(Leg(pod, *(column.item(leg) for column in columns)))
            leg = routes.leg_next[leg]
    return Schedule.of(map(Take._make, np.transpose(takes).tolist()), legs)


def load(chain: Chain, schedule: Schedule) -> None:
    """Put a valid schedule, with picks at every visit and homes reserved, into an empty chain."""
    takes, legs = ints(schedule.takes).reshape(-1, 5), ints(schedule.legs).reshape(-1, 4)
    if not _load(chain, takes, legs):
        raise RuntimeError("the annealer was given a schedule that breaks a limit")


@entry_point
def _load(state: Chain, takes: Ints, legs: Ints) -> bool:
    chain = by_reference(state)
    for at in range(len(takes)):
        line, source, station, period, units = takes[at]
        add_pick(chain, line, source, slot_of(chain, station, period), units)
        commit(chain.journal)
    for at in range(len(legs)):
        pod, period, origin, target = legs[at]
        if target <= AT_HOME:
            leg = homebound_leg(find_visit(chain, slot_of(chain, origin, period), pod))
        else:
            leg = inbound_leg(find_visit(chain, slot_of(chain, target, legs[at + 1, 1]), pod))
        if not book(chain, pod, leg, origin, target, period, NONE):
            return False
        commit(chain.journal)
    return True
