"""How slots, visits and picks are numbered, and other tables that follow from the instance.

A kernel can't allocate, so everything that a plan could hold has its number from the start:

- A station's slots have consecutive numbers, from period 0 on. So ``slot + 1`` is the next period.
- Each slot owns as many visit numbers as it could ever need. A visit without a pod is *free*.
- Each line owns as many pick numbers as it could ever need. A pick without units is *free*.
"""

from typing import NamedTuple

import numpy as np

from lto.arrays import Flags, Floats, Ints, ints, members_of, starts_of
from lto.problems.pods.annealer.tally import PERCENT
from lto.problems.pods.annealer.tuning import Tuning
from lto.problems.pods.indexed import IndexedInstance
from lto.problems.pods.indexed.demand import ANY_STATION, NEVER_DUE, Demand
from lto.problems.pods.indexed.ticks import TICKS
from lto.problems.pods.indexed.warehouse import IndexedWarehouse

# A pod that leaves a station looks for a spare place in so many of the nearest locations.
NEAREST_LOCATIONS = 64
# A slot may be overloaded by the work of so many visits of one unit.
MOST_OVERLOAD_VISITS = 2


class Constants(NamedTuple):
    """Tables that never change, and that every chain shares. `IndexedWarehouse` defines *work*.

    Attributes
    ----------
    has_terms
        Whether any order has *terms*: a release period, a due period, a priority or a station.
    has_settled_trips
        Whether any trip was fixed before this search, as by an earlier window.
    pod_out
        By pod and period: whether such a trip has the pod away from home.
    slots_per_station
        One for each period, period 0 included.
    visits_per_slot
        How many visit numbers a slot owns.
    full_visit_units
        The units of a visit that fills its slot.
    awkward_visit_units
        From so many units on, a visit leaves no room for another.
    overload_grain
        Overload is counted in this much work, rounded up.
    least_room
        Below zero: how far a slot may be overloaded.
    slot_station, slot_period
        By slot: where and when it is.
    visit_slot, visit_station, visit_period
        By visit: where and when it is.
    line_picks
        Offsets: line ``k`` owns the picks from ``line_picks[k]`` up to ``line_picks[k + 1]``.
    pick_line
        By pick: the line that owns it.
    blocking
        By station and by the intersection of a pod's home: the trip's blocking, in percent.
    pod_offers
        Offsets, by pod, into `offer_line`. An *offer* is a line that a pod could supply.
    offer_line
        By offer: its line.
    pod_appeal
        By pod: how many offers it has, with 1 for an average pod.
    orders_by_weighted_units
        The orders by their units times their weight, the least first.
    is_long
        By order: whether it has so much work that `sweeping` plans it, and not `insertion`.
    first_sweeps
        The orders that are swept in, in turn, before the annealing begins.
    first_arrival
        By station: the first period in which a pod with wanted stock can be there.
    nearest_hosts
        By station: the nearest storage locations, the nearest first. A location is known by its
        *host*, the first pod whose home it is. The rows are empty without flexible storage.
    pod_host
        By pod: the host of its home.
    move_table
        The kinds of move, each as many times as it should be drawn.
    """

    has_terms: bool
    has_settled_trips: bool
    pod_out: Flags
    slots_per_station: int
    visits_per_slot: int
    full_visit_units: int
    awkward_visit_units: int
    overload_grain: int
    least_room: int
    slot_station: Ints
    slot_period: Ints
    visit_slot: Ints
    visit_station: Ints
    visit_period: Ints
    line_picks: Ints
    pick_line: Ints
    blocking: Ints
    pod_offers: Ints
    offer_line: Ints
    pod_appeal: Floats
    orders_by_weighted_units: Ints
    is_long: Flags
    first_sweeps: Ints
    first_arrival: Ints
    nearest_hosts: Ints
    pod_host: Ints
    move_table: Ints


