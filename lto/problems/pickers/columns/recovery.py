"""A plan from the columns, section 5.8: the compact model, on the racks of their routes only."""

from collections import defaultdict

import numpy as np

from lto.problems.pickers.baselines.exact import MOST_PAIRS, solve_around
from lto.problems.pickers.columns.master import Master, Route
from lto.problems.pickers.compact import Freedom
from lto.problems.pickers.indexed import Schedule
from lto.runtime.job import Job

TEMPLATES = (1, 2, 4, 8, 1_000_000)
LAST_SHARE = 0.95


def recover(best: Schedule, master: Master, job: Job) -> Schedule:
    """Everyone has more of its routes at each stage, from those that the master likes most."""
    costs, ranked = master.reduced_costs(), defaultdict(list)
    for route in sorted(costs, key=lambda it: (-master.weights.get(it, 0), costs[it])):
        if route.racks:
            ranked[route.is_robot, route.owner].append(route)
    for stage, count in enumerate(TEMPLATES):
        freedom = _freedom(best, [route for own in ranked.values() for route in own[:count]])
        racks = np.append(freedom.stops.sum(axis=1), freedom.pickers.sum(axis=1))
        if (racks * (racks - 1)).sum() // 2 > MOST_PAIRS:
            break
        best, _ = solve_around(best, freedom, job, LAST_SHARE / (len(TEMPLATES) - stage))
    return best


def _freedom(best: Schedule, routes: list[Route]) -> Freedom:
    """A robot may take any order that those racks can fill, and visit them in any sequence."""
    batch, (_, stops, pickers) = best.batch, map(np.zeros_like, Freedom.whole(best))
    for route in routes:
        (stops if route.is_robot else pickers)[route.owner, list(route.racks)] = True
    for call in best.calls:
        stops[call.robot, call.rack] = pickers[call.picker, call.rack] = True
    reaches = np.array([stops[:, batch.bin_rack[bins]].any(axis=1) for bins in batch.bins_of])
    return Freedom(np.array([reaches[list(it)].all(axis=0) for it in batch.orders]), stops, pickers)
