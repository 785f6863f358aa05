"""The decomposition of appendix B.2.2: stations, then pods, and then the schedule.

The stages are equations (66) to (69), (70) to (73), and (54) to (65).
"""

from lto.problems.pods.baselines.stages.run import decompose
from lto.problems.pods.indexed import IndexedInstance
from lto.problems.pods.indexed.schedule import Schedule, Start
from lto.runtime.job import Job


def three_stage(indexed: IndexedInstance, job: Job, start: Start) -> Schedule:
    """Plan in stages, where an order's station is final before its pods are chosen."""
    return decompose(indexed, job, start, stations_at_once=1)
