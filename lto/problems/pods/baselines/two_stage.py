"""The decomposition of appendix B.2.1: stations and pods together, and then the schedule.

The first stage is equations (48) to (53), and the second is (54) to (65).
"""

from lto.problems.pods.baselines.stages.run import decompose
from lto.problems.pods.indexed import IndexedInstance
from lto.problems.pods.indexed.schedule import Schedule, Start
from lto.runtime.job import Job


def two_stage(indexed: IndexedInstance, job: Job, start: Start) -> Schedule:
    """Plan as ``three-stage`` does, but let orders change station while their pods are chosen."""
    return decompose(indexed, job, start, stations_at_once=2)
