"""The methods that rest on CP-SAT alone."""

from lto.problems.pods.layout import Layout
from lto.problems.pods.lsns.bookings import Block, Bookings
from lto.problems.pods.lsns.cutting import cut_short
from lto.problems.pods.lsns.domain import DomainSelector
from lto.problems.pods.lsns.greedy import greedy
from lto.problems.pods.lsns.space import PodSpace
from lto.problems.pods.schedule import Schedule, Start
from lto.search.job import Job
from lto.search.loop import Search, Selector
from lto.search.selectors import selector_for


def greedy_alone(layout: Layout, job: Job, start: Start) -> Schedule:
    return greedy(Bookings.of(layout, start()), job.monitor).schedule()


def search(layout: Layout, job: Job, start: Start) -> Schedule:
    """One start, one repair and one rule for sizes. Only the selector differs."""
    everything, done = int(layout.demand.order_units.sum()), None
    schedule, released = start(), int(layout.demand.order_release.max())
    while True:
        schedule = _improve(layout, job, schedule, everything)
        if schedule.units < everything:
            return done or schedule
        # Every order is served, so the rest of the time goes into finishing earlier.
        done, finish = schedule, max(take.period for take in schedule.takes)
        layout = layout.until(min(finish - 1, released + 2 * _busy_periods(done)))
        if job.monitor.stopped_by or not released <= layout.floor.periods < finish:
            return done
        schedule = cut_short(layout, done)


def _improve(layout: Layout, job: Job, schedule: Schedule, enough: int) -> Schedule:
    space = PodSpace(layout)
    select: Selector[Bookings, Block]
    select = DomainSelector(space) if job.method == "domain" else selector_for(job)
    search = Search(space, select, job.rng)
    return search.run(Bookings.of(layout, schedule), job.monitor, enough).schedule()


def _busy_periods(schedule: Schedule) -> int:
    return len({take.period for take in schedule.takes})
