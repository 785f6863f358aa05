"""The staged methods, and the two searches, which run a chain on each core."""

from collections.abc import Callable

from lto.annealing.old_rounds import Advance, Rounds
from lto.problems.totes.annealer import annealing, rotation
from lto.problems.totes.annealer.loading import cost_of, first_chain, schedule_of
from lto.problems.totes.annealer.state import Chain, empty_chain
from lto.problems.totes.indexed import IndexedInstance, Schedule
from lto.runtime.job import Job

ANNEALING, ROTATION = annealing.Tuning(), rotation.Tuning()
MEETINGS = 10


def in_stages(indexed: IndexedInstance, job: Job) -> Schedule:
    chain = first_chain(indexed, job, job.method)
    return schedule_of(indexed, chain, chain.best)


def anneal(indexed: IndexedInstance, job: Job) -> Schedule:
    """Ten times in a run, all chains go on from the cheapest."""
    team, meetings = _Team(indexed, job), 0
    work_s = team.chains[0].state.robot_driving_s.sum() / 2 + indexed.floor.shelf_s.sum()
    task_s = max(1.0, work_s / len(indexed.totes))

    def next_round() -> Advance:
        nonlocal meetings
        progress = team.rounds.cooling
        climate = ANNEALING.climate(progress, task_s, team.best.best_makespan.item())
        if meetings != (meetings := int(MEETINGS * progress)):
            team.restart_from(min(team.chains, key=lambda chain: cost_of(chain, climate.prices)))
        return lambda k, steps: annealing.anneal_steps(
            team.chains[k], steps, climate, team.rounds.halt
        )

    return team.run(next_round)


def rotate(indexed: IndexedInstance, job: Job) -> Schedule:
    team, prices = _Team(indexed, job), ROTATION.prices(len(indexed.robots))
    rotations = list(map(rotation.Rotation.at, team.chains))

    def advance(k: int, steps: int) -> int:
        chain, halt = team.chains[k], team.rounds.halt
        return rotation.rotate_steps(chain, rotations[k], steps, ROTATION, prices, halt)

    return team.run(lambda: advance)


class _Team:
    def __init__(self, indexed: IndexedInstance, job: Job) -> None:
        self._indexed = indexed
        first, self.rounds = first_chain(indexed, job, job.start), Rounds(job.monitor, job.workers)
        self.chains = [
            first,
            *(empty_chain(indexed, rng) for rng in job.rng.spawn(job.workers - 1)),
        ]
        self.restart_from(first)

    @property
    def best(self) -> Chain:
        return min(self.chains, key=lambda it: (it.best_makespan[0], it.best_driving_s[0]))

    def restart_from(self, leader: Chain) -> None:
        for chain in self.chains:
            chain.journal.memory[:] = leader.journal.memory

    def run(self, next_round: Callable[[], Advance]) -> Schedule:
        self.rounds.repeat(next_round, lambda: self.best.best_makespan.item())
        return schedule_of(self._indexed, self.best, self.best.best)
