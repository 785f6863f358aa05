"""Making a plan of the settled visits, of which some may serve orders that never got complete."""

import numpy as np

from lto.annealing.compiler.kernels import entry_point
from lto.annealing.compiler.references import by_reference
from lto.annealing.journal import commit
from lto.arrays import NONE, Flags, Ints
from lto.problems.pods.beam.state import Beam
from lto.problems.pods.beam.trips import HOP, book, book_any_way
from lto.problems.pods.indexed.schedule import AT_HOME, IndexedPick, Leg, Schedule


def complete_part(beam: Beam, empty_memory: Ints) -> Schedule:
    """The schedule of the complete orders. This ends the search, as it books their trips afresh.

    A pod may need another route without the visits that fall away. If it finds none for a visit,
    that visit's orders go too. The journal's memory was `empty_memory` before the search.
    """
    visits = beam.settled
    count = beam.settled_count[0]
    is_used = np.arange(visits.picks_each) < visits.pick_count[:count, None]
    picks = np.flatnonzero(is_used)
    is_complete = beam.draft.order_missing == 0

    while True:
        picks = picks[is_complete[beam.demand.line_order[visits.line[picks]]]]
        pick_visit = picks // visits.picks_each
        beam.journal.memory[:] = empty_memory
        has_come = np.zeros(count, bool)
        _book_again(beam, np.unique(pick_visit), has_come)

        stranded = picks[~has_come[pick_visit]]
        if not len(stranded):
            return Schedule.of(_picks(beam, picks), _legs(beam, np.flatnonzero(has_come)))
        is_complete[beam.demand.line_order[visits.line[stranded]]] = False


@entry_point
def _book_again(whole_beam: Beam, wanted: Ints, has_come: Flags) -> None:
    """Book the `wanted` visits in turn, each in its old way if that still works."""
    beam = by_reference(whole_beam)
    visits = beam.settled
    for visit in wanted:
        pod = visits.pod[visit]
        station = visits.station[visit]
        period = visits.period[visit]
        departure = visits.departure[visit]
        if not book(beam, pod, station, period, departure):
            departure = book_any_way(beam, pod, station, period)
        if departure != NONE:
            visits.departure[visit] = departure
            has_come[visit] = True
        commit(beam.journal)


def _picks(beam: Beam, picks: Ints) -> list[IndexedPick]:
    visits = beam.settled
    visit = picks // visits.picks_each
    columns = (
        visits.line[picks],
        visits.bin[picks],
        visits.station[visit],
        visits.period[visit],
        visits.units[picks],
    )
    return [IndexedPick(*row) for row in np.column_stack(columns).tolist()]


def _legs(beam: Beam, booked: Ints) -> list[Leg]:
    visits = beam.settled
    routes: dict[int, list[Leg]] = {}
    for visit in booked[np.argsort(visits.period[booked])].tolist():
        pod = visits.pod.item(visit)
        station = visits.station.item(visit)
        departure = visits.departure.item(visit)

        route = routes.setdefault(pod, [])
        if departure == HOP:
            route[-1] = route[-1]._replace(target=station)
        else:
            route.append(Leg(pod=pod, period=departure, origin=AT_HOME, target=station))
        route.append(Leg(pod=pod, period=visits.period.item(visit), origin=station, target=AT_HOME))
    return [leg for route in routes.values() for leg in route]
