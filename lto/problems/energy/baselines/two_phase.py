"""``method=two-phase``: the least energy to fetch, and then the nearest slots (section 4.2.1)."""

from lto.problems.energy.baselines.models.myopic import cheapest_picking
from lto.problems.energy.indexed import Costs, Wave, WavePlan
from lto.problems.energy.instance import J_PER_KJ
from lto.problems.energy.waves.forecast import Forecast
from lto.problems.energy.waves.in_turn import wave_by_wave
from lto.problems.energy.waves.parking import park_cheapest, park_nearest
from lto.runtime.job import Job


def plan_wave(wave: Wave, _: Forecast | None, job: Job) -> WavePlan:
    """Plan a wave, with no regard to the way back while the pods are chosen."""
    return pick_then_park(wave, wave.fetch_energies, job)


plan_waves = wave_by_wave(plan_wave)


def pick_then_park(wave: Wave, costs: Costs, job: Job) -> WavePlan:
    """Find the cheapest picking for `costs` that ignore parking, and park in the nearest slots.

    It also counts, for the summary, the energy that the best parking would have saved.
    """
    solved = cheapest_picking(wave, costs, job)
    job.monitor.count("proven_waves", solved.proven)

    wave_plan = park_nearest(wave, solved.picking)
    loss_j = wave_plan.energy_j - park_cheapest(wave, solved.picking).energy_j
    job.monitor.count("parking_loss_kj", loss_j / J_PER_KJ)
    return wave_plan
