"""Deciding in turn: stations for orders, a sequence for totes, and then trips for robots."""

import heapq
from collections import Counter
from typing import NamedTuple

import numpy as np

from lto.arrays import Ints, ints, totals
from lto.problems.totes.indexed import IndexedInstance

# Algorithm 1 would send every order that shares a tote to one station.
MOST_STATION_SHARE = 1.2


class Draft(NamedTuple):
    """If totes enter in this sequence, the stations have room for their orders."""

    stations: list[int]
    sequence: list[int]
    trips: list[list[list[int]]]  # Of tasks, by robot.


def draft(indexed: IndexedInstance, name: str, rng: np.random.Generator) -> Draft:
    """``rules`` is the paper's R3, in round robin. ``greedy`` is G3, by Algorithms 1 to 3."""
    count, is_greedy = len(indexed.stations), name == "greedy"
    if is_greedy:
        queues = [_in_turn(indexed, cluster) for cluster in _clusters(indexed, rng)]
    else:
        queues = [list(range(station, len(indexed.orders), count)) for station in range(count)]
    stations = [at for _, at in sorted((o, at) for at, queue in enumerate(queues) for o in queue)]
    if (sequence := _most_urgent_first(indexed, queues, stations)) is None:
        from lto.problems.totes.untangling import untangle

        stations, sequence = untangle(indexed)
    loads = _nearest_first(indexed) if is_greedy else _round_robin(indexed, sequence)
    return Draft(stations, sequence, [_there_and_back(indexed, own, is_greedy) for own in loads])


def _similarity(indexed: IndexedInstance, order: int) -> Counter[int]:
    """Jaccard's, to each order that shares a tote."""
    own = indexed.totes_of[order]
    shared = Counter(other for tote in own for other in indexed.orders_of[tote])
    return Counter({o: n / (len(own) + len(indexed.totes_of[o]) - n) for o, n in shared.items()})


def _clusters(indexed: IndexedInstance, rng: np.random.Generator) -> list[list[int]]:
    """Algorithm 1. An order joins the cluster that is most like it, or else the smallest."""
    count, sizes = len(indexed.stations), indexed.floor.order_size
    clusters: list[list[int]] = [[] for _ in range(count)]
    cluster_of, work = dict[int, int](), np.zeros(count)
    for order in sorted(rng.permutation(len(sizes)).tolist(), key=lambda order: -sizes[order]):
        likeness = np.zeros(count)
        for other, similarity in _similarity(indexed, order).items():
            if other in cluster_of:
                likeness[cluster_of[other]] += similarity / len(clusters[cluster_of[other]])
        likeness *= work + sizes[order] <= MOST_STATION_SHARE * sizes.sum() / count
        chosen = cluster_of[order] = int(np.lexsort((work, -likeness))[0])
        clusters[chosen].append(order)
        work[chosen] += sizes[order]
    return clusters


def _in_turn(indexed: IndexedInstance, largest_first: list[int]) -> list[int]:
    queue, left = largest_first[:1], dict.fromkeys(largest_first[1:])
    while left:
        alike = (order for order, _ in _similarity(indexed, queue[-1]).most_common())
        queue.append(next((order for order in alike if order in left), next(iter(left))))
        del left[queue[-1]]
    return queue


def _most_urgent_first(
    indexed: IndexedInstance, queues: list[list[int]], stations: list[int]
) -> list[int] | None:
    """Algorithm 2: the tote that most of the orders at the heads of the queues need."""
    floor, count, at = indexed.floor, len(indexed.totes), ints(stations)
    line_tote = np.repeat(np.arange(count), np.diff(floor.tote_orders))
    visits, line_visit = np.unique(
        line_tote * len(queues) + at[floor.line_order], return_inverse=True
    )
    visit_tote, visit_station = np.divmod(visits, len(queues))
    lacking, in_line = floor.order_size.copy(), ints([o for queue in queues for o in queue])
    sequence, is_left = list[int](), np.ones(count, bool)
    while is_left.any():
        is_new = lacking == floor.order_size
        room = floor.open_orders - totals(at, ~is_new & (lacking > 0), len(queues))
        opening = totals(line_visit, is_new[floor.line_order], len(visits))
        fits = is_left & (totals(visit_tote, opening > room[visit_station], count) == 0)
        if not fits.any():
            return None
        is_due = ~is_new
        is_due[_heads(in_line[is_new[in_line]], at, room)] = True
        urgency = totals(line_tote, is_due[floor.line_order], count)
        sequence.append(tote := int(np.where(fits, urgency, -1).argmax()))
        lacking[indexed.orders_of[tote]] -= 1
        is_left[tote] = False
    return sequence


def _heads(waiting: Ints, at: Ints, room: Ints) -> Ints:
    """The first orders of each station's queue, for its free places."""
    stations = at[waiting]
    return waiting[np.arange(len(waiting)) - np.searchsorted(stations, stations) < room[stations]]


def _round_robin(indexed: IndexedInstance, sequence: list[int]) -> list[list[list[int]]]:
    robots, most = len(indexed.robots), indexed.floor.capacity
    shares = (sequence[robot::robots] for robot in range(robots))
    return [[own[k : k + most] for k in range(0, len(own), most)] for own in shares]


def _nearest_first(indexed: IndexedInstance) -> list[list[list[int]]]:
    """Algorithm 3. The robot that is free first takes the nearest tote, and unloads when full."""
    floor, is_left = indexed.floor, np.ones(len(indexed.totes), bool)
    loads: list[list[list[int]]] = [[] for _ in indexed.robots]
    turns = [(0, robot, place) for robot, place in enumerate(floor.starts.tolist())]
    while is_left.any():
        now, robot, place = turns[0]
        tote = int(np.where(is_left, floor.driving_s[place, : floor.inlet], np.inf).argmin())
        now, is_left[tote] = now + floor.driving_s[place, tote] + floor.shelf_s[tote], False
        if place >= floor.inlet:
            loads[robot].append([])
        loads[robot][-1].append(place := tote)
        if len(loads[robot][-1]) == floor.capacity:
            now += floor.driving_s[tote, floor.inlet] + floor.capacity * floor.transfer_s
            place = floor.inlet
        heapq.heapreplace(turns, (now, robot, place))
    return loads


def _there_and_back(
    indexed: IndexedInstance, loads: list[list[int]], nearest: bool
) -> list[list[int]]:
    """A robot takes back the loads that it brought, once it has brought them all."""
    back = [_nearest_from_outlet(indexed, load) for load in loads] if nearest else loads
    return [[2 * t + way for t in load] for way, own in enumerate((loads, back)) for load in own]


def _nearest_from_outlet(indexed: IndexedInstance, load: list[int]) -> list[int]:
    path, left = [indexed.floor.outlet], list(load)
    while left:
        path.append(left.pop(int(indexed.floor.driving_s[path[-1], left].argmin())))
    return path[1:]
