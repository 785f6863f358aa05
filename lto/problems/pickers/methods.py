"""What comes before and after every planner: cutting the orders into batches, and their bounds."""

from collections.abc import Callable
from dataclasses import replace

from lto.problems.pickers.batching.batcher import Batcher
from lto.problems.pickers.bound import least_makespan
from lto.problems.pickers.indexed import IndexedInstance
from lto.problems.pickers.instance import Instance
from lto.problems.pickers.lsns.solution import Solution
from lto.problems.pickers.plan import Plan
from lto.problems.pickers.ticks import in_seconds
from lto.runtime.job import Job

Planner = Callable[[IndexedInstance, Job], Solution]


def run(planner: Planner, instance: Instance, job: Job) -> Plan:
    """Plan an instance, by giving the `planner` one batch of its orders at a time."""
    batcher = Batcher(instance)
    if not instance.orders:
        job.monitor.prove(0)
    elif instance.warehouse.batch_period_s is None:
        batcher.carry_out(_plan_batch(planner, batcher.next_batch(), job))
    else:
        _plan_batch_after_batch(planner, batcher, job)

    job.monitor.record(in_seconds(batcher.clock), iterations=0)
    return batcher.plan


def _plan_batch_after_batch(planner: Planner, batcher: Batcher, job: Job) -> None:
    """Each batch gets the share of the remaining limits that it has of the remaining orders."""
    while batcher.unplanned_orders:
        batch = batcher.next_batch()
        share = batch.order_count / len(batcher.unplanned_orders)
        with job.monitor.part(share, None) as monitor:
            batcher.carry_out(_plan_batch(planner, batch, replace(job, monitor=monitor)))


def _plan_batch(planner: Planner, batch: IndexedInstance, job: Job) -> Solution:
    job.monitor.prove(in_seconds(least_makespan(batch)))
    return planner(batch, job)
