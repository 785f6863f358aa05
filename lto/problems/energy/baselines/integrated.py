"""``method=integrated``: the least energy of each wave, there and back (section 4.2.2)."""

from lto.problems.energy.baselines.models.myopic import cheapest_picking
from lto.problems.energy.indexed import Wave, WavePlan
from lto.problems.energy.waves.forecast import Forecast
from lto.problems.energy.waves.in_turn import wave_by_wave
from lto.problems.energy.waves.parking import park_cheapest
from lto.runtime.job import Job


def plan_wave(wave: Wave, _: Forecast | None, job: Job) -> WavePlan:
    """Choose a wave's picking and parking together, with no regard to the next wave."""
    solved = cheapest_picking(wave, wave.energies, job)
    job.monitor.count("proven_waves", solved.proven)
    return park_cheapest(wave, solved.picking)


plan_waves = wave_by_wave(plan_wave)
