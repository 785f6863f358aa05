"""``method=greedy``, the paper's G3, by its Algorithms 1 to 3.

Orders that share totes go to the same station, the most urgent totes go first, and each robot
drives to the nearest tote.
"""

import heapq
from collections import Counter
from typing import NamedTuple

import numpy as np

from lto.problems.totes.annealer.drafts import Draft, first_chain
from lto.problems.totes.annealer.reading import best_schedule
from lto.problems.totes.baselines.staged import Load, Queue, sequence_totes, there_and_back
from lto.problems.totes.indexed import IndexedInstance
from lto.problems.totes.schedule import Schedule
from lto.runtime.job import Job

# Similarity draws no order to a station that would then have more than so many times its share of
# the lines. Algorithm 1 would send every order that shares a tote to one station.
MOST_STATION_SHARE = 1.2


def plan_greedily(indexed: IndexedInstance, job: Job) -> Schedule:
    """The schedule of `draft_greedily`, with no search."""
    return best_schedule(indexed, first_chain(indexed, job, draft_greedily))


def draft_greedily(indexed: IndexedInstance, rng: np.random.Generator) -> Draft:
    """Decide stations, sequence and trips in turn. `rng` breaks ties between orders of a size."""
    queues = [_queue_by_similarity(indexed, cluster) for cluster in _cluster_orders(indexed, rng)]
    picking = sequence_totes(indexed, queues)

    trips = []
    for loads in _loads_by_nearest_tote(indexed):
        returned = [_nearest_first_from_outlet(indexed, load) for load in loads]
        trips.append(there_and_back(retrieved=loads, returned=returned))
    return Draft(order_station=picking.order_station, sequence=picking.sequence, trips=trips)


def _similarities(indexed: IndexedInstance, order: int) -> dict[int, float]:
    """By order that shares a tote with this one: the Jaccard index of their totes."""
    totes = indexed.totes_of[order]
    shared_totes = Counter(other for tote in totes for other in indexed.orders_of[tote])
    return {
        other: shared / (len(totes) + len(indexed.totes_of[other]) - shared)
        for other, shared in shared_totes.items()
    }


def _cluster_orders(indexed: IndexedInstance, rng: np.random.Generator) -> list[list[int]]:
    """Algorithm 1. By station: its orders, from the largest on.

    An order joins the cluster that is most like it on average, or else that of the fewest lines.
    """
    sizes = indexed.order_size
    most_lines = MOST_STATION_SHARE * sizes.sum() / indexed.station_count
    clusters: list[list[int]] = [[] for _ in range(indexed.station_count)]
    cluster_lines = np.zeros(indexed.station_count)
    cluster_of: dict[int, int] = {}

    shuffled = rng.permutation(indexed.order_count).tolist()
    for order in sorted(shuffled, key=lambda order: -sizes[order]):
        mean_similarity = np.zeros(indexed.station_count)
        for other, similarity in _similarities(indexed, order).items():
            if other in cluster_of:
                cluster = cluster_of[other]
                mean_similarity[cluster] += similarity / len(clusters[cluster])
        mean_similarity[cluster_lines + sizes[order] > most_lines] = 0

        best_first = np.lexsort((cluster_lines, -mean_similarity))
        chosen = int(best_first[0])
        cluster_of[order] = chosen
        clusters[chosen].append(order)
        cluster_lines[chosen] += sizes[order]
    return clusters


def _queue_by_similarity(indexed: IndexedInstance, largest_first: list[int]) -> Queue:
    """Each order is followed by the one most like it or, if none is like it, by the largest."""
    queue: Queue = []
    left = dict.fromkeys(largest_first)
    while left:
        similarities = _similarities(indexed, queue[-1]) if queue else {}
        alike = [order for order in similarities if order in left]
        largest = next(iter(left))
        chosen = max(alike, key=similarities.__getitem__, default=largest)
        queue.append(chosen)
        del left[chosen]
    return queue


class _FreeRobot(NamedTuple):
    """When and where a robot can go for its next tote. The earliest sorts first."""

    time_s: int
    robot: int
    place: int


def _loads_by_nearest_tote(indexed: IndexedInstance) -> list[list[Load]]:
    """Algorithm 3. By robot: its loads.

    The robot that is free first takes the nearest tote, and unloads when it is full.
    """
    loads: list[list[Load]] = [[] for _ in range(indexed.robot_count)]
    is_left = np.ones(indexed.tote_count, bool)
    free_robots = [
        _FreeRobot(time_s=0, robot=robot, place=place)
        for robot, place in enumerate(indexed.robot_places.tolist())
    ]

    while is_left.any():
        time_s, robot, place = heapq.heappop(free_robots)
        to_shelves_s = indexed.driving_s[place, : indexed.tote_count]
        tote = int(np.where(is_left, to_shelves_s, np.inf).argmin())
        is_left[tote] = False

        is_at_shelf = place < indexed.tote_count
        if not is_at_shelf:
            loads[robot].append([])
        load = loads[robot][-1]
        load.append(tote)

        time_s += to_shelves_s[tote] + indexed.shelf_s[tote]
        place = tote
        if len(load) == indexed.capacity:
            time_s += indexed.driving_s[tote, indexed.inlet] + len(load) * indexed.transfer_s
            place = indexed.inlet
        heapq.heappush(free_robots, _FreeRobot(time_s=time_s, robot=robot, place=place))
    return loads


def _nearest_first_from_outlet(indexed: IndexedInstance, load: Load) -> Load:
    """The load in the sequence of a robot that drives from the outlet to ever the nearest shelf."""
    in_sequence = []
    left = list(load)
    place = indexed.outlet
    while left:
        place = left.pop(int(indexed.driving_s[place, left].argmin()))
        in_sequence.append(place)
    return in_sequence
