"""The matheuristic's three steps: a pool of pickings, scenarios, and better slots for the pods."""

from collections.abc import Iterator
from dataclasses import replace

from lto.problems.energy import SolveKeys
from lto.problems.energy.annealer.run import anneal_briefly
from lto.problems.energy.baselines.matheuristic.local_search import reposition
from lto.problems.energy.baselines.models.myopic import (
    cheapest_picking,
    fetch_model,
    solve_for_picking,
)
from lto.problems.energy.indexed import Picking, Wave, WavePlan
from lto.problems.energy.waves.forecast import Forecast
from lto.problems.energy.waves.in_turn import wave_by_wave
from lto.problems.energy.waves.parking import park_nearest
from lto.runtime.job import Job

POOL_SIZE = 100
SCENARIOS = 4

# Shares of the time that is left: for the pool if scenarios follow, and for those.
POOL_SHARE = 0.7
SCENARIOS_SHARE = 0.9

# Shares of the pool's time that is left: for its first picking, and for each further one.
FIRST_PICKING_SHARE = 0.4
NEXT_PICKING_SHARE = 0.5


def plan_wave(wave: Wave, forecast: Forecast | None, job: Job[SolveKeys]) -> WavePlan:
    """Take the best plan of the pool, and change its parking to suit scenarios of the next wave."""
    wave_plan = _best_of_pool(wave, job, share=1 if forecast is None else POOL_SHARE)
    if forecast is not None and not job.monitor.stopped_by:
        scenario_plans = _plan_scenarios(wave_plan, forecast, job)
        reposition(wave_plan, scenario_plans, job.monitor)
    return wave_plan


plan_waves = wave_by_wave(plan_wave)


def _best_of_pool(wave: Wave, job: Job, share: float) -> WavePlan:
    """Of the pickings that are cheapest to fetch, the best with the way back: section 5.1."""
    with job.monitor.aside(share, job.monitor.limits.iterations) as monitor:
        pool = _pool(wave, replace(job, monitor=monitor))
        wave_plans = (park_nearest(wave, picking) for picking in pool)
        return min(wave_plans, key=lambda wave_plan: wave_plan.energy_j)


def _pool(wave: Wave, job: Job) -> Iterator[Picking]:
    """The pickings that are cheapest to fetch. An iteration is one picking after the first.

    CP-SAT keeps no ranked pool of solutions. So they come from no-good cuts for as long as it can
    prove each one the next best, and after that from further runs of the annealer.
    """
    costs = wave.fetch_energies
    picking, proven = cheapest_picking(wave, costs, job, FIRST_PICKING_SHARE)
    yield picking

    ranking = fetch_model(wave, costs, picking) if proven else None
    for _ in range(POOL_SIZE - 1):
        if job.monitor.stopped_by:
            return
        if ranking is None:
            picking = anneal_briefly(wave, costs, job, NEXT_PICKING_SHARE)
        else:
            ranking.forbid(picking)
            solved = solve_for_picking(ranking.model, ranking.read, job, NEXT_PICKING_SHARE)
            if solved is None:
                return
            picking = solved.picking
            if not solved.proven:
                ranking = None
        yield picking
        job.monitor.record(None)


def _plan_scenarios(wave_plan: WavePlan, forecast: Forecast, job: Job[SolveKeys]) -> list[WavePlan]:
    """Plan scenarios of the next wave in two phases: section 5.2."""
    count = job.options.scenarios or SCENARIOS
    scenario_plans: list[WavePlan] = []
    for scenario in forecast.scenarios(wave_plan, count, job.rng):
        share = SCENARIOS_SHARE / (count - len(scenario_plans))
        solved = cheapest_picking(scenario, scenario.fetch_energies, job, share)
        scenario_plans.append(park_nearest(scenario, solved.picking))
        if job.monitor.stopped_by:
            break
    return scenario_plans
