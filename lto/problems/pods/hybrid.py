"""The annealer, with turns of the learned search on its leading plan as it cools."""

from lto.problems.pods.annealer.run import Annealer
from lto.problems.pods.layout import Layout
from lto.problems.pods.lsns.bookings import Bookings
from lto.problems.pods.lsns.space import PodSpace
from lto.problems.pods.schedule import Schedule
from lto.search.generator import Generator
from lto.search.job import Job
from lto.search.loop import Search

# A hot annealer would undo a repair at once.
FIRST_TURN_AT = 0.7
ROUNDS_BETWEEN_TURNS = 10


def hybrid(layout: Layout, job: Job) -> Schedule:
    annealer, monitor = Annealer(layout, job), job.monitor
    search, rounds = Search(PodSpace(layout), Generator(job.model), job.rng), 0

    def take_turn() -> None:
        nonlocal rounds
        rounds += annealer.cooling >= FIRST_TURN_AT
        if rounds == ROUNDS_BETWEEN_TURNS and not monitor.stopped_by:
            _, repair = search.step(Bookings.of(layout, annealer.current()), monitor)
            annealer.adopt(repair.solution.schedule())
            rounds = 0

    with monitor.interruptible():
        annealer.run(between_rounds=take_turn)
    return annealer.best()
