"""The methods that rest on CP-SAT alone."""

from lto.problems.pods.layout import Layout
from lto.problems.pods.lsns.bookings import Block, Bookings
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
    space = PodSpace(layout)
    select: Selector[Bookings, Block]
    select = DomainSelector(space) if job.method == "domain" else selector_for(job)
    first = Bookings.of(layout, start())
    return Search(space, select, job.rng).run(first, job.monitor).schedule()
