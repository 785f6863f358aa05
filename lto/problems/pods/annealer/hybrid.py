"""The annealer, with turns of the learned search on its leading plan once that keeps every rule."""

from lto.lsns.generation import LearnedSelector
from lto.lsns.loop import Search
from lto.problems.pods.annealer.run import Annealer
from lto.problems.pods.annealer.tuning import Tuning
from lto.problems.pods.indexed import IndexedInstance
from lto.problems.pods.lsns.solution import Solution
from lto.problems.pods.lsns.space import PodSpace
from lto.problems.pods.schedule import Schedule, Start
from lto.runtime.job import Job

TUNING = Tuning(strict_share=0.1)


def hybrid(indexed: IndexedInstance, job: Job, start: Start) -> Schedule:
    annealer, monitor = Annealer(indexed, job, start, TUNING), job.monitor
    search = Search(PodSpace(indexed), LearnedSelector(job.model), job.rng)

    def take_turn() -> None:
        if not monitor.stopped_by:
            _, repair = search.step(Solution.of(indexed, annealer.current()), monitor)
            annealer.adopt(repair.solution.schedule())

    with monitor.interruptible():
        annealer.run(after_strict_round=take_turn)
    return annealer.best()
