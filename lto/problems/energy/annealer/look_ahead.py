"""``method=anneal``: annealing each wave, with an eye on what its parking will cost in the next.

A brief run gives a *draft* of the wave's plan. Scenarios of the next wave are solved roughly from
where the draft leaves the pods, and an `Outlook` is fitted to them. The long run and the final
parking then minimise this wave's energy plus that outlook.
"""

from dataclasses import replace

from lto.arrays import NONE, Floats, Ints
from lto.problems.energy import SolveKeys
from lto.problems.energy.annealer.outlook import SolvedScenario, fit_outlook
from lto.problems.energy.annealer.run import anneal, anneal_briefly, parking_prices
from lto.problems.energy.indexed import Wave, WavePlan
from lto.problems.energy.waves.forecast import Forecast
from lto.problems.energy.waves.in_turn import wave_by_wave
from lto.problems.energy.waves.parking import park, park_cheapest
from lto.runtime.job import Job

SCENARIOS = 32

# The most that the draft and all scenarios take, each as a share of the time that is left.
DRAFT_SHARE = 0.1
SCENARIOS_SHARE = 0.25

# A scenario gets this part of the steps of a brief run.
SCENARIO_EFFORT = 0.1


def plan_wave(wave: Wave, forecast: Forecast | None, job: Job[SolveKeys]) -> WavePlan:
    """Plan a wave. Without a forecast or time for a scenario, only its own energy counts."""
    if forecast is None or job.monitor.stopped_by:
        return park_cheapest(wave, anneal(wave, wave.energies, job))

    draft = park_cheapest(wave, anneal_briefly(wave, wave.energies, job, DRAFT_SHARE))
    scenarios = _solve_scenarios(draft, forecast, job)
    if not scenarios:
        return park_cheapest(wave, anneal(wave, wave.energies, job, start=draft.picking))

    outlook = fit_outlook(draft, scenarios, forecast)
    picking = anneal(wave, outlook.costs(draft), job, start=draft.picking)

    def present_and_future_j(pods: Ints, slots: Ints) -> Floats:
        back_j: Ints = wave.indexed.back_j[picking.pod_station[pods], slots]
        return back_j + outlook.future_j(pods, slots)

    return park(wave, picking, present_and_future_j)


plan_waves = wave_by_wave(plan_wave)


def _solve_scenarios(
    draft: WavePlan, forecast: Forecast, job: Job[SolveKeys]
) -> list[SolvedScenario]:
    count = job.options.scenarios or SCENARIOS
    solved: list[SolvedScenario] = []
    with job.monitor.aside(SCENARIOS_SHARE) as monitor:
        job = replace(job, monitor=monitor)
        for scenario in forecast.scenarios(draft, count, job.rng):
            if monitor.stopped_by:
                break
            share = 1 / (count - len(solved))
            picking = anneal_briefly(scenario, scenario.energies, job, share, SCENARIO_EFFORT)
            is_fetched = picking.pod_station != NONE
            prices = parking_prices(scenario, picking)
            solved.append(SolvedScenario(is_fetched=is_fetched, prices=prices))
    return solved
