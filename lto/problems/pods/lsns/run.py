"""The methods that rest on CP-SAT alone."""

from lto.lsns.loop import Search, Selector
from lto.lsns.selectors import selector_for
from lto.problems.pods.baselines.domain import DomainSelector
from lto.problems.pods.baselines.greedy import greedy
from lto.problems.pods.indexed import IndexedInstance
from lto.problems.pods.lsns.cutting import cut_short
from lto.problems.pods.lsns.solution import Block, Solution
from lto.problems.pods.lsns.space import PodSpace
from lto.problems.pods.schedule import Schedule, Start
from lto.runtime.job import Job


def greedy_alone(indexed: IndexedInstance, job: Job, start: Start) -> Schedule:
    return greedy(Solution.of(indexed, start()), job.monitor).schedule()


def search(indexed: IndexedInstance, job: Job, start: Start) -> Schedule:
    """One start, one repair and one rule for sizes. Only the selector differs."""
    everything, done = int(indexed.demand.order_units.sum()), None
    schedule, released = start(), int(indexed.demand.order_release.max())
    while True:
        schedule = _improve(indexed, job, schedule, everything)
        if schedule.units < everything:
            return done or schedule
        # Every order is served, so the rest of the time goes into finishing earlier.
        done, finish = schedule, max(take.period for take in schedule.takes)
        indexed = indexed.until(min(finish - 1, released + 2 * _busy_periods(done)))
        if job.monitor.stopped_by or not released <= indexed.floor.periods < finish:
            return done
        schedule = cut_short(indexed, done)


def _improve(indexed: IndexedInstance, job: Job, schedule: Schedule, enough: int) -> Schedule:
    space = PodSpace(indexed)
    select: Selector[Solution, Block]
    select = DomainSelector(space) if job.method == "domain" else selector_for(job)
    search = Search(space, select, job.rng)
    return search.run(Solution.of(indexed, schedule), job.monitor, enough).schedule()


def _busy_periods(schedule: Schedule) -> int:
    return len({take.period for take in schedule.takes})
