"""What the learned model is told of a neighbourhood: section 4.3 and Table 5 of the paper.

A feature gives a number to each station, period, order or pod, or to each pair of two of those. The
model predicts a repair's gain from each feature's sum over the neighbourhood. `BLOCK_FEATURES` help
to choose the block, and `MENU_FEATURES` to choose its orders and pods.

An order or a pod is *new* if it is not in the block yet. A new order's line is *covered* if a pod
that visits the block anyway holds its SKU.

A feature is one decorated function, and has that function's name. CONTRIBUTING.md says how to add
one. Stored models ignore a feature that they don't name, and would be refused if one that they do
name were renamed or removed.
"""

import numpy as np
from numpy.typing import ArrayLike

from lto.arrays import Floats, members_of, sums
from lto.problems.pods.floor.footprints import Trace
from lto.problems.pods.indexed.ticks import TICKS
from lto.problems.pods.lsns.offers import count_blocked_slots
from lto.problems.pods.lsns.site import Site
from lto.problems.pods.lsns.views import (
    BlockView,
    FeatureList,
    MenuView,
    per_order,
    per_order_and_pod,
    per_period,
    per_pod,
    per_pod_and_station,
    per_slot,
    per_station,
)

BLOCK_FEATURES = FeatureList[BlockView]()
MENU_FEATURES = FeatureList[MenuView]()

# Those of Table 5, in its sequence. All others are ours.
PAPER_FEATURES = (
    "order_size",
    "requested_share",
    "mean_station_distance",
    "stations",
    "centrality",
    "periods",
    "item_overlap",
    "mean_inventory",
    "x_distance",
    "y_distance",
    "queue_congestion",
    "local_congestion",
    "semi_local_congestion",
)


# Features of a block


@BLOCK_FEATURES.add(per_station)
def stations(view: BlockView) -> ArrayLike:
    """1 for each station, so that the sum counts them."""
    return np.ones(len(view.indexed.stations))


@BLOCK_FEATURES.add(per_station)
def centrality(view: BlockView) -> ArrayLike:
    """1 for the station that is nearest to the pods on average, and less for those further off."""
    mean_metres = view.catalogue.station_metres
    return (1 + float(mean_metres.min())) / (1 + mean_metres)


@BLOCK_FEATURES.add(per_period)
def periods(view: BlockView) -> ArrayLike:
    """1 for each period, so that the sum counts them."""
    return np.ones(view.indexed.warehouse.periods + 1)


@BLOCK_FEATURES.add(per_slot)
def queue_congestion(view: BlockView) -> ArrayLike:
    """How many pods cross the station's own intersection in the period."""
    return _traffic_around_stations(view, distance=0)


@BLOCK_FEATURES.add(per_slot)
def local_congestion(view: BlockView) -> ArrayLike:
    """How many pods cross the intersections next to the station's in the period."""
    return _traffic_around_stations(view, distance=1)


@BLOCK_FEATURES.add(per_slot)
def semi_local_congestion(view: BlockView) -> ArrayLike:
    """How many pods cross the intersections two steps from the station's in the period."""
    return _traffic_around_stations(view, distance=2)


@BLOCK_FEATURES.add(per_slot)
def idle(view: BlockView) -> ArrayLike:
    """The share of the period in which the picker has nothing to do."""
    warehouse = view.indexed.warehouse
    picking = float(warehouse.pick_work) * view.solution.units
    visiting = float(warehouse.visit_work) * view.solution.visits
    settled = view.indexed.settled.work[:, : warehouse.periods + 1]
    return 1 - (picking + visiting + settled) / warehouse.period_work


@BLOCK_FEATURES.add(per_slot)
def visits(view: BlockView) -> ArrayLike:
    """How many pods visit the station in the period."""
    return view.solution.visits


@BLOCK_FEATURES.add(per_slot)
def open_orders(view: BlockView) -> ArrayLike:
    """How many orders are open at the station in the period."""
    return view.solution.open_orders


