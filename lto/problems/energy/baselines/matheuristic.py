"""The local search matheuristic of section 5."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from lto.arrays import NONE, Floats, Ints
from lto.problems.energy import SolveKeys
from lto.problems.energy.annealer.run import sketch
from lto.problems.energy.forecast import Forecast
from lto.problems.energy.indexed import Costs, Picking, Step, Wave
from lto.problems.energy.models.myopic import fetch_model, least_cost, solve
from lto.problems.energy.models.stochastic import SCENARIOS
from lto.problems.energy.parking import park_nearest
from lto.runtime.job import Job
from lto.runtime.monitor import Monitor

POOL, FIRST_SHARE, POOL_SHARE, SCENARIOS_SHARE = 100, 0.4, 0.7, 0.9


def plan_wave(wave: Wave, forecast: Forecast | None, job: Job[SolveKeys]) -> Step:
    with job.monitor.aside(POOL_SHARE if forecast else 1, job.monitor.limits.iterations) as monitor:
        pool = _cheapest_to_fetch(wave, replace(job, monitor=monitor))
        step = min((park_nearest(wave, picking) for picking in pool), key=wave.energy_j)
    if forecast is None or job.monitor.stopped_by:
        return step
    count, futures = job.options.scenarios or SCENARIOS, list[Step]()
    for later in forecast.scenarios(step, wave.quota, count, job.rng):
        share = SCENARIOS_SHARE / (count - len(futures))
        solved = least_cost(later, Costs(later.energies.fetch), job, share)
        futures.append(park_nearest(later, solved.picking))
        if job.monitor.stopped_by:
            break
    return repositioned(wave, step, futures, job.monitor)


def _cheapest_to_fetch(wave: Wave, job: Job[SolveKeys]) -> Iterator[Picking]:
    """Ranked by no-good cuts while CP-SAT can prove them, and after that from annealing runs."""
    costs = Costs(wave.energies.fetch)
    picking, proven = least_cost(wave, costs, job, FIRST_SHARE)
    yield picking
    serving = fetch_model(wave, costs, picking) if proven else None
    for _ in range(POOL - 1):
        if job.monitor.stopped_by:
            return
        if serving:
            serving.forbid(picking)
            if not (found := solve(serving.model, serving.read, job, share=0.5)):
                return
            picking, serving = found.picking, serving if found.proven else None
        else:
            picking = sketch(wave, costs, job, share=0.5)
        yield picking
        job.monitor.record(None)


def repositioned(wave: Wave, step: Step, futures: list[Step], monitor: Monitor) -> Step:
    """Algorithm 1, which changes the homes of the step and of its futures in place."""
    back_j = wave.floor.back_j
    while not (monitor.interrupted or monitor.out_of_time):
        free, least, move = np.flatnonzero(wave.after(step).open_slots(np.arange(0))), -1e-6, None
        for pod in step.picking.visitors if len(free) else ():
            home, own_j = step.homes[pod], back_j[step.picking.pod_station[pod]]
            effects = [_effect(wave, future, pod, home, free) for future in futures]
            change = own_j[free] - own_j[home] + sum(it[0] for it in effects) / max(1, len(futures))
            if change[at := change.argmin()] < least:
                least, move = change[at], (pod, free[at], [it[1][at] for it in effects])
        if move is None:
            break
        pod, slot, followers = move
        for future, follower in zip(futures, followers, strict=True):
            if future.picking.pod_station[pod] == NONE:
                future.homes[pod] = slot
            if follower != NONE:
                future.homes[follower] = step.homes[pod]
        step.homes[pod] = slot
    return step


def _effect(wave: Wave, future: Step, pod: int, home: int, slots: Ints) -> tuple[Floats, Ints]:
    """For each slot that the pod could take: a scenario's change, and who then gets its home."""
    floor, stations, others = wave.floor, future.picking.pod_station, future.picking.visitors
    changes = (
        floor.back_j[stations[others], home] - floor.back_j[stations[others], future.homes[others]]
    )
    is_fetched, best = stations[pod] != NONE, changes.argmin()
    may_follow = changes[best] < 0 and not (is_fetched and home in future.homes)
    change = np.full(floor.slots, changes[best] if may_follow else 0.0)
    follower = np.full(floor.slots, others[best] if may_follow else NONE)
    if is_fetched:
        change += floor.fetch_j[stations[pod]] - floor.fetch_j[stations[pod], home]
    else:  # A pod that would have parked in the slot must make way.
        change[future.homes[others]], follower[future.homes[others]] = changes, others
    return change[slots], follower[slots]
