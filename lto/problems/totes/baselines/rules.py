"""``method=rules``, the paper's R3: orders go to stations, and totes to robots, in round robin."""

import numpy as np

from lto.problems.totes.annealer.drafts import Draft, first_chain
from lto.problems.totes.annealer.reading import best_schedule
from lto.problems.totes.baselines.staged import Load, sequence_totes, there_and_back
from lto.problems.totes.indexed import IndexedInstance
from lto.problems.totes.schedule import Schedule
from lto.runtime.job import Job


def plan_by_rules(indexed: IndexedInstance, job: Job) -> Schedule:
    """The schedule of `draft_by_rules`, with no search."""
    return best_schedule(indexed, first_chain(indexed, job, draft_by_rules))


def draft_by_rules(indexed: IndexedInstance, rng: np.random.Generator) -> Draft:
    """Deal out the orders to the stations, and then the totes to the robots. `rng` is not used."""
    orders = list(range(indexed.order_count))
    picking = sequence_totes(indexed, _deal(orders, indexed.station_count))

    trips = []
    for totes in _deal(picking.sequence, indexed.robot_count):
        loads = _full_loads(totes, indexed.capacity)
        trips.append(there_and_back(retrieved=loads, returned=loads))
    return Draft(order_station=picking.order_station, sequence=picking.sequence, trips=trips)


def _deal(items: list[int], takers: int) -> list[list[int]]:
    """By taker: its share, if each in turn takes the next item."""
    return [items[taker::takers] for taker in range(takers)]


def _full_loads(totes: list[int], capacity: int) -> list[Load]:
    return [totes[first : first + capacity] for first in range(0, len(totes), capacity)]
