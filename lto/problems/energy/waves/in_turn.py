"""Planning the waves in turn, each with a share of the limits and no sight of later orders."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace

from lto.problems.energy import SolveKeys
from lto.problems.energy.indexed import IndexedInstance, Wave, WavePlan
from lto.problems.energy.instance import J_PER_KJ
from lto.problems.energy.waves.forecast import Forecast
from lto.runtime.job import Job

# What `METHODS` names. It gets all waves, and gives their plans in sequence.
Planner = Callable[[list[Wave], Job[SolveKeys]], Iterable[WavePlan]]

# It plans one wave, given a forecast of the next. In the last wave, the forecast is None.
WavePlanner = Callable[[Wave, Forecast | None, Job[SolveKeys]], WavePlan]


def wave_by_wave(plan_wave: WavePlanner) -> Planner:
    """Make a planner that hands each wave to `plan_wave` as its orders arrive."""

    def plan_waves(waves: list[Wave], job: Job[SolveKeys]) -> Iterator[WavePlan]:
        sequence = WaveSequence(waves[0].indexed, len(waves), plan_wave, job)
        for wave in waves:
            sequence.forecast.observe(wave.orders)
            yield sequence.plan_next(wave)

    return plan_waves


class WaveSequence:
    """Carries the pods' slots, the energy spent and the job's limits from one wave to the next.

    Attributes
    ----------
    forecast
        It goes to `plan_wave` in each wave but the last. The caller shows it the orders.
    """

    def __init__(
        self, indexed: IndexedInstance, wave_count: int, plan_wave: WavePlanner, job: Job[SolveKeys]
    ) -> None:
        self.forecast = Forecast(indexed)
        self._plan_wave = plan_wave
        self._job = job
        self._waves_left = wave_count
        self._pod_slot = indexed.first_pod_slot
        self._spent_j = 0

    def plan_next(self, wave: Wave) -> WavePlan:
        """Plan a wave, with the pods where the waves before it have left them."""
        wave = replace(wave, pod_slot=self._pod_slot)
        share = 1 / self._waves_left
        self._waves_left -= 1
        if not wave.quota:
            return WavePlan(wave=wave, picking=wave.empty_picking(), pod_slot=wave.pod_slot)

        is_last = self._waves_left == 0
        forecast = None if is_last else self.forecast
        # Only in the last wave does a search's objective add up to that of a whole plan.
        spent_kj = self._spent_j / J_PER_KJ if is_last else None
        with self._job.monitor.part(share, spent_kj) as monitor:
            wave_plan = self._plan_wave(wave, forecast, replace(self._job, monitor=monitor))

        self._pod_slot = wave_plan.pod_slot
        self._spent_j += wave_plan.energy_j
        return wave_plan
