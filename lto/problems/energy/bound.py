"""Lower bounds: section 4.1.3, with the two directions bounded apart so that it is valid."""

import math

import numpy as np

from lto.problems.energy.indexed import Wave


def fewest_visits(wave: Wave) -> int:
    """Each SKU takes at least its share of the best pod that holds it. That is U / V or more."""
    if not wave.orders:
        return 0
    holds = np.diff(wave.stock.indptr)
    best = (wave.stock * holds[:, None]).max(axis=0).toarray()
    for_room = np.searchsorted(np.sort(wave.floor.capacity)[::-1].cumsum(), wave.quota) + 1
    return max(math.ceil((1 / best).sum() - 1e-9), int(for_room))


def least_energy_j(wave: Wave, homes_are_known: bool) -> int:
    visits, floor = fewest_visits(wave), wave.floor
    fetch_j = floor.fetch_j.min(axis=0)
    fetch_j = fetch_j[wave.homes[wave.useful_pods]] if homes_are_known else fetch_j
    return int(np.sort(fetch_j)[:visits].sum() + np.sort(floor.back_j.min(axis=0))[:visits].sum())
