"""Regions planned side by side, and joined into the start of a search across their borders."""

import math
import time
from collections.abc import Callable, Iterator
from dataclasses import replace

from joblib import Parallel, delayed

from lto.arrays import Ints
from lto.problems.pods.instance import Instance
from lto.problems.pods.layout import Layout
from lto.problems.pods.plan import Plan
from lto.problems.pods.regions.borders import Regions, draw_borders
from lto.problems.pods.regions.parts import parts_of
from lto.problems.pods.regions.split import NO_REGION, split_orders, synergies
from lto.problems.pods.schedule import Schedule
from lto.search.job import Job
from lto.search.monitor import Limits, Monitor
from lto.search.space import Effort
from lto.search.workers import leave_ctrl_c_to_parent

# Of the limits on time and iterations. The search across the borders gets the rest.
REGIONS_SHARE = 0.5
SPLIT_SHARE = 0.1
SPLIT_WORK = 2.0

Search = Callable[[Instance, Layout, Job], Schedule]


def plan_regions(instance: Instance, layout: Layout, job: Job, search: Search) -> Schedule:
    """Ctrl-C keeps the regions that are finished."""
    monitor, joined = job.monitor, Plan()
    regions = draw_borders(layout, job.regions)
    with monitor.interruptible():
        split = _split(layout, regions, job)
        monitor.figures["orders_without_region"] = int((split == NO_REGION).sum())
        parts = list(parts_of(instance, layout, regions, split))
        for plan, interrupted in _plan_in_waves(parts, job, search):
            joined = joined + plan
            monitor.record(sum(pick.quantity for pick in joined.picks), iterations=0)
            if interrupted:
                raise KeyboardInterrupt
    schedule = layout.to_schedule(joined)
    monitor.figures["throughput_of_regions"] = schedule.units
    monitor.iteration += _region_iterations(monitor.limits) or 0
    return schedule


def _split(layout: Layout, regions: Regions, job: Job) -> Ints:
    if job.split == "learned":
        scores = synergies(layout, regions, job.model)
    else:
        scores = job.rng.random((len(layout.orders), job.regions))
    deadline = time.monotonic() + SPLIT_SHARE * job.monitor.seconds_left
    return split_orders(layout, regions, scores, Effort(SPLIT_WORK, deadline))


def _plan_in_waves(parts: list[Instance], job: Job, search: Search) -> Iterator[tuple[Plan, bool]]:
    workers = min(job.workers, len(parts))
    wave_s = REGIONS_SHARE * job.monitor.seconds_left / math.ceil(len(parts) / workers)
    limits = job.monitor.limits._replace(iterations=_region_iterations(job.monitor.limits))
    alone = replace(job, regions=1, workers=1, monitor=Monitor(limits, maximize=True))
    # Other processes share the wall clock, and their time to start must count.
    tasks = [
        (part, replace(alone, rng=rng), search, time.time() + wave_s * (k // workers + 1))
        for k, (part, rng) in enumerate(zip(parts, job.rng.spawn(len(parts)), strict=True))
    ]
    pool = Parallel(workers, return_as="generator", initializer=leave_ctrl_c_to_parent)
    yield from pool(delayed(_plan_region)(*task) for task in tasks)


def _plan_region(part: Instance, job: Job, search: Search, ends_at: float) -> tuple[Plan, bool]:
    layout, limits = Layout(part, job.multi_stop), job.monitor.limits
    if not layout.orders:
        return Plan(), False
    if limits.seconds is not None:
        limits = limits._replace(seconds=max(0.0, ends_at - time.time()))
    monitor = Monitor(limits, maximize=True)
    return layout.to_plan(search(part, layout, replace(job, monitor=monitor))), monitor.interrupted


def _region_iterations(limits: Limits) -> int | None:
    return None if limits.iterations is None else int(REGIONS_SHARE * limits.iterations)
