"""The methods that look at one wave only: sections 4.2.1, 4.2.2 and 6.5.1.

CP-SAT is far slower on these models than the paper's solver. So that the rivals are no weaker for
it, the annealer gives it a start, and gets the time that is left when there is no proof.
"""

from collections.abc import Callable
from dataclasses import replace
from typing import NamedTuple

import numpy as np
from ortools.sat.python.cp_model import CpModel

from lto.problems.energy.annealer.run import anneal, sketch
from lto.problems.energy.forecast import Forecast
from lto.problems.energy.indexed import Costs, Picking, Step, Wave
from lto.problems.energy.models.horizon import Horizon
from lto.problems.energy.models.serving import Serving
from lto.problems.energy.parking import park_cheapest, park_nearest
from lto.runtime.cp_sat import Value
from lto.runtime.job import Job
from lto.runtime.whole_model import solve_within_limits

SKETCH_SHARE, PROOF_SHARE, MOST_VISITS_TO_CHOOSE = 0.25, 0.5, 20_000
PARAMETERS = {"linearization_level": 2, "cp_model_probing_level": 0, "symmetry_level": 0}


class Solved(NamedTuple):
    picking: Picking
    proven: bool


def two_phase(wave: Wave, _: Forecast | None, job: Job) -> Step:
    return _with_nearest_slots(wave, least_cost(wave, Costs(wave.energies.fetch), job), job)


def fewest_visits(wave: Wave, _: Forecast | None, job: Job) -> Step:
    costs = Costs(np.full_like(wave.energies.fetch, 1000))
    return _with_nearest_slots(wave, least_cost(wave, costs, job), job)


def integrated(wave: Wave, _: Forecast | None, job: Job) -> Step:
    return park_cheapest(wave, _counted(least_cost(wave, wave.energies, job), job))


def least_cost(wave: Wave, costs: Costs, job: Job, share: float = 1) -> Solved:
    """`costs` are the energies, or those of fetching alone."""
    with job.monitor.aside(share, job.monitor.limits.iterations) as monitor:
        job = replace(job, monitor=monitor)
        picking = sketch(wave, costs, job, SKETCH_SHARE)
        if not monitor.stopped_by and costs.fetch.size <= MOST_VISITS_TO_CHOOSE:
            model, read = _model(wave, costs, picking)
            if found := solve(model, read, job, PROOF_SHARE):
                if found.proven:
                    return found
                picking = found.picking
        if monitor.limits.iterations is None and monitor.limits.seconds is not None:
            picking = anneal(wave, costs, job, picking)
    return Solved(picking, proven=False)


def solve(
    model: CpModel, read: Callable[[Value], Picking], job: Job, share: float
) -> Solved | None:
    """On one core, where CP-SAT keeps to the linear relaxation that these models need."""
    one_core = replace(job, workers=1)
    outcome = solve_within_limits(model, one_core, lambda _: None, share, **PARAMETERS)
    return Solved(read(outcome.solver.value), outcome.proven) if outcome and outcome.found else None


def fetch_model(wave: Wave, costs: Costs, hint: Picking) -> Serving:
    serving = Serving(CpModel(), wave, wave.useful_pods, hint).with_all_rules()
    serving.model.minimize(serving.cost(costs.fetch))
    return serving


def _model(wave: Wave, costs: Costs, hint: Picking) -> tuple[CpModel, Callable[[Value], Picking]]:
    """It holds nothing worse than its hint."""
    if costs.back is None:
        serving, pods = fetch_model(wave, costs, hint), hint.visitors
        serving.model.add(
            serving.cost(costs.fetch) <= costs.fetch[hint.pod_station[pods], pods].sum()
        )
        return serving.model, serving.read
    horizon = Horizon([wave], [step := park_cheapest(wave, hint)])
    horizon.model.add(horizon.energy_j <= wave.energy_j(step))
    horizon.model.minimize(horizon.energy_j)
    return horizon.model, lambda value: horizon.read(value)[0].picking


def _with_nearest_slots(wave: Wave, solved: Solved, job: Job) -> Step:
    step = park_nearest(wave, _counted(solved, job))
    loss_j = wave.energy_j(step) - wave.energy_j(park_cheapest(wave, solved.picking))
    job.monitor.count("parking_loss_kj", loss_j / 1000)
    return step


def _counted(solved: Solved, job: Job) -> Picking:
    job.monitor.count("proven_waves", solved.proven)
    return solved.picking
