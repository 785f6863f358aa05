"""Lower bounds on the energy, after section 4.1.3.

The paper's bound fails when the way to a station and the way back cost different amounts. Here each
direction is bounded on its own.
"""

import math

import numpy as np

from lto.problems.energy.indexed import Wave

# A sum of fractions that should be whole must not be rounded up for its floating-point error.
_TOLERANCE = 1e-9


def least_total_energy_j(waves: list[Wave]) -> int:
    """A bound on the energy of all waves. Only in the first is it known where the pods stand."""
    first, *later = waves
    later_j = sum(least_energy_j(wave, slots_are_known=False) for wave in later)
    return least_energy_j(first, slots_are_known=True) + later_j


def least_energy_j(wave: Wave, slots_are_known: bool) -> int:
    """A bound on a wave's energy: its fewest visits, with the cheapest ways there and back.

    Unless `slots_are_known`, the bound holds wherever the pods stand as the wave begins.
    """
    fetch_j = wave.indexed.fetch_j.min(axis=0)
    if slots_are_known:
        fetch_j = fetch_j[wave.pod_slot[wave.useful_pods]]
    back_j = wave.indexed.back_j.min(axis=0)

    visits = fewest_visits(wave)
    return int(np.sort(fetch_j)[:visits].sum() + np.sort(back_j)[:visits].sum())


def fewest_visits(wave: Wave) -> int:
    """A bound on the number of visits in a wave."""
    if not wave.orders:
        return 0
    return max(_visits_to_bring_all_skus(wave), _stations_to_hold_all_orders(wave))


def _visits_to_bring_all_skus(wave: Wave) -> int:
    """A SKU takes at least 1 / n of a visit, if no pod that holds it has over n wanted SKUs.

    The sum is never below the paper's U / V, which takes the largest n for all SKUs.
    """
    best_pods_skus = (wave.stock * wave.skus_on_pod[:, None]).max(axis=0).toarray()
    visits = float((1 / best_pods_skus).sum())
    return math.ceil(visits - _TOLERANCE)


def _stations_to_hold_all_orders(wave: Wave) -> int:
    """Each station with an order needs a visit."""
    largest_first = np.sort(wave.indexed.capacity)[::-1]
    return int(np.searchsorted(largest_first.cumsum(), wave.quota)) + 1
