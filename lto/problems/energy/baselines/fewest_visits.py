"""``method=fewest-visits``: two-phase, with the number of visits as its aim (section 6.5.1)."""

import numpy as np

from lto.problems.energy.baselines.two_phase import pick_then_park
from lto.problems.energy.indexed import Costs, Wave, WavePlan
from lto.problems.energy.waves.forecast import Forecast
from lto.problems.energy.waves.in_turn import wave_by_wave
from lto.runtime.job import Job

# The annealer reports its costs in thousands, so each visit then counts 1.
VISIT_COST = 1000


def plan_wave(wave: Wave, _: Forecast | None, job: Job) -> WavePlan:
    """Plan a wave for objective (41), in which all visits cost the same."""
    costs = Costs(fetch=np.full_like(wave.energies.fetch, VISIT_COST))
    return pick_then_park(wave, costs, job)


plan_waves = wave_by_wave(plan_wave)
