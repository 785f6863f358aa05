"""The annealer, with turns of the learned search on its leading plan once that keeps every rule."""

from lto.problems.pods.annealer.run import Annealer
from lto.problems.pods.annealer.tuning import Tuning
from lto.problems.pods.layout import Layout
from lto.problems.pods.lsns.bookings import Bookings
from lto.problems.pods.lsns.space import PodSpace
from lto.problems.pods.schedule import Schedule, Start
from lto.search.generator import Generator
from lto.search.job import Job
from lto.search.loop import Search

TUNING = Tuning(strict_share=0.1)


def hybrid(layout: Layout, job: Job, start: Start) -> Schedule:
    annealer, monitor = Annealer(layout, job, start, TUNING), job.monitor
    search = Search(PodSpace(layout), Generator(job.model), job.rng)

    def take_turn() -> None:
        if not monitor.stopped_by:
            _, repair = search.step(Bookings.of(layout, annealer.current()), monitor)
            annealer.adopt(repair.solution.schedule())

    with monitor.interruptible():
        annealer.run(after_strict_round=take_turn)
    return annealer.best()
