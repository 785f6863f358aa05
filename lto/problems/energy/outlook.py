"""The default method: annealing, with what each pod's place will cost in the next wave.

The next wave fetches a pod with a chance that falls as its visit gets dearer. That chance is also
the slope of the wave's expected cost, so a logistic model of it integrates to that cost.
"""

from dataclasses import replace
from typing import NamedTuple

import numpy as np
from scipy.optimize import minimize
from scipy.special import expit

from lto.arrays import NONE, Flags, Floats, Ints, ints
from lto.problems.energy import SolveKeys
from lto.problems.energy.annealer.run import anneal, prices_at, sketch
from lto.problems.energy.forecast import Forecast
from lto.problems.energy.indexed import Costs, Step, Wave
from lto.problems.energy.parking import park, park_cheapest
from lto.runtime.job import Job

SCENARIOS, SKETCH_SHARE, FORECAST_SHARE, SCENARIO_EFFORT = 32, 0.1, 0.25, 0.1
_RIDGE, _LEAST_SLOPE = 1.0, 0.1


class Outlook(NamedTuple):
    slot_price: Floats  # What the next wave loses if the slot is taken.
    visit_j: Floats  # By slot.
    worth_j: Floats  # By pod: the cost of a visit at which its chance is a half.
    doubt_j: float

    def cost_j(self, pods: Ints, slots: Ints) -> Floats:
        surplus = (self.worth_j[pods] - self.visit_j[slots]) / self.doubt_j
        return np.asarray(self.slot_price[slots] - self.doubt_j * np.logaddexp(0, surplus))

    def costs(self, wave: Wave, usual: Step) -> Costs:
        """A part for the pod, if it parks as is usual, and one for the slot, with a usual pod."""
        pods, visitors = np.arange(len(wave.homes)), usual.picking.visitors
        by_slot = self.cost_j(visitors[:, None], np.arange(wave.floor.slots)).mean(axis=0)
        by_pod = self.cost_j(pods[:, None], usual.homes[visitors]).mean(axis=1)
        by_pod -= by_slot[usual.homes[visitors]].mean() + self.cost_j(pods, wave.homes)
        return Costs(wave.energies.fetch + ints(by_pod), wave.floor.back_j + ints(by_slot))


def plan_wave(wave: Wave, forecast: Forecast | None, job: Job[SolveKeys]) -> Step:
    start = None
    if forecast and not job.monitor.stopped_by:
        usual = park_cheapest(wave, start := sketch(wave, wave.energies, job, SKETCH_SHARE))
        if outlook := _look_ahead(wave, usual, forecast, job):
            picking = anneal(wave, outlook.costs(wave, usual), job, start)
            back_j, stations = wave.floor.back_j, picking.pod_station
            return park(wave, picking, lambda p, s: back_j[stations[p], s] + outlook.cost_j(p, s))
    return park_cheapest(wave, anneal(wave, wave.energies, job, start))


def _look_ahead(wave: Wave, usual: Step, forecast: Forecast, job: Job[SolveKeys]) -> Outlook | None:
    count = job.options.scenarios or SCENARIOS
    floor = wave.floor
    solved = list[tuple[Flags, Ints, Ints]]()
    with job.monitor.aside(FORECAST_SHARE) as monitor:
        for scenario in forecast.scenarios(usual, wave.quota, count, job.rng):
            if monitor.stopped_by:
                break
            share, own = 1 / (count - len(solved)), replace(job, monitor=monitor)
            picking = sketch(scenario, scenario.energies, own, share, SCENARIO_EFFORT)
            solved.append((picking.pod_station != NONE, *prices_at(scenario, picking)))
    if not solved:
        return None
    was_fetched, returning, slot_price = map(np.array, zip(*solved, strict=True))
    slot_price = slot_price.mean(axis=0)
    visit_j = (floor.fetch_j + returning.mean(axis=0)[:, None]).min(axis=0) - slot_price
    appeal = floor.stock @ forecast.chances(wave.quota)
    return Outlook(slot_price, visit_j, *_worth(was_fetched, appeal, visit_j[usual.homes]))


def _worth(was_fetched: Flags, appeal: Floats, visit_j: Floats) -> tuple[Floats, float]:
    """Fits the chance of a visit to its cost, and to the wanted SKUs that a pod may hold."""
    spread_j, chances = visit_j.std() + 1, was_fetched.mean(axis=0)
    scaled = (appeal - appeal.mean()) / (appeal.std() + 1e-9), (visit_j.mean() - visit_j) / spread_j
    columns = np.column_stack((np.ones(len(appeal)), *scaled))

    def loss(weights: Floats) -> tuple[float, Floats]:
        odds, ridge = columns @ weights, _RIDGE / len(was_fetched)
        misfit = (np.logaddexp(0, odds) - chances * odds).sum() + ridge * weights @ weights / 2
        return misfit, (expit(odds) - chances) @ columns + ridge * weights

    bounds = [(None, None), (0, None), (_LEAST_SLOPE, None)]
    *for_pod, slope = minimize(loss, np.ones(3), jac=True, bounds=bounds).x
    return visit_j.mean() + columns[:, :2] @ for_pod * spread_j / slope, spread_j / slope
