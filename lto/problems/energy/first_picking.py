"""Some valid picking for a wave, or the reason why there is none."""

import time

import numpy as np

from lto.arrays import NONE, Ints
from lto.errors import InputError
from lto.problems.energy.indexed import Floor, Picking, Wave, members
from lto.problems.energy.instance import Instance
from lto.runtime.effort import Effort

_MOST_WORK, _MOST_S = 2.0, 4.0


def refuse_impossible_waves(instance: Instance) -> None:
    """Where the pods stand makes no difference to that."""
    floor = Floor(instance)
    for number, orders in enumerate(instance.arrivals, 1):
        try:
            first_picking(Wave.of(instance, floor, orders))
        except InputError as error:
            raise InputError(f"wave {number}: {error}") from error


def first_picking(wave: Wave) -> Picking:
    if wave.quota > (room := wave.floor.capacity.sum()):
        raise InputError(f"it has {wave.quota} orders, and the stations hold {room}")
    return greedy_picking(wave) or _solved_picking(wave)


def greedy_picking(wave: Wave) -> Picking | None:
    """It takes the oldest orders, and gives up on a wave in which balance or stock is tight."""
    if (stations := _balanced_stations(wave)) is None:
        return None
    pod_station, holders = np.full(len(wave.homes), NONE), wave.stock.T.tocsr()
    lacking = np.equal.outer(np.arange(wave.floor.stations), stations) @ wave.lines > 0
    scarcest_first = np.argsort(np.diff(holders.indptr), kind="stable")
    for turn, station in np.argwhere(lacking.T[scarcest_first]):
        if lacking[station, sku := scarcest_first[turn]]:
            if not len(pods := (own := members(holders, sku))[pod_station[own] == NONE]):
                return None
            gains = (wave.stock @ lacking[station])[pods]
            pod = pods[np.argmax(gains / (1 + wave.floor.fetch_j[station, wave.homes[pods]]))]
            pod_station[pod], lacking[station, members(wave.stock, pod)] = station, False
    return Picking(stations, pod_station)


def _balanced_stations(wave: Wave) -> Ints | None:
    """The longest order first, to the station with the fewest lines."""
    room, stations = wave.floor.capacity.copy(), np.full(len(wave.orders), NONE)
    lines = np.zeros_like(room)
    for order in np.argsort(-wave.sizes[: wave.quota], kind="stable"):
        stations[order] = station = np.where(room > 0, lines, np.inf).argmin()
        lines[station] += wave.sizes[order]
        room[station] -= 1
    is_balanced = wave.floor.balance is None or np.ptp(lines) <= wave.floor.balance
    return stations if is_balanced else None


def _solved_picking(wave: Wave) -> Picking:
    from ortools.sat.python.cp_model import CpModel

    from lto.problems.energy.models.serving import Serving
    from lto.runtime.cp_sat import solve_in_full

    serving = Serving(CpModel(), wave, wave.useful_pods)
    balance = f"keeps the stations' lines within balance_lines, {wave.floor.balance}"
    supply = "lets pods supply all lines, since a pod visits only one station"
    for add_rule, aim in ((serving.share_out, balance), (serving.supply, supply)):
        add_rule()
        effort = Effort(_MOST_WORK, time.monotonic() + _MOST_S)
        outcome = solve_in_full(serving.model, effort, 1, lambda _: None)
        if not outcome.found:
            finding = "there is" if outcome.is_impossible else "a short search found"
            raise InputError(f"{finding} no sharing out of its orders that {aim}")
    return serving.read(outcome.solver.value)
