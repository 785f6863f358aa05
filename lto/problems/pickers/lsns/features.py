"""What the model knows of a neighbourhood: a robot as its anchor, some orders, and some racks."""

import numpy as np

from lto.arrays import Flags, Floats, Ints, ints, sums
from lto.lsns.space import Feature, feature
from lto.problems.pickers.indexed import Schedule

FEATURES = (
    *("anchor_lateness", "anchor_picks"),
    *("own_order", "lateness", "alone", "rack_lateness", "rack_picks", "rack_idle", "anchor_rack"),
    *("same_sku", "same_rack", "picked_there", "other_picker"),
)
TARGET = 0.85  # Of the makespan. Lateness is the share of the rest that something takes.


def of_anchors(now: Schedule, robots: Ints) -> list[Feature]:
    picks = sums(
        ints([it.robot for it in now.calls]), [len(it.takes) for it in now.calls], now.batch.robots
    )
    values = {"anchor_lateness": _lateness(now, now.finishes), "anchor_picks": picks / picks.mean()}
    return [feature(name, own[robots], np.arange(len(robots))) for name, own in values.items()]


def of_elements(now: Schedule, anchor: int, orders: Ints, racks: Ints) -> list[Feature]:
    """The racks come after the orders."""
    robots, (one, other) = now.order_robot[orders], np.triu_indices(len(orders), 1)
    skus = np.array(
        [[sku in now.batch.orders[o] for sku in range(len(now.batch.bins_of))] for o in orders]
    )
    there = racks_of(now)[orders]
    shares_sku, is_apart = skus @ skus.T, robots[one] != robots[other]
    of_orders = {
        "own_order": robots == anchor,
        "lateness": _lateness(now, now.finishes)[robots],
        "alone": (shares_sku & (robots[:, None] == robots)).sum(axis=1) == 1,
    }
    of_racks, pickers = _of_racks(now, anchor, racks)
    (order, rack), (this, that) = np.nonzero(there[:, racks]), np.triu_indices(len(racks), 1)
    nearness = 1 / (1 + now.batch.walks.between[racks[this], racks[that]] / now.batch.handling)
    could_trade = nearness * (pickers[this] != pickers[that])
    return [
        *(feature(name, values, np.arange(len(orders))) for name, values in of_orders.items()),
        *(feature(name, it, len(orders) + np.arange(len(racks))) for name, it in of_racks.items()),
        feature("same_sku", shares_sku[one, other] & is_apart, one, other),
        feature("same_rack", (there @ there.T)[one, other] & is_apart, one, other),
        feature("picked_there", np.ones(len(order)), order, len(orders) + rack),
        feature("other_picker", could_trade, len(orders) + this, len(orders) + that),
    ]


def racks_of(now: Schedule) -> Flags:
    """By order and rack: whether its robot takes one of its SKUs there."""
    batch, found = now.batch, np.zeros((len(now.batch.orders), now.batch.racks), bool)
    for call in now.calls:
        skus = {batch.bins[taken].sku for taken in call.takes}
        for order in np.flatnonzero(now.order_robot == call.robot):
            found[order, call.rack] = not skus.isdisjoint(batch.orders[order])
    return found


def _of_racks(now: Schedule, anchor: int, racks: Ints) -> tuple[dict[str, Floats], Ints]:
    batch, (robot, rack, picker) = now.batch, ints([it[:3] for it in now.calls]).T
    pickers = np.zeros(batch.racks, np.int64)
    free = np.zeros(batch.pickers)
    idle = np.zeros(batch.racks)
    for at, who, start, end in zip(rack, picker, now.starts, now.ends, strict=True):
        idle[at], pickers[at], free[who] = idle[at] + start - free[who], who, end
    values = {
        "rack_lateness": _lateness(now, free[pickers] + batch.to_packing.mean()),
        "rack_picks": sums(rack, now.ends - now.starts, batch.racks) / batch.handling,
        "rack_idle": idle / batch.handling,
        "anchor_rack": sums(rack, robot == anchor, batch.racks),
    }
    return {name: own[racks] for name, own in values.items()}, pickers[racks]


def _lateness(now: Schedule, times: Ints | Floats) -> Floats:
    return np.maximum(0, times / now.makespan - TARGET) / (1 - TARGET)