@BLOCK_FEATURES.add(per_slot)
def extra_visits(view: BlockView) -> ArrayLike:
    """The visits after the first in the period, which fuller visits could save."""
    return np.maximum(0, view.solution.visits - 1)


@BLOCK_FEATURES.add(per_slot)
def room_for_visit(view: BlockView) -> ArrayLike:
    """1 if the picker has the time for a further visit with a pick."""
    warehouse = view.indexed.warehouse
    room = view.solution.accounts.room.reshape(view.solution.units.shape)
    return room >= warehouse.visit_work + warehouse.pick_work


@BLOCK_FEATURES.add(per_slot)
def no_open_place(view: BlockView) -> ArrayLike:
    """1 if the station has as many orders open as it may."""
    return view.solution.open_orders >= view.indexed.warehouse.open_limit[:, None]


@BLOCK_FEATURES.add(per_slot)
def looks(view: BlockView) -> ArrayLike:
    """How often the search has looked at the slot since its units or visits last changed."""
    return view.looks


@BLOCK_FEATURES.add(per_slot)
def fresh_room(view: BlockView) -> ArrayLike:
    """The `idle` share, over the square root of one more than the `looks`."""
    return np.divide(idle(view), np.sqrt(1 + view.looks))


@BLOCK_FEATURES.add(per_slot)
def fresh_visits(view: BlockView) -> ArrayLike:
    """The `extra_visits`, over the square root of one more than the `looks`."""
    return np.divide(extra_visits(view), np.sqrt(1 + view.looks))


# Features of the orders and pods on a block's menu


@MENU_FEATURES.add(per_order)
def order_size(view: MenuView) -> ArrayLike:
    """The order's units that a repair may change: all if it is new, else those in the block."""
    return view.offers.order_units[view.orders]


@MENU_FEATURES.add(per_pod)
def requested_share(view: MenuView) -> ArrayLike:
    """The share of the pod's stock that is of SKUs which some order wants."""
    return view.catalogue.wanted_units[view.pods] / np.maximum(1, view.indexed.pod_units[view.pods])


@MENU_FEATURES.add(per_pod)
def mean_station_distance(view: MenuView) -> ArrayLike:
    """The metres from the pod's home to a station, averaged over all of the warehouse's."""
    return view.catalogue.pod_metres[view.pods]


@MENU_FEATURES.add(per_pod_and_station)
def x_distance(view: MenuView) -> ArrayLike:
    """The metres from the pod's home to the station, along the x axis."""
    return _metres_apart(view, axis=0)


@MENU_FEATURES.add(per_pod_and_station)
def y_distance(view: MenuView) -> ArrayLike:
    """The metres from the pod's home to the station, along the y axis."""
    return _metres_apart(view, axis=1)


@MENU_FEATURES.add(per_pod)
def blocking(view: MenuView) -> ArrayLike:
    """How much a new pod's trip would be in the way of the pods that leave a station."""
    by_station = view.indexed.blocking[view.pods[:, None], list(view.block.stations)]
    mean: Floats = by_station.mean(axis=1)
    return mean * view.is_new_pod


@MENU_FEATURES.add(per_pod)
def trip_congestion(view: MenuView) -> ArrayLike:
    """The share of the block's slots that traffic or distance keep a new pod from reaching."""
    # Pods that start from one intersection meet the same traffic, so the first stands for all.
    intersections = view.indexed.warehouse.pod_intersection[view.pods]
    _, first_pods, intersection_of_pod = np.unique(
        intersections, return_index=True, return_inverse=True
    )
    site = Site.of(view.solution, view.catalogue.matches, view.block)
    blocked = np.zeros(len(first_pods), np.int64)
    count_blocked_slots(site, Trace.empty(site.warehouse), view.pods[first_pods], blocked)
    return view.is_new_pod * blocked[intersection_of_pod] / view.block.slots


@MENU_FEATURES.add(per_pod)
def relief(view: MenuView) -> ArrayLike:
    """How many of the block's visits a new pod could replace. Part of a visit counts in part."""
    return view.is_new_pod * sums(view.offer_pods, view.offers.relief, len(view.pods))


