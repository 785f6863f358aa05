"""Two stages, with logic-based Benders cuts: section 4.2.3."""

from dataclasses import replace

from lto.problems.energy import SolveKeys
from lto.problems.energy.bound import least_energy_j
from lto.problems.energy.forecast import Forecast
from lto.problems.energy.indexed import Step, Wave
from lto.problems.energy.models.horizon import Horizon
from lto.problems.energy.models.myopic import PARAMETERS, integrated, least_cost
from lto.problems.energy.models.oracle import refuse_large
from lto.problems.energy.parking import park_cheapest
from lto.runtime.cp_sat import hinted
from lto.runtime.job import Job
from lto.runtime.whole_model import solve_within_limits

SCENARIOS = 4
FIRST_SHARE, MASTER_SHARE, SCENARIOS_SHARE = 0.3, 0.3, 0.3


def plan_wave(wave: Wave, forecast: Forecast | None, job: Job[SolveKeys]) -> Step:
    """An iteration is one cut. Costs are summed over the scenarios, to stay whole numbers."""
    if forecast is None:
        return integrated(wave, None, job)
    refuse_large(wave.floor, 1, job.method)
    best = step = park_cheapest(wave, least_cost(wave, wave.energies, job, FIRST_SHARE).picking)
    scenarios = list(
        forecast.scenarios(step, wave.quota, job.options.scenarios or SCENARIOS, job.rng)
    )
    if not scenarios or job.monitor.stopped_by:
        return best
    master, least = Horizon([wave], [step], goes_on=True), None
    surely = sum(least_energy_j(scenario, homes_are_known=False) for scenario in scenarios)
    future = hinted(master.model, surely, 2**40, surely)
    master.model.minimize(len(scenarios) * master.energy_j + future)
    while not job.monitor.stopped_by:
        later = _second_stage(scenarios, step, job)
        total = len(scenarios) * wave.energy_j(step) + later
        if least is None or total < least:
            best, least = step, total
        master.model.add(future >= later).only_enforce_if(master.leaves(step))
        master.model.add(len(scenarios) * master.energy_j + future < least)
        one_core = replace(job, workers=1)
        outcome = solve_within_limits(
            master.model, one_core, lambda _: None, MASTER_SHARE, **PARAMETERS
        )
        job.monitor.record(None)
        if outcome and outcome.is_impossible:
            break
        step = master.read(outcome.solver.value)[0] if outcome and outcome.found else step
    return best


def _second_stage(scenarios: list[Wave], step: Step, job: Job[SolveKeys]) -> int:
    total = 0
    for wave in (scenario.after(step) for scenario in scenarios):
        solved = least_cost(wave, wave.energies, job, SCENARIOS_SHARE / len(scenarios))
        total += wave.energy_j(park_cheapest(wave, solved.picking))
    return total
