"""``method=hybrid``: the annealer, with turns of the learned neighbourhood search on its plan.

That search needs a valid plan, so it gets a turn after each strict round.
"""

from lto.annealing.driver import run_annealer
from lto.lsns.generation import LearnedSelector
from lto.lsns.loop import Search
from lto.problems.pods.annealer.run import PodAnnealer
from lto.problems.pods.annealer.schedules import schedule_of
from lto.problems.pods.annealer.tuning import Tuning
from lto.problems.pods.indexed import IndexedInstance
from lto.problems.pods.indexed.schedule import Schedule, Start
from lto.problems.pods.lsns.solution import Solution
from lto.problems.pods.lsns.space import PodSpace, compile_space
from lto.runtime.job import Job

# The strict rounds begin sooner than in plain annealing, to leave time for the turns.
TUNING = Tuning(strict_share=0.1)


def hybrid(indexed: IndexedInstance, job: Job, start: Start) -> Schedule:
    """The best schedule that both searches together find from the one that `start` makes."""
    annealer = HybridAnnealer(indexed, job, start)
    run_annealer(annealer, job.monitor)
    return annealer.best_schedule()


class HybridAnnealer(PodAnnealer):
    """An annealer whose leading chain has one neighbourhood repaired after each strict round."""

    def __init__(self, indexed: IndexedInstance, job: Job, start: Start) -> None:
        compile_space(job.monitor)
        super().__init__(indexed, job, start, TUNING)
        self._indexed = indexed
        self._monitor = job.monitor
        selector = LearnedSelector(job.model, job.search)
        self._search = Search.for_job(PodSpace.for_job(indexed, job), selector, job)
        self._turn_is_due = False

    def start_round(self, progress: float) -> None:
        """Give the search its turn first. It comes here so that no restart overwrites its gain."""
        if self._turn_is_due:
            self._repair_leading_plan()
        super().start_round(progress)
        self._turn_is_due = self.settings.strict

    def _repair_leading_plan(self) -> None:
        solution = Solution.of(self._indexed, schedule_of(self.leading_chain()))
        _, repair = self._search.step(solution, self._monitor)
        self.adopt(repair.solution.schedule())
        self._monitor.record(self.best_objective(), iterations=0)
