"""The paper's compact model, of section 4.2, given to CP-SAT as a whole."""

import math

from lto.errors import InputError
from lto.problems.pickers.baselines.models.changes import AllowedChanges
from lto.problems.pickers.baselines.models.minimizing import minimize_makespan
from lto.problems.pickers.baselines.nearest import nearest
from lto.problems.pickers.indexed import IndexedInstance
from lto.problems.pickers.limits import MOST_RACK_PAIRS
from lto.problems.pickers.lsns.solution import Solution
from lto.problems.pickers.ticks import in_seconds
from lto.runtime.job import Job


def plan_batch(batch: IndexedInstance, job: Job) -> Solution:
    """Plan a batch with ``method=exact``, and tell the monitor what bound CP-SAT has proven."""
    _refuse_too_large(batch)
    result = minimize_makespan(nearest(batch), AllowedChanges.everything(batch), job)
    job.monitor.prove(in_seconds(result.bound))
    return result.solution


def _refuse_too_large(batch: IndexedInstance) -> None:
    routes = batch.robot_count + batch.picker_count
    racks_with_bins = len(set(batch.bin_rack))
    pairs = routes * math.comb(racks_with_bins, 2)
    if pairs > MOST_RACK_PAIRS:
        raise InputError(
            f"method=exact is for up to {MOST_RACK_PAIRS:,} pairs of racks in all routes, "
            f"and this batch has {pairs:,}"
        )
