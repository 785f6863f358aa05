"""Adaptive large neighbourhood search, with the hand-made selector among those that take turns."""

from lto.lsns.selectors import adaptive_rota
from lto.problems.pods.baselines.domain import DomainSelector
from lto.problems.pods.indexed import IndexedInstance
from lto.problems.pods.indexed.schedule import Schedule, Start
from lto.problems.pods.lsns.run import search_with
from lto.runtime.job import Job


def adaptive(indexed: IndexedInstance, job: Job, start: Start) -> Schedule:
    """Plan by the neighbourhood search, with a bandit that chooses each selector and shape."""
    return search_with(
        lambda space: adaptive_rota(space, job, DomainSelector(space)), indexed, job, start
    )
