"""Regions planned side by side, and joined into the start of a search across their borders."""

import math
import time
from collections.abc import Callable, Iterator
from dataclasses import replace
from itertools import islice
from typing import NamedTuple

from joblib import Parallel, delayed, effective_n_jobs
from joblib.parallel import get_active_backend

from lto.arrays import Ints
from lto.problems.pods import SolveKeys
from lto.problems.pods.indexed import IndexedInstance
from lto.problems.pods.indexed.conversion import to_plan, to_schedule
from lto.problems.pods.indexed.schedule import Schedule
from lto.problems.pods.instance import Instance
from lto.problems.pods.lsns.space import compile_space
from lto.problems.pods.plan import Plan, throughput
from lto.problems.pods.regions.borders import Regions, draw_borders
from lto.problems.pods.regions.parts import parts_of
from lto.problems.pods.regions.split import NO_REGION, split_orders, synergies
from lto.runtime.effort import Effort
from lto.runtime.job import Job
from lto.runtime.monitor import Limits, Listener, Monitor
from lto.runtime.workers import worker_options

# The most that the split takes: a share of the time that is left, and CP-SAT's deterministic work.
SPLIT_SHARE = 0.1
SPLIT_WORK = 2.0
# The regions' share of the time and iterations. The search across the borders gets the rest.
REGIONS_SHARE = 0.5

# Plans one region. It is sent to other processes, so it must be possible to pickle it.
Search = Callable[[Instance, IndexedInstance, Job[SolveKeys]], Schedule]


class _RegionResult(NamedTuple):
    """A region's plan, and whether Ctrl-C cut its search short."""

    plan: Plan
    interrupted: bool


def plan_regions(
    instance: Instance, indexed: IndexedInstance, job: Job[SolveKeys], search: Search
) -> Schedule:
    """Plan each region by `search`, and join the plans. Ctrl-C keeps those that are finished."""
    monitor = job.monitor
    regions = draw_borders(indexed, job.options.regions)
    joined = Plan()

    with monitor.interruptible():
        split = _split(indexed, regions, job)
        monitor.figures["orders_without_region"] = int((split == NO_REGION).sum())
        parts = list(parts_of(instance, indexed, regions, split))
        for result in _plan_side_by_side(parts, job, search):
            joined += result.plan
            monitor.record(throughput(instance, joined), iterations=0)
            if result.interrupted:
                raise KeyboardInterrupt

    schedule = to_schedule(indexed, joined)
    monitor.figures["throughput_of_regions"] = schedule.units
    monitor.iteration += _region_iterations(monitor.limits) or 0
    return schedule


def _split(indexed: IndexedInstance, regions: Regions, job: Job[SolveKeys]) -> Ints:
    """Each order's region, by the scores that ``split=`` names."""
    if job.options.split == "learned":
        compile_space(job.monitor)
        scores = synergies(indexed, regions, job.model)
    else:
        scores = job.rng.random((len(indexed.orders), job.options.regions))
    deadline = time.monotonic() + SPLIT_SHARE * job.monitor.seconds_left
    return split_orders(indexed, regions, scores, Effort(SPLIT_WORK, deadline))


def _plan_side_by_side(
    parts: list[Instance], job: Job[SolveKeys], search: Search
) -> Iterator[_RegionResult]:
    """Plan the parts on one core each, in waves of as many as there are workers."""
    # A cluster says how many tasks it can run at once.
    _, cluster_workers = get_active_backend()
    workers = min(cluster_workers or job.workers, len(parts))
    pool = Parallel(workers, return_as="generator", batch_size=1, **worker_options())

    monitor = job.monitor
    limits = monitor.limits._replace(iterations=_region_iterations(monitor.limits))
    region_job = replace(
        job,
        options=replace(job.options, regions=1),
        workers=1,
        monitor=Monitor(limits, maximize=True),
    )

    if limits.seconds is not None:
        if effective_n_jobs(workers) > 1:
            warm_ups = (delayed(_warm_up)(part, region_job, search) for part in parts[:workers])
            monitor.excuse(max(pool(warm_ups)))
        # Workers are told seconds, and no deadline: another machine has another clock.
        waves = math.ceil(len(parts) / workers)
        limits = limits._replace(seconds=REGIONS_SHARE * monitor.seconds_left / waves)

    yield from pool(
        delayed(_plan_region)(part, replace(region_job, rng=rng), search, limits)
        for part, rng in zip(parts, job.rng.spawn(len(parts)), strict=True)
    )


def _plan_region(
    part: Instance, job: Job[SolveKeys], search: Search, limits: Limits
) -> _RegionResult:
    """A worker's task. The clock of its `limits` starts here."""
    monitor = Monitor(limits, maximize=True, listener=job.monitor.listener)
    indexed = IndexedInstance(part, job.options.multi_stop)
    if not indexed.orders:
        return _RegionResult(plan=Plan(), interrupted=False)
    schedule = search(part, indexed, replace(job, monitor=monitor))
    return _RegionResult(plan=to_plan(indexed, schedule), interrupted=monitor.interrupted)


class _CompilationListener(Listener):
    """Finds out whether a search of no length compiled, as it has nothing else to note."""

    has_compiled = False

    def note(self, message: str) -> None:
        """Take any note as that of compiling."""
        self.has_compiled = True


def _warm_up(part: Instance, job: Job[SolveKeys], search: Search) -> float:
    """Have a worker load all that it needs. Returns the seconds for which it had to compile."""
    started = time.monotonic()
    listener = _CompilationListener()
    monitor = Monitor(Limits(), maximize=True, listener=listener)
    one_order = replace(part, orders=dict(islice(part.orders.items(), 1)))
    _plan_region(one_order, replace(job, monitor=monitor), search, Limits(seconds=0))
    return time.monotonic() - started if listener.has_compiled else 0.0


def _region_iterations(limits: Limits) -> int | None:
    """How many iterations each region gets, if they are limited."""
    return None if limits.iterations is None else int(REGIONS_SHARE * limits.iterations)