@MENU_FEATURES.add(per_order_and_pod)
def item_overlap(view: MenuView) -> ArrayLike:
    """How many of the order's units the pod could supply."""
    return view.sum_by_pair(view.offers.units)


@MENU_FEATURES.add(per_order_and_pod)
def mean_inventory(view: MenuView) -> ArrayLike:
    """The pod's mean stock of the SKUs that it could supply to the order."""
    return view.sum_by_pair(view.offers.stock) / np.bincount(view.pairs.of_offer)


@MENU_FEATURES.add(per_order)
def covered_units(view: MenuView) -> ArrayLike:
    """A new order's units that the visiting pods could supply, with one pod for each line."""
    return sums(view.lines.order, view.lines.units_on_hand, len(view.orders))


@MENU_FEATURES.add(per_order)
def uncovered_lines(view: MenuView) -> ArrayLike:
    """How many of a new order's lines need a new pod."""
    return view.uncovered_lines


@MENU_FEATURES.add(per_order_and_pod)
def uncovered_overlap(view: MenuView) -> ArrayLike:
    """For how many of a new order's uncovered lines the pod holds the SKU."""
    return _uncovered_lines_supplied(view)


@MENU_FEATURES.add(per_order_and_pod)
def completed_units(view: MenuView) -> ArrayLike:
    """A new order's units, if this one pod would cover all its uncovered lines."""
    supplied = _uncovered_lines_supplied(view)
    completes = (supplied > 0) & (supplied == view.uncovered_lines[view.pairs.order])
    return np.where(completes, view.new_units[view.pairs.order], 0)


@MENU_FEATURES.add(per_order)
def ready_units(view: MenuView) -> ArrayLike:
    """A new order's units, if all its lines are covered."""
    return np.where(view.uncovered_lines == 0, view.new_units, 0)


@MENU_FEATURES.add(per_order)
def fitting_units(view: MenuView) -> ArrayLike:
    """A new order's units, times the share of its work that fits the idle time plus one pick."""
    available = _idle_work(view) + view.indexed.warehouse.pick_work
    share = np.minimum(1, available / np.maximum(1, _added_work(view)))
    return view.new_units * share


@MENU_FEATURES.add(per_order)
def excess_work(view: MenuView) -> ArrayLike:
    """By how many periods a new order's work exceeds the block's idle time."""
    excess = np.maximum(0, _added_work(view) - _idle_work(view))
    return excess / view.indexed.warehouse.period_work


@MENU_FEATURES.add(per_pod)
def free_share(view: MenuView) -> ArrayLike:
    """The share of the block's slots for which a new pod's other visits leave it the time."""
    return view.is_new_pod * view.offers.free_slots[view.pods] / view.block.slots


@MENU_FEATURES.add(per_pod)
def planned_overlap(view: MenuView) -> ArrayLike:
    """How many of the units that the block picks at present a new pod could supply."""
    offers = view.offers
    units = offers.units * offers.planned[offers.order]
    return view.is_new_pod * sums(view.offer_pods, units, len(view.pods))


@MENU_FEATURES.add(per_pod)
def guest_units(view: MenuView) -> ArrayLike:
    """The units of the orders that are served elsewhere, and that a new pod holds in full."""
    whole = view.catalogue.whole_orders
    pod, entries = members_of(whole.starts, view.pods)
    orders = whole.items[entries]
    is_elsewhere = view.solution.is_served[orders] & ~view.offers.planned[orders]
    units = view.indexed.demand.order_units[orders] * is_elsewhere
    return view.is_new_pod * sums(pod, units, len(view.pods))


@MENU_FEATURES.add(per_order)
def new_orders(view: MenuView) -> ArrayLike:
    """1 for each new order, so that the sum counts them."""
    return view.new_units > 0


@MENU_FEATURES.add(per_order)
def units_per_call(view: MenuView) -> ArrayLike:
    """A new order's units, over one more than its uncovered lines."""
    return view.new_units / (1 + view.uncovered_lines)


