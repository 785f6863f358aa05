"""What each name in ``method=`` runs, and the course from wave to wave."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial
from itertools import chain
from typing import Any

import numpy as np

from lto.arrays import NONE
from lto.errors import InputError
from lto.problems.energy import SolveKeys
from lto.problems.energy.annealer.run import compile_annealer
from lto.problems.energy.bound import least_energy_j
from lto.problems.energy.first_picking import refuse_impossible_waves
from lto.problems.energy.forecast import Forecast
from lto.problems.energy.indexed import Floor, Picking, Step, Wave
from lto.problems.energy.instance import Instance
from lto.problems.energy.limits import MOST_ORDERS_IN_A_WAVE
from lto.problems.energy.plan import Assignment, Plan, Visit, energy_kj
from lto.runtime.job import Job

# The forecast is None in the last wave.
WavePlanner = Callable[[Wave, Forecast | None, Job[SolveKeys]], Step]
Course = Iterator[tuple[list[str], Step]]


def run(planner: Any, instance: Instance, job: Job[SolveKeys]) -> Plan:
    refuse_impossible_waves(instance)
    waves = [*map(partial(Wave.of, instance, Floor(instance)), instance.arrivals)]
    if not instance.orders:
        job.monitor.prove(0)
        return Plan()
    compile_annealer(next(wave for wave in waves if wave.orders), job)
    if job.method == "wait-and-see" and any(instance.arrivals[1:]):
        plan = _after_waiting(instance, waves, planner, job)
    else:
        job.monitor.prove(sum(least_energy_j(it, it is waves[0]) for it in waves) / 1000)
        steps = planner(waves, job) if job.method == "oracle" else _in_turn(waves, planner, job)
        plan = _plan(instance, zip(instance.arrivals, steps, strict=True), first_wave=1)
    job.monitor.record(energy_kj(instance, plan), iterations=0)
    return plan


def _in_turn(waves: list[Wave], planner: WavePlanner, job: Job[SolveKeys]) -> Iterator[Step]:
    day = _Day(waves[0].floor, len(waves), planner, job)
    for wave in waves:
        day.forecast.see(wave.orders)
        yield day.plan(wave)


def _after_waiting(
    instance: Instance, waves: list[Wave], planner: WavePlanner, job: Job[SolveKeys]
) -> Plan:
    """Section 6.5.2. Should the orders that are left have no plan, the waves stay as they came."""
    if len(instance.orders) > MOST_ORDERS_IN_A_WAVE:
        raise InputError(
            f"method={job.method} is for up to {MOST_ORDERS_IN_A_WAVE:,} orders in all"
        )
    try:
        return _plan(instance, _from_the_backlog(instance, waves, planner, job), len(waves))
    except InputError:
        course = zip(instance.arrivals, _in_turn(waves, planner, job), strict=True)
        return _plan(instance, course, len(waves))


def _from_the_backlog(
    instance: Instance, waves: list[Wave], planner: WavePlanner, job: Job[SolveKeys]
) -> Course:
    floor, backlog = waves[0].floor, list(chain(*instance.arrivals))
    day = _Day(floor, len(waves), planner, job)
    day.forecast.see([order for wave in waves for order in wave.orders])
    for arrived in waves:
        step = day.plan(replace(Wave.of(instance, floor, backlog), quota=arrived.quota))
        yield backlog, step
        backlog = [backlog[k] for k in np.flatnonzero(step.picking.order_station == NONE)]


class _Day:
    """A planner gets one wave, a share of the limits, and no sight of later orders."""

    def __init__(self, floor: Floor, waves: int, planner: WavePlanner, job: Job[SolveKeys]) -> None:
        self._planner, self._job, self._waves_left = planner, job, waves
        self.forecast, self._homes, self._spent_j = Forecast(floor), floor.first_homes, 0

    def plan(self, wave: Wave) -> Step:
        wave, share = replace(wave, homes=self._homes), 1 / self._waves_left
        self._waves_left -= 1
        if not wave.quota:
            idle = Picking(np.full(len(wave.orders), NONE), np.full(len(wave.homes), NONE))
            return Step(idle, wave.homes)
        spent_kj = None if self._waves_left else self._spent_j / 1000
        with self._job.monitor.part(share, spent_kj) as monitor:
            forecast = self.forecast if self._waves_left else None
            step = self._planner(wave, forecast, replace(self._job, monitor=monitor))
        self._homes, self._spent_j = step.homes, self._spent_j + wave.energy_j(step)
        return step


def _plan(instance: Instance, course: Course, first_wave: int) -> Plan:
    pods, slots, stations = list(instance.pods), list(instance.slots), list(instance.stations)
    assignments, visits = list[Assignment](), list[Visit]()
    for wave, (orders, (picking, homes)) in enumerate(course, first_wave):
        seats = zip(orders, picking.order_station, strict=True)
        assignments += (Assignment(order, wave, stations[at]) for order, at in seats if at != NONE)
        for pod in picking.visitors:
            visits.append(
                Visit(wave, pods[pod], stations[picking.pod_station[pod]], slots[homes[pod]])
            )
    return Plan(tuple(assignments), tuple(visits))
