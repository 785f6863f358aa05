"""The optimum of a tiny instance, found by trying everything, with none of the methods' code."""

from functools import cache
from itertools import permutations, product
from math import inf


def optimum_kj(instance):
    """Try every station for every order and pod, and every way to park, wave after wave.

    The pods must start in the first slots, as they do in a corridor.
    """
    fetch_j = instance.trips.fetch_j.tolist()
    back_j = instance.trips.back_j.tolist()
    all_slots = set(range(len(instance.slots)))
    choices_by_wave = [_valid_visits(instance, orders) for orders in instance.arrivals]

    @cache
    def least_j(wave, pod_slot):
        if wave == instance.warehouse.waves:
            return 0

        least = inf
        for visits in choices_by_wave[wave]:
            kept_slots = {slot for pod, slot in enumerate(pod_slot) if pod not in visits}
            fetching_j = sum(fetch_j[station][pod_slot[pod]] for pod, station in visits.items())
            for new_slots in permutations(all_slots - kept_slots, len(visits)):
                total_j = fetching_j
                next_pod_slot = list(pod_slot)
                for (pod, station), slot in zip(visits.items(), new_slots, strict=True):
                    total_j += back_j[station][slot]
                    next_pod_slot[pod] = slot
                least = min(least, total_j + least_j(wave + 1, tuple(next_pod_slot)))
        return least

    return least_j(0, tuple(range(len(instance.pods)))) / 1000


def _valid_visits(instance, order_ids):
    """Each choice of visits, as stations by pod, with which the orders can be picked."""
    stations = range(len(instance.stations))
    stock = list(instance.inventory.values())
    needs = _valid_needs(instance, order_ids)

    valid = []
    for pod_station in product([None, *stations], repeat=len(stock)):
        visits = {pod: station for pod, station in enumerate(pod_station) if station is not None}
        supply = {(station, sku) for pod, station in visits.items() for sku in stock[pod]}
        if any(need <= supply for need in needs):
            valid.append(visits)
    return valid


def _valid_needs(instance, order_ids):
    """For each way to assign the orders within capacity and balance: its (station, SKU) pairs."""
    capacities = [station.capacity for station in instance.stations.values()]
    stations = range(len(capacities))

    needs = []
    for order_station in product(stations, repeat=len(order_ids)):
        lines = [0 for _ in stations]
        need = set()
        for order, station in zip(order_ids, order_station, strict=True):
            skus = instance.orders[order].skus
            lines[station] += len(skus)
            need |= {(station, sku) for sku in skus}

        has_room = all(order_station.count(station) <= capacities[station] for station in stations)
        if has_room and max(lines) - min(lines) <= instance.warehouse.balance_lines:
            needs.append(need)
    return needs
