"""All waves at once, with their orders known in advance: section 4.1."""

import math

from lto.errors import InputError
from lto.problems.energy.annealer.run import sketch
from lto.problems.energy.indexed import Floor, Step, Wave
from lto.problems.energy.models.horizon import Horizon
from lto.problems.energy.models.myopic import PARAMETERS
from lto.problems.energy.parking import park_cheapest
from lto.runtime.cp_sat import Value
from lto.runtime.job import Job
from lto.runtime.whole_model import solve_within_limits

MOST_CHOICES, SKETCH_SHARE = 150_000, 0.2


def plan_waves(waves: list[Wave], job: Job) -> list[Step]:
    refuse_large(waves[0].floor, 2 * len(waves) - 2, job.method)
    monitor, best = job.monitor, list[Step]()
    for number, wave in enumerate(waves):
        waves[number] = wave = wave.after(best[-1]) if best else wave
        picking = sketch(wave, wave.energies, job, SKETCH_SHARE / len(waves))
        best.append(park_cheapest(wave, picking))
    monitor.record((least_j := energy_j(waves, best)) / 1000, iterations=0)
    if monitor.stopped_by:
        return best
    horizon = Horizon(waves, best)
    horizon.model.add(horizon.energy_j >= round(1000 * (monitor.bound or 0)))
    horizon.model.minimize(horizon.energy_j)

    def hear(value: Value) -> None:
        nonlocal best, least_j
        if (joules := energy_j(waves, steps := horizon.read(value))) < least_j:
            best, least_j = steps, joules
            monitor.record(joules / 1000, iterations=0)

    outcome = solve_within_limits(horizon.model, job, hear, **PARAMETERS)
    if outcome and outcome.found:
        monitor.prove(math.floor(outcome.solver.best_objective_bound + 0.5) / 1000)
    return best


def energy_j(waves: list[Wave], steps: list[Step]) -> int:
    later = map(Wave.after, waves[1:], steps)
    return sum(map(Wave.energy_j, [waves[0], *later], steps))


def refuse_large(floor: Floor, tracked_trips: int, method: str) -> None:
    places = floor.slot_place.max() + 1
    choices = (1 + tracked_trips * places) * len(floor.first_homes) * floor.stations
    if choices > MOST_CHOICES:
        raise InputError(
            f"method={method} is for up to {MOST_CHOICES:,} choices of pod, station and slot, "
            f"and this instance has {choices:,}"
        )
