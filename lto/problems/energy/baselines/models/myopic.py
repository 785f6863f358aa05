"""Solving one wave for its own costs alone, which the paper calls *myopic*.

CP-SAT is far slower on these models than the paper's solver. So that the baselines are no weaker
for it, the annealer gives CP-SAT a start, and gets the time that is left when there is no proof.
"""

from collections.abc import Callable
from dataclasses import replace
from typing import NamedTuple

from ortools.sat.python.cp_model import CpModel

from lto.problems.energy.annealer.run import anneal, anneal_briefly
from lto.problems.energy.baselines.models.horizon import HorizonModel
from lto.problems.energy.baselines.models.solver import solve_on_one_core
from lto.problems.energy.indexed import Costs, Picking, Wave
from lto.problems.energy.waves.parking import park_cheapest
from lto.problems.energy.waves.picking_model import PickingModel
from lto.runtime.cp_sat import Value
from lto.runtime.job import Job

# The most that the annealer's start and CP-SAT take, each as a share of the time that is left.
START_SHARE = 0.25
PROOF_SHARE = 0.5

# With more pairs of a pod and a station, the annealer works alone.
MOST_POSSIBLE_VISITS = 20_000


class SolvedPicking(NamedTuple):
    """A picking, and whether CP-SAT has proven that none is cheaper."""

    picking: Picking
    proven: bool


def cheapest_picking(wave: Wave, costs: Costs, job: Job, share: float = 1) -> SolvedPicking:
    """Search for a wave's cheapest picking, in a `share` of the time that is left.

    `costs` must be the wave's energies, or else ignore parking.
    """
    with job.monitor.aside(share, job.monitor.limits.iterations) as monitor:
        job = replace(job, monitor=monitor)
        picking = anneal_briefly(wave, costs, job, START_SHARE)

        if not monitor.stopped_by and costs.fetch.size <= MOST_POSSIBLE_VISITS:
            if costs.back is None:
                solved = _improve_fetching(wave, costs, picking, job)
            else:
                solved = _improve_energy(wave, picking, job)
            if solved is not None:
                if solved.proven:
                    return solved
                picking = solved.picking

        if monitor.limits.iterations is None and monitor.limits.seconds is not None:
            picking = anneal(wave, costs, job, start=picking)
    return SolvedPicking(picking=picking, proven=False)


def fetch_model(wave: Wave, costs: Costs, hint: Picking) -> PickingModel:
    """The model of the picking that is cheapest to fetch: (20) to (28)."""
    picking_model = PickingModel(CpModel(), wave, wave.useful_pods, hint)
    picking_model.add_all_rules()
    picking_model.model.minimize(picking_model.cost(costs.fetch))
    return picking_model


def solve_for_picking(
    model: CpModel, read: Callable[[Value], Picking], job: Job, share: float
) -> SolvedPicking | None:
    """Solve a model with a `share` of the job's limits, and `read` its picking if one is found."""
    outcome = solve_on_one_core(model, job, share)
    if outcome is None or not outcome.found:
        return None
    return SolvedPicking(picking=read(outcome.solver.value), proven=outcome.proven)


def _improve_fetching(wave: Wave, costs: Costs, start: Picking, job: Job) -> SolvedPicking | None:
    """Solve (20) to (28), for a picking that is no worse than `start`."""
    pods = start.visiting_pods
    start_cost = costs.fetch[start.pod_station[pods], pods].sum()

    picking_model = fetch_model(wave, costs, start)
    picking_model.model.add(picking_model.cost(costs.fetch) <= start_cost)
    return solve_for_picking(picking_model.model, picking_model.read, job, PROOF_SHARE)


def _improve_energy(wave: Wave, start: Picking, job: Job) -> SolvedPicking | None:
    """Solve (29) to (33), for a picking that is no worse than `start`."""
    hint = park_cheapest(wave, start)
    horizon = HorizonModel([hint])
    horizon.model.add(horizon.energy_j <= hint.energy_j)
    horizon.model.minimize(horizon.energy_j)

    def read(value: Value) -> Picking:
        (wave_plan,) = horizon.read(value)
        return wave_plan.picking

    return solve_for_picking(horizon.model, read, job, PROOF_SHARE)
