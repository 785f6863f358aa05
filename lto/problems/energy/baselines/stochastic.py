"""``method=stochastic``: a two-stage model, solved with logic-based Benders cuts (section 4.2.3).

The first stage is this wave, and the second is a few scenarios of the next. A *master* model
proposes a plan for this wave. The scenarios are solved from where that plan leaves the pods, and a
cut tells the master their energy. An iteration is one cut.

Energies are summed over the scenarios, and not averaged, so that they stay whole numbers.
"""

from lto.problems.energy import SolveKeys
from lto.problems.energy.baselines import integrated
from lto.problems.energy.baselines.models.horizon import HorizonModel, refuse_large_model
from lto.problems.energy.baselines.models.myopic import cheapest_picking
from lto.problems.energy.baselines.models.solver import solve_on_one_core
from lto.problems.energy.bound import least_energy_j
from lto.problems.energy.indexed import Wave, WavePlan
from lto.problems.energy.waves.forecast import Forecast
from lto.problems.energy.waves.in_turn import wave_by_wave
from lto.problems.energy.waves.parking import park_cheapest
from lto.runtime.cp_sat import hinted
from lto.runtime.job import Job

SCENARIOS = 4

# Shares of the time that is left: for the first plan, and in each iteration for its two stages.
START_SHARE = 0.3
MASTER_SHARE = 0.3
SCENARIOS_SHARE = 0.3

_MOST_FUTURE_J = 2**40


def plan_wave(wave: Wave, forecast: Forecast | None, job: Job[SolveKeys]) -> WavePlan:
    """Plan a wave for the least sum of its energy and the mean energy of the scenarios."""
    if forecast is None:
        return integrated.plan_wave(wave, None, job)
    refuse_large_model(wave.indexed, open_ways=1, method=job.method)

    start = _plan_myopically(wave, job, START_SHARE)
    count = job.options.scenarios or SCENARIOS
    scenarios = list(forecast.scenarios(start, count, job.rng))
    if not scenarios or job.monitor.stopped_by:
        return start
    return _improve_by_cuts(start, scenarios, job)


plan_waves = wave_by_wave(plan_wave)


class _Master:
    """The model of this wave, with one variable for the energy of all scenarios: (36) and (38)."""

    def __init__(self, start: WavePlan, scenarios: list[Wave]) -> None:
        self.horizon = HorizonModel([start], more_waves_follow=True)
        self.model = self.horizon.model
        least_j = sum(least_energy_j(scenario, slots_are_known=False) for scenario in scenarios)
        self._future_j = hinted(self.model, least_j, _MOST_FUTURE_J, least_j)
        self._total_j = len(scenarios) * self.horizon.energy_j + self._future_j
        self.model.minimize(self._total_j)

    def add_optimality_cut(self, wave_plan: WavePlan, future_j: int) -> None:
        """If the pods park as in this plan, the scenarios cost at least `future_j`: (39)."""
        parks_alike = self.horizon.parks_like(wave_plan)
        self.model.add(self._future_j >= future_j).only_enforce_if(parks_alike)

    def add_cutoff(self, best_total_j: int) -> None:
        """Our own rule: a proposal must beat the best plan. The search ends when none can."""
        self.model.add(self._total_j < best_total_j)


def _improve_by_cuts(start: WavePlan, scenarios: list[Wave], job: Job) -> WavePlan:
    master = _Master(start, scenarios)
    proposal = start
    best = start
    best_total_j = None
    while not job.monitor.stopped_by:
        future_j = _future_j(proposal, scenarios, job)
        total_j = len(scenarios) * proposal.energy_j + future_j
        if best_total_j is None or total_j < best_total_j:
            best = proposal
            best_total_j = total_j

        master.add_optimality_cut(proposal, future_j)
        master.add_cutoff(best_total_j)
        outcome = solve_on_one_core(master.model, job, MASTER_SHARE)
        job.monitor.record(None)
        if outcome is not None and outcome.is_impossible:
            break
        if outcome is not None and outcome.found:
            (proposal,) = master.horizon.read(outcome.solver.value)
    return best


def _future_j(wave_plan: WavePlan, scenarios: list[Wave], job: Job) -> int:
    """The second stage: the energy of all scenarios if each follows a plan of this wave (37)."""
    share = SCENARIOS_SHARE / len(scenarios)
    return sum(
        _plan_myopically(scenario.after(wave_plan), job, share).energy_j for scenario in scenarios
    )


def _plan_myopically(wave: Wave, job: Job, share: float) -> WavePlan:
    return park_cheapest(wave, cheapest_picking(wave, wave.energies, job, share).picking)
