"""The neighbourhoods of a wave: a visit, some others, and idle pods that could take their place."""

import numpy as np
from ortools.sat.python.cp_model import CpModel

from lto.arrays import NONE, Ints
from lto.errors import InputError
from lto.lsns.selectors import search
from lto.lsns.space import Anchors, Menu, Repair, Size
from lto.problems.energy.first_picking import first_picking
from lto.problems.energy.forecast import Forecast
from lto.problems.energy.indexed import Floor, Picking, Step, Wave
from lto.problems.energy.instance import Instance
from lto.problems.energy.lsns import features
from lto.problems.energy.lsns.solution import Standing
from lto.problems.energy.models.serving import Serving
from lto.runtime.cp_sat import solve
from lto.runtime.effort import Effort
from lto.runtime.job import Job
from lto.runtime.monitor import Monitor

VISITORS, IDLE_PODS, SHORTLIST = 3, 12, 150


def plan_wave(wave: Wave, _: Forecast | None, job: Job) -> Step:
    return search(WaveSpace(wave), job).step


class WaveSpace:
    """Keys count the pods, and then the pods again as anchors."""

    shapes = 1

    def __init__(self, wave: Wave) -> None:
        self._wave, self.key_count = wave, 2 * len(wave.homes)

    def start(self, name: str, monitor: Monitor) -> Standing:
        return Standing(self._wave, first_picking(self._wave))

    def objective(self, solution: Standing) -> float:
        return solution.energy_j / 1000

    def anchors(self, solution: Standing, size: Size) -> Anchors[int]:
        pods = solution.picking.visitors
        return Anchors(
            describe=lambda: features.of_anchors(solution, pods),
            places=pods.tolist(),
            parts=len(self._wave.homes) + pods[:, None],
            values=np.zeros(len(pods)),
        )

    def menu(self, solution: Standing, anchor: int, size: Size) -> Menu:
        wave, visitors = self._wave, np.setdiff1d(solution.picking.visitors, anchor)
        idle = np.setdiff1d(wave.useful_pods, solution.picking.visitors)
        shared = (
            np.diff(wave.stock.indptr) + 2 * wave.stock @ solution.duties(np.array([anchor]))[0]
        )
        promise = shared[idle] / np.maximum(1, solution.prices[:, idle].min(axis=0))
        idle = idle[np.argsort(-promise, kind="stable")[:SHORTLIST]]
        return Menu.of_kinds(
            lambda: features.of_elements(solution, anchor, visitors, idle),
            (visitors, round(VISITORS * size.scale)),
            (idle, round(IDLE_PODS * size.scale)),
        )

    def repair(
        self, solution: Standing, anchor: int, keys: Ints, effort: Effort
    ) -> Repair[Standing]:
        """By the slots' prices. The result is kept if its best parking confirms it."""
        wave, pods = self._wave, np.append(anchor, keys)
        serving = Serving(CpModel(), wave, pods, solution.picking, self._kept(solution, pods))
        serving.with_all_rules().model.minimize(serving.cost(solution.prices))
        outcome = solve(serving.model, effort)
        found = Standing(wave, serving.read(outcome.solver.value)) if outcome.found else solution
        best = min(found, solution, key=lambda it: it.energy_j)
        gain = (solution.energy_j - best.energy_j) * len(solution.picking.visitors)
        return Repair(best, gain / max(1, solution.energy_j), outcome.proven)

    def _kept(self, solution: Standing, pods: Ints) -> Picking:
        """Orders stay if their station alone supplies them without the given pods."""
        kept, wave = Picking(*map(np.copy, solution.picking)), self._wave
        kept.pod_station[pods] = NONE
        is_supplied = wave.lines @ (solution.at_stations(kept)[1] == 0).T == 0
        stays = is_supplied[np.arange(len(wave.orders)), kept.order_station]
        kept.order_station[~stays | (is_supplied.sum(axis=1) > 1)] = NONE
        return kept


def space_of(instance: Instance) -> WaveSpace:
    """The neighbourhoods of the first wave with orders, to collect samples from."""
    if not instance.orders:
        raise InputError("an instance without orders has nothing to learn from")
    return WaveSpace(Wave.of(instance, Floor(instance), next(filter(None, instance.arrivals))))
