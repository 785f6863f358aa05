"""What ``greedy`` and ``rules`` share. Both decide in stages, and never revise a decision.

First each station gets a *queue* of orders. Then the totes are put in a sequence that suits those
queues. Last, each robot gets its *loads*: the groups of totes that it carries together.
"""

from typing import NamedTuple

import numpy as np

from lto.arrays import Flags, Ints, ints, totals
from lto.problems.totes.annealer.drafts import Trip
from lto.problems.totes.indexed import RETRIEVAL, RETURN, IndexedInstance, task_of

Queue = list[int]  # Of orders.
Load = list[int]  # Of totes.


class Picking(NamedTuple):
    """The stations' part of a `Draft`: each order's station, and the sequence of the totes."""

    order_station: list[int]
    sequence: list[int]


def sequence_totes(indexed: IndexedInstance, queues: list[Queue]) -> Picking:
    """Find a sequence of the totes in which no station has too many orders open.

    Orders keep the stations of their `queues`, unless that leads to a dead end. Then CP-SAT
    chooses both afresh, or `InputError` is raised.
    """
    order_station = [0] * indexed.order_count
    for station, queue in enumerate(queues):
        for order in queue:
            order_station[order] = station

    sequence = _UrgencyRule(indexed, queues, ints(order_station)).sequence()
    if sequence is None:
        # Importing CP-SAT takes long, and few instances come here.
        from lto.problems.totes.baselines.models.untangling import untangle

        order_station, sequence = untangle(indexed)
    return Picking(order_station=order_station, sequence=sequence)


def there_and_back(retrieved: list[Load], returned: list[Load]) -> list[Trip]:
    """A robot's trips, if it brings all its loads to the conveyor before it takes any back."""
    retrievals = [_trip(load, RETRIEVAL) for load in retrieved]
    returns = [_trip(load, RETURN) for load in returned]
    return retrievals + returns


def _trip(load: Load, direction: int) -> Trip:
    return [task_of(tote, direction) for tote in load]


class _UrgencyRule:
    """Algorithm 2: the next tote is the one that the most due orders need.

    An order is *due* if it is open, or so near the front of its queue that there is room for it.
    A *visit* is a pair of a tote and a station that one of its orders is at.
    """

    def __init__(self, indexed: IndexedInstance, queues: list[Queue], order_station: Ints) -> None:
        self._indexed = indexed
        self._order_station = order_station
        self._queued_orders = ints([order for queue in queues for order in queue])

        line_keys = indexed.line_tote * indexed.station_count + order_station[indexed.line_order]
        visit_keys, self._line_visit = np.unique(line_keys, return_inverse=True)
        self._visit_tote, self._visit_station = np.divmod(visit_keys, indexed.station_count)

    def sequence(self) -> list[int] | None:
        """All totes in turn, or None if at some point each that is left opens too many orders."""
        indexed = self._indexed
        sequence = []
        is_tote_left = np.ones(indexed.tote_count, bool)
        order_totes_left = indexed.order_size.copy()

        while is_tote_left.any():
            is_unopened = order_totes_left == indexed.order_size
            is_open = ~is_unopened & (order_totes_left > 0)
            room = indexed.open_orders - totals(self._order_station, is_open, indexed.station_count)

            may_go = is_tote_left & self._fits(is_unopened, room)
            if not may_go.any():
                return None
            tote = int(np.where(may_go, self._urgency(is_unopened, room), -1).argmax())

            sequence.append(tote)
            is_tote_left[tote] = False
            order_totes_left[indexed.orders_of[tote]] -= 1
        return sequence

    def _fits(self, is_unopened: Flags, room: Ints) -> Flags:
        """By tote: whether each of its stations has `room` for the orders that it would open."""
        indexed = self._indexed
        opened = totals(self._line_visit, is_unopened[indexed.line_order], len(self._visit_tote))
        is_too_many = opened > room[self._visit_station]
        return np.asarray(totals(self._visit_tote, is_too_many, indexed.tote_count) == 0)

    def _urgency(self, is_unopened: Flags, room: Ints) -> Ints:
        """By tote: how many of its orders are due."""
        indexed = self._indexed
        waiting = self._queued_orders[is_unopened[self._queued_orders]]
        stations = self._order_station[waiting]
        position_in_queue = np.arange(len(waiting)) - np.searchsorted(stations, stations)

        is_due = ~is_unopened
        is_due[waiting[position_in_queue < room[stations]]] = True
        return totals(indexed.line_tote, is_due[indexed.line_order], indexed.tote_count)
