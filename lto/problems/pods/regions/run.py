"""Regions planned side by side, and joined into the start of a search across their borders."""

import math
import time
from collections.abc import Callable, Iterator
from dataclasses import replace
from itertools import islice

from joblib import Parallel, delayed, effective_n_jobs
from joblib.parallel import get_active_backend

from lto.arrays import Ints
from lto.problems.pods import SolveKeys
from lto.problems.pods.indexed import IndexedInstance
from lto.problems.pods.instance import Instance
from lto.problems.pods.plan import Plan
from lto.problems.pods.regions.borders import Regions, draw_borders
from lto.problems.pods.regions.parts import parts_of
from lto.problems.pods.regions.split import NO_REGION, split_orders, synergies
from lto.problems.pods.schedule import Schedule
from lto.runtime.effort import Effort
from lto.runtime.job import Job
from lto.runtime.monitor import Limits, Listener, Monitor
from lto.runtime.workers import worker_options

# Of the limits on time and iterations. The search across the borders gets the rest.
REGIONS_SHARE = 0.5
SPLIT_SHARE = 0.1
SPLIT_WORK = 2.0

Search = Callable[[Instance, IndexedInstance, Job[SolveKeys]], Schedule]


def plan_regions(
    instance: Instance, indexed: IndexedInstance, job: Job[SolveKeys], search: Search
) -> Schedule:
    """Ctrl-C keeps the regions that are finished."""
    monitor, joined = job.monitor, Plan()
    regions = draw_borders(indexed, job.options.regions)
    with monitor.interruptible():
        split = _split(indexed, regions, job)
        monitor.figures["orders_without_region"] = int((split == NO_REGION).sum())
        parts = list(parts_of(instance, indexed, regions, split))
        for plan, interrupted in _plan_in_waves(parts, job, search):
            joined = joined + plan
            monitor.record(sum(pick.quantity for pick in joined.picks), iterations=0)
            if interrupted:
                raise KeyboardInterrupt
    schedule = indexed.to_schedule(joined)
    monitor.figures["throughput_of_regions"] = schedule.units
    monitor.iteration += _region_iterations(monitor.limits) or 0
    return schedule


def _split(indexed: IndexedInstance, regions: Regions, job: Job[SolveKeys]) -> Ints:
    if job.options.split == "learned":
        scores = synergies(indexed, regions, job.model)
    else:
        scores = job.rng.random((len(indexed.orders), job.options.regions))
    deadline = time.monotonic() + SPLIT_SHARE * job.monitor.seconds_left
    return split_orders(indexed, regions, scores, Effort(SPLIT_WORK, deadline))


def _plan_in_waves(
    parts: list[Instance], job: Job[SolveKeys], search: Search
) -> Iterator[tuple[Plan, bool]]:
    """Workers are told seconds, and no deadline: another machine has another clock."""
    # A cluster says how many tasks it can run at once.
    workers, monitor = min(get_active_backend()[1] or job.workers, len(parts)), job.monitor
    pool = Parallel(workers, return_as="generator", batch_size=1, **worker_options())
    limits = monitor.limits._replace(iterations=_region_iterations(monitor.limits))
    whole = replace(job.options, regions=1)
    alone = replace(job, options=whole, workers=1, monitor=Monitor(limits, maximize=True))
    if limits.seconds is not None:
        if effective_n_jobs(workers) > 1:
            rehearsals = pool(delayed(_rehearse)(part, alone, search) for part in parts[:workers])
            monitor.excuse(max(rehearsals))
        waves = math.ceil(len(parts) / workers)
        limits = limits._replace(seconds=REGIONS_SHARE * monitor.seconds_left / waves)
    yield from pool(
        delayed(_plan_region)(part, replace(alone, rng=rng), search, limits)
        for part, rng in zip(parts, job.rng.spawn(len(parts)), strict=True)
    )


def _plan_region(
    part: Instance, job: Job[SolveKeys], search: Search, limits: Limits
) -> tuple[Plan, bool]:
    monitor = Monitor(limits, maximize=True, listener=job.monitor.listener)
    indexed = IndexedInstance(part, job.options.multi_stop)
    if not indexed.orders:
        return Plan(), False
    return indexed.to_plan(
        search(part, indexed, replace(job, monitor=monitor))
    ), monitor.interrupted


class _Compiling(Listener):
    """A search of no length has nothing else to say."""

    heard = False

    def note(self, message: str) -> None:
        self.heard = True


def _rehearse(part: Instance, job: Job[SolveKeys], search: Search) -> float:
    """Has a worker load all that it needs, and returns the seconds for which it had to compile."""
    started, compiling = time.monotonic(), _Compiling()
    glimpse = replace(part, orders=dict(islice(part.orders.items(), 1)))
    listening = replace(job, monitor=Monitor(Limits(), maximize=True, listener=compiling))
    _plan_region(glimpse, listening, search, Limits(seconds=0))
    return time.monotonic() - started if compiling.heard else 0.0


def _region_iterations(limits: Limits) -> int | None:
    return None if limits.iterations is None else int(REGIONS_SHARE * limits.iterations)