@MENU_FEATURES.add(per_order)
def covered_share(view: MenuView) -> ArrayLike:
    """The share of a new order's units that the visiting pods could supply."""
    return np.divide(covered_units(view), np.maximum(1, view.new_units))


@MENU_FEATURES.add(per_order)
def crowded_calls(view: MenuView) -> ArrayLike:
    """A new order's uncovered lines after the first, times the block's share of `no_open_place`."""
    stations = list(view.block.stations)
    is_open = view.solution.open_orders[stations, view.block.first : view.block.last + 1]
    is_full = is_open >= view.indexed.warehouse.open_limit[stations, None]
    calls = view.uncovered_lines + np.greater(covered_units(view), 0)
    return np.asarray(np.maximum(0, calls - 1) * is_full.mean())


@MENU_FEATURES.add(per_pod)
def waiting_overlap(view: MenuView) -> ArrayLike:
    """How many of the new orders' lines on the menu a new pod could supply."""
    is_new = ~view.offers.planned[view.offers.order]
    return view.is_new_pod * sums(view.offer_pods, is_new, len(view.pods))


@MENU_FEATURES.add(per_order_and_pod)
def further_lines(view: MenuView) -> ArrayLike:
    """How many of the order's lines after the first a new pod could supply."""
    return (np.bincount(view.pairs.of_offer) - 1) * view.is_new_pod[view.pairs.pod]


@MENU_FEATURES.add(per_order_and_pod)
def uncovered_share(view: MenuView) -> ArrayLike:
    """The share of a new order's uncovered lines whose SKU the pod holds."""
    return _uncovered_lines_supplied(view) / np.maximum(1, view.uncovered_lines[view.pairs.order])


@MENU_FEATURES.add(per_order_and_pod)
def relieving_overlap(view: MenuView) -> ArrayLike:
    """The units that a new pod could supply to a new order, times the pod's `relief`."""
    units = view.sum_by_pair(view.offers.units) * (view.new_units[view.pairs.order] > 0)
    return np.asarray(units * np.take(relief(view), view.pairs.pod))


# Steps of the formulas above


def _traffic_around_stations(view: BlockView, distance: int) -> Floats:
    """By station and period: the pods that cross the intersections so many steps away."""
    warehouse = view.indexed.warehouse
    streets = view.indexed.streets

    is_counted = (view.catalogue.steps_from_stations == distance).astype(float)

    by_traffic_slot = view.solution.traffic.reshape(-1, streets.intersections) / TICKS
    first_slots = streets.slots(np.arange(warehouse.periods + 1), 0)
    by_period = np.add.reduceat(by_traffic_slot, first_slots)
    crossings: Floats = is_counted @ by_period.T
    return crossings


def _metres_apart(view: MenuView, axis: int) -> Floats:
    """By pod and station of the block: how far apart they are along one axis."""
    pods = view.indexed.pod_points[view.pods, axis]
    block_stations = view.indexed.station_points[list(view.block.stations), axis]
    metres: Floats = abs(pods[:, None] - block_stations)
    return metres


def _uncovered_lines_supplied(view: MenuView) -> Floats:
    """By pair: the order's uncovered lines whose SKU the pod holds."""
    return view.sum_by_pair(view.lines.is_uncovered[view.lines.of_offer])


def _added_work(view: MenuView) -> Floats:
    """By order: the ticks that a new one would take, with a visit for each uncovered line."""
    warehouse = view.indexed.warehouse
    picking = float(warehouse.pick_work) * view.new_units
    visiting = float(warehouse.visit_work) * view.uncovered_lines
    return picking + visiting


def _idle_work(view: MenuView) -> float:
    """The idle ticks of the block's least busy station, as an order goes to only one."""
    by_station = [
        sum(view.solution.spare_work(station, period) for period in view.block.periods)
        for station in view.block.stations
    ]
    return float(max(by_station))


# The name of every feature, with the paper's first. This stands last, to see all that were added.
FEATURES = PAPER_FEATURES + tuple(
    name for name in BLOCK_FEATURES.names + MENU_FEATURES.names if name not in PAPER_FEATURES
)
