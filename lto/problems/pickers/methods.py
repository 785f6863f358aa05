"""What each name in ``method=`` runs, and the course from batch to batch."""

from collections.abc import Callable
from dataclasses import replace

from lto.problems.pickers.batching import Shift
from lto.problems.pickers.bound import least_makespan
from lto.problems.pickers.indexed import Batch, Schedule
from lto.problems.pickers.instance import Instance, in_seconds
from lto.problems.pickers.plan import Plan
from lto.runtime.job import Job


def run(planner: Callable[[Batch, Job], Schedule], instance: Instance, job: Job) -> Plan:
    """Each batch gets the share of the limits that it has of the orders."""
    shift = Shift(instance)
    if not shift.waiting:
        job.monitor.prove(0)
    elif instance.warehouse.batch_period_s is None:
        job.monitor.prove(in_seconds(least_makespan(batch := shift.next_batch())))
        shift.carry_out(planner(batch, job))
    while shift.waiting:
        share = len((batch := shift.next_batch()).orders) / len(shift.waiting)
        with job.monitor.part(share, None) as monitor:
            monitor.prove(in_seconds(least_makespan(batch)))
            shift.carry_out(planner(batch, replace(job, monitor=monitor)))
    job.monitor.record(in_seconds(shift.clock), iterations=0)
    return shift.plan
