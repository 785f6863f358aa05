"""What comes before and after every planner: refusals, the bound, and the way back to ids."""

from collections.abc import Iterable, Iterator

from lto.arrays import NONE
from lto.problems.energy import SolveKeys
from lto.problems.energy.annealer.run import compile_annealer
from lto.problems.energy.bound import least_total_energy_j
from lto.problems.energy.indexed import WavePlan, waves_of
from lto.problems.energy.instance import J_PER_KJ, Instance
from lto.problems.energy.plan import Assignment, Plan, Visit, energy_kj
from lto.problems.energy.waves.first_picking import refuse_impossible_waves
from lto.problems.energy.waves.in_turn import Planner
from lto.runtime.job import Job


def run(planner: Planner, instance: Instance, job: Job[SolveKeys]) -> Plan:
    """Plan an instance with one of the planners that `METHODS` names.

    Raises
    ------
    InputError
        If a wave has no valid plan, or the instance is too large for the method.
    """
    refuse_impossible_waves(instance)
    if not instance.orders:
        job.monitor.prove(0)
        return Plan()

    waves = waves_of(instance)
    # Every method uses the annealer's kernels, if only for a start or for prices.
    compile_annealer(next(wave for wave in waves if wave.orders), job)

    # A plan that waits may mix the orders of several waves, so the bound doesn't hold for it.
    waits = job.method == "wait-and-see" and any(instance.arrivals[1:])
    if not waits:
        job.monitor.prove(least_total_energy_j(waves) / J_PER_KJ)

    plan = _with_ids(instance, planner(waves, job))
    job.monitor.record(energy_kj(instance, plan), iterations=0)
    return plan


def _with_ids(instance: Instance, wave_plans: Iterable[WavePlan]) -> Plan:
    assignments: list[Assignment] = []
    visits: list[Visit] = []
    for wave_plan in wave_plans:
        assignments += _assignments(instance, wave_plan)
        visits += _visits(instance, wave_plan)
    return Plan(assignments=tuple(assignments), visits=tuple(visits))


def _assignments(instance: Instance, wave_plan: WavePlan) -> Iterator[Assignment]:
    wave = wave_plan.wave
    station_ids = list(instance.stations)
    for order_id, station in zip(wave.order_ids, wave_plan.picking.order_station, strict=True):
        if station != NONE:
            yield Assignment(order=order_id, wave=wave.number, station=station_ids[station])


def _visits(instance: Instance, wave_plan: WavePlan) -> Iterator[Visit]:
    pod_ids = list(instance.pods)
    station_ids = list(instance.stations)
    slot_ids = list(instance.slots)
    for pod in wave_plan.picking.visiting_pods:
        yield Visit(
            wave=wave_plan.wave.number,
            pod=pod_ids[pod],
            station=station_ids[wave_plan.picking.pod_station[pod]],
            slot=slot_ids[wave_plan.pod_slot[pod]],
        )
