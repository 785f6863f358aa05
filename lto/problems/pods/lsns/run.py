"""The methods that run the neighbourhood search, which is Algorithm 1 of the paper.

They share the start, the repair and the rule for sizes. They differ only in their *selector*, which
chooses each neighbourhood.
"""

from collections.abc import Callable

from lto.lsns.loop import Search
from lto.lsns.selectors import selector_for
from lto.lsns.turns import Rota, Selector
from lto.problems.pods.indexed import IndexedInstance
from lto.problems.pods.indexed.schedule import Schedule, Start
from lto.problems.pods.lsns.cutting import cut_short
from lto.problems.pods.lsns.solution import Block, Solution
from lto.problems.pods.lsns.space import PodSpace, compile_space
from lto.runtime.job import Job

MakeSelector = Callable[[PodSpace], Selector[Solution, Block] | Rota]


def search(indexed: IndexedInstance, job: Job, start: Start) -> Schedule:
    """Plan by ``lto``, ``random`` or ``enhanced``, whose selectors serve every problem."""
    return search_with(lambda space: selector_for(space, job), indexed, job, start)


def search_with(
    make_selector: MakeSelector, indexed: IndexedInstance, job: Job, start: Start
) -> Schedule:
    """Search for the most units. Once every order is served, search for an earlier finish.

    For that, the horizon is shortened, and the search must fit in the orders that drop out. Each
    horizon has a space of its own, for which `make_selector` gives the selector.
    """
    all_units = int(indexed.demand.order_units.sum())
    last_release = int(indexed.demand.order_release.max())
    compile_space(job.monitor)
    schedule = start()
    complete: Schedule | None = None

    while True:
        space = PodSpace.for_job(indexed, job)
        loop = Search.for_job(space, make_selector(space), job)
        schedule = loop.run(Solution.of(indexed, schedule), job.monitor, all_units).schedule()
        if schedule.units < all_units:
            return schedule if complete is None else complete

        complete = schedule
        finish = max(pick.period for pick in complete.picks)
        # A plan that is mostly gaps can lose many periods at once.
        busy_periods = len({pick.period for pick in complete.picks})
        indexed = indexed.until(min(finish - 1, last_release + 2 * busy_periods))
        if job.monitor.stopped_by or not last_release <= indexed.warehouse.periods < finish:
            return complete
        schedule = cut_short(indexed, complete)