def build_constants(indexed: IndexedInstance, tuning: Tuning) -> Constants:
    """Work out the tables for an instance that has at least one order."""
    demand = indexed.demand
    warehouse = indexed.warehouse

    offer_line, offer_bin = members_of(demand.sku_bins, demand.line_sku)
    offer_pod = demand.bin_pod[offer_bin]
    offers_per_pod = np.bincount(offer_pod, minlength=len(indexed.pods))

    slots_per_station = warehouse.periods + 1
    slots = np.arange(len(indexed.stations) * slots_per_station)
    visits_per_slot = _most_visits_per_slot(warehouse, useful_pods=len(np.unique(offer_pod)))
    visit_slot = np.repeat(slots, visits_per_slot)

    # A line has at most one pick for each of its units, and one for each bin and period.
    bins_per_line = np.diff(demand.sku_bins)[demand.line_sku]
    picks_per_line = np.minimum(demand.line_units, bins_per_line * warehouse.periods)

    is_long = long_orders(indexed, tuning)
    return Constants(
        has_terms=_has_terms(demand),
        has_settled_trips=bool(indexed.settled.pod_out.any()),
        pod_out=indexed.settled.pod_out,
        slots_per_station=slots_per_station,
        visits_per_slot=visits_per_slot,
        full_visit_units=indexed.warehouse.most_units(periods=1),
        awkward_visit_units=_awkward_visit_units(indexed),
        overload_grain=(_least_visit_work(warehouse) + 1) // 2,
        least_room=-MOST_OVERLOAD_VISITS * _least_visit_work(warehouse),
        slot_station=slots // slots_per_station,
        slot_period=slots % slots_per_station,
        visit_slot=visit_slot,
        visit_station=visit_slot // slots_per_station,
        visit_period=visit_slot % slots_per_station,
        line_picks=starts_of(picks_per_line),
        pick_line=np.repeat(np.arange(len(picks_per_line)), picks_per_line),
        blocking=_blocking_in_percent(indexed),
        pod_offers=starts_of(offers_per_pod),
        offer_line=offer_line[np.argsort(offer_pod, kind="stable")],
        pod_appeal=offers_per_pod / offers_per_pod.mean(),
        orders_by_weighted_units=np.argsort(
            demand.order_units * demand.order_weight, kind="stable"
        ),
        is_long=is_long,
        first_sweeps=_first_sweeps(demand, is_long),
        first_arrival=warehouse.home_travel[offer_pod].min(axis=0),
        nearest_hosts=_nearest_hosts(indexed),
        pod_host=indexed.locations.pod_hosts,
        move_table=ints(tuning.move_table()),
    )


def long_orders(indexed: IndexedInstance, tuning: Tuning) -> Flags:
    """By order: whether it has too much work for the usual insertion."""
    return indexed.periods_of_work() > tuning.long_order_periods


def _has_terms(demand: Demand) -> bool:
    has_release = demand.order_release > 1
    has_due_period = demand.order_due != NEVER_DUE
    has_priority = demand.order_weight > 1
    has_station = demand.order_station != ANY_STATION
    return bool(np.any(has_release | has_due_period | has_priority | has_station))


def _least_visit_work(warehouse: IndexedWarehouse) -> int:
    """That of a visit of one unit. It is a divisor, so it is at least 1."""
    return max(1, warehouse.pick_work + warehouse.visit_work)


def _most_visits_per_slot(warehouse: IndexedWarehouse, useful_pods: int) -> int:
    # One more than fit, since a slot may be overloaded.
    by_work = warehouse.period_work // _least_visit_work(warehouse) + 1
    # All of a slot's pods leave through the station's intersection at once.
    by_traffic = warehouse.capacity // TICKS
    return max(1, min(by_work, by_traffic, useful_pods))


def _awkward_visit_units(indexed: IndexedInstance) -> int:
    warehouse = indexed.warehouse
    if not warehouse.pick_work:
        return indexed.warehouse.most_units(periods=1)
    room_beside_another_visit = (
        warehouse.period_work - _least_visit_work(warehouse) - warehouse.visit_work
    )
    return max(0, room_beside_another_visit) // warehouse.pick_work + 1


def _blocking_in_percent(indexed: IndexedInstance) -> Ints:
    blocking = np.zeros((len(indexed.stations), indexed.streets.intersections), np.int64)
    blocking[:, indexed.warehouse.pod_intersection] = np.rint(PERCENT * indexed.blocking.T)
    return blocking


def _first_sweeps(demand: Demand, is_long: Flags) -> Ints:
    """The long orders, and every order that is more pressing than one of them."""
    orders = demand.most_pressing_first()
    last_long = np.flatnonzero(is_long[orders]).max(initial=-1)
    return orders[: last_long + 1]


def _nearest_hosts(indexed: IndexedInstance) -> Ints:
    hosts = indexed.locations.hosts
    count = NEAREST_LOCATIONS if indexed.warehouse.flexible_storage else 0
    nearest_first = np.argsort(indexed.metres[hosts].T, axis=1, kind="stable")
    return ints(hosts[nearest_first[:, :count]])
