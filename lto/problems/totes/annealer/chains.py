"""What ``anneal`` and ``rmha`` share: a chain for each worker, and the best plan among them."""

from lto.annealing.driver import Annealer
from lto.problems.totes.annealer.drafts import first_chain
from lto.problems.totes.annealer.state import Chain, empty_chain
from lto.problems.totes.baselines.starts import STARTS
from lto.problems.totes.indexed import IndexedInstance
from lto.runtime.job import Job


class ChainSearch(Annealer[Chain]):
    """A chain for each of the job's workers, all at the first plan. A subclass gives the steps."""

    def __init__(self, indexed: IndexedInstance, job: Job) -> None:
        first = first_chain(indexed, job, STARTS[job.start])
        others = [empty_chain(indexed, rng) for rng in job.rng.spawn(job.workers - 1)]
        self.chains = [first, *others]
        self.restart_from(first)

    def best_chain(self) -> Chain:
        """The chain that has met the lowest makespan, and among those the least driving."""
        return min(self.chains, key=lambda chain: (chain.best_makespan[0], chain.best_driving_s[0]))

    def best_objective(self) -> int:
        """The lowest makespan that any chain has met."""
        return int(self.best_chain().best_makespan[0])
