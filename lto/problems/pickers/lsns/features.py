"""What the model knows of a neighbourhood: a robot as its anchor, some orders, and some racks.

The *lateness* of a time is how far it reaches into the last 15% of the makespan: 0 before that
part, and 1 at its end. Features name the elements by position, with the orders before the racks.
"""

import numpy as np

from lto.arrays import Flags, Floats, Ints, sums
from lto.lsns.space import Feature, feature
from lto.problems.pickers.lsns.solution import Solution

FEATURES = (
    # Of the anchor.
    "anchor_lateness",
    "anchor_picks",
    # Of an order.
    "own_order",
    "lateness",
    "alone",
    # Of a rack.
    "rack_lateness",
    "rack_picks",
    "rack_idle",
    "anchor_rack",
    # Of a pair of elements.
    "same_sku",
    "same_rack",
    "picked_there",
    "other_picker",
)

# The share of the makespan at which lateness begins.
_LATE_FROM = 0.85


def of_anchors(solution: Solution, robots: Ints) -> list[Feature]:
    """The features of the `robots` that could be the anchor."""
    positions = np.arange(len(robots))
    lateness = _lateness(solution, solution.finishes)
    picks = sums(solution.stop_robot, solution.pick_counts, solution.batch.robot_count)
    return [
        feature("anchor_lateness", lateness[robots], positions),
        feature("anchor_picks", picks[robots] / picks.mean(), positions),
    ]


def of_elements(solution: Solution, anchor: int, orders: Ints, racks: Ints) -> list[Feature]:
    """The features of the `orders` and `racks` that could join an anchor, and of their pairs."""
    shares_sku = _shares_sku(solution, orders)
    is_picked_at = racks_of_orders(solution)[orders]
    rack_positions = len(orders) + np.arange(len(racks))
    return [
        *_of_orders(solution, anchor, orders, shares_sku),
        *_of_racks(solution, anchor, racks, rack_positions),
        *_of_order_pairs(solution, orders, shares_sku, is_picked_at),
        _picked_there(is_picked_at[:, racks], rack_positions),
        _other_picker(solution, racks, rack_positions),
    ]


def racks_of_orders(solution: Solution) -> Flags:
    """By order and rack: whether the order's robot gets one of the order's SKUs there."""
    batch = solution.batch
    is_picked_at = np.zeros((batch.order_count, batch.rack_count), bool)
    for stop in solution.stops:
        skus = {batch.bins[bin_].sku for bin_ in stop.picks}
        for order in np.flatnonzero(solution.order_robot == stop.robot):
            is_picked_at[order, stop.rack] = not skus.isdisjoint(batch.orders[order])
    return is_picked_at


def _of_orders(solution: Solution, anchor: int, orders: Ints, shares_sku: Flags) -> list[Feature]:
    positions = np.arange(len(orders))
    robots = solution.order_robot[orders]
    shares_robot = np.equal.outer(robots, robots)
    # Every order shares both with itself.
    is_alone = (shares_sku & shares_robot).sum(axis=1) == 1
    return [
        feature("own_order", robots == anchor, positions),
        feature("lateness", _lateness(solution, solution.finishes)[robots], positions),
        feature("alone", is_alone, positions),
    ]


def _of_racks(solution: Solution, anchor: int, racks: Ints, positions: Ints) -> list[Feature]:
    batch = solution.batch

    # A picker is idle from the end of one stop to the start of its next: it walks, or it waits.
    idle_ticks = np.zeros(batch.rack_count)
    picker_ends = np.zeros(batch.picker_count)
    for stop, start, end in zip(solution.stops, solution.starts, solution.ends, strict=True):
        idle_ticks[stop.rack] += start - picker_ends[stop.picker]
        picker_ends[stop.picker] = end

    picker_lateness = _lateness(solution, picker_ends + batch.to_packing.mean())
    picks = sums(solution.stop_rack, solution.pick_counts, batch.rack_count)
    anchor_stops = sums(solution.stop_rack, solution.stop_robot == anchor, batch.rack_count)
    return [
        feature("rack_lateness", picker_lateness[_pickers_at(solution, racks)], positions),
        feature("rack_picks", picks[racks], positions),
        feature("rack_idle", idle_ticks[racks] / batch.handling, positions),
        feature("anchor_rack", anchor_stops[racks], positions),
    ]


def _of_order_pairs(
    solution: Solution, orders: Ints, shares_sku: Flags, is_picked_at: Flags
) -> list[Feature]:
    """Two orders on different robots might save a pick or a stop if they shared a robot."""
    one, other = np.triu_indices(len(orders), 1)
    robots = solution.order_robot[orders]
    robots_differ = robots[one] != robots[other]
    shares_rack = is_picked_at @ is_picked_at.T
    return [
        feature("same_sku", shares_sku[one, other] & robots_differ, one, other),
        feature("same_rack", shares_rack[one, other] & robots_differ, one, other),
    ]


def _picked_there(is_picked_at: Flags, rack_positions: Ints) -> Feature:
    orders, racks = np.nonzero(is_picked_at)
    return feature("picked_there", np.ones(len(orders)), orders, rack_positions[racks])


def _other_picker(solution: Solution, racks: Ints, positions: Ints) -> Feature:
    """Two pickers might trade racks that are near each other."""
    batch = solution.batch
    one, other = np.triu_indices(len(racks), 1)
    nearness = 1 / (1 + batch.walks.between[racks[one], racks[other]] / batch.handling)
    pickers = _pickers_at(solution, racks)
    pickers_differ = pickers[one] != pickers[other]
    return feature("other_picker", nearness * pickers_differ, positions[one], positions[other])


def _shares_sku(solution: Solution, orders: Ints) -> Flags:
    """By two positions in `orders`: whether both want some SKU."""
    batch = solution.batch
    wants = np.zeros((len(orders), batch.sku_count), bool)
    for position, order in enumerate(orders):
        wants[position, list(batch.orders[order])] = True
    return wants @ wants.T


def _pickers_at(solution: Solution, racks: Ints) -> Ints:
    """The picker of each of these racks, which all have a stop."""
    rack_picker = np.zeros(solution.batch.rack_count, np.int64)
    rack_picker[solution.stop_rack] = solution.stop_picker
    return rack_picker[racks]


def _lateness(solution: Solution, times: Ints | Floats) -> Floats:
    return np.maximum(0, times / solution.makespan - _LATE_FROM) / (1 - _LATE_FROM)
