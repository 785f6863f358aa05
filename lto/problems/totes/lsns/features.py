"""What the model knows of a neighbourhood: a robot as its anchor, some tasks, and some orders."""

from typing import TYPE_CHECKING

import numpy as np

from lto.arrays import Floats, Ints, totals
from lto.lsns.space import Feature, feature

if TYPE_CHECKING:
    from lto.problems.totes.lsns.solution import Standing

FEATURES = (
    *("anchor_overtime", "anchor_tasks", "anchor_driving"),
    *("own_detour", "detour", "overtime", "slack", "is_return", "held"),
    *("closeness", "relief", "unequal_detours"),
)
NEAR_S = 20


def of_anchors(now: "Standing", robots: Ints) -> list[Feature]:
    tasks = np.bincount(now.task_robot, minlength=len(now.state.robot_finish_s))
    values = {
        "anchor_overtime": np.maximum(0, _past_target(now)),
        "anchor_tasks": tasks / tasks.mean(),
        "anchor_driving": now.state.robot_driving_s / now.makespan,
    }
    return [feature(name, own[robots], np.arange(len(robots))) for name, own in values.items()]


def of_elements(now: "Standing", anchor: int, tasks: Ints, orders: Ints) -> list[Feature]:
    """The orders come after the tasks. Times are percentages of the makespan."""
    robots, (one, other) = now.task_robot[tasks], np.triu_indices(len(tasks), 1)
    past, detours = _past_target(now)[robots], 100 * now.detours_s[tasks] / now.makespan
    singles = {
        "own_detour": detours * (robots == anchor),
        "detour": detours * (robots != anchor),
        "overtime": np.maximum(0, past),
        "slack": np.maximum(0, -past),
        "is_return": tasks % 2,
    }
    can_trade = (robots[one] != robots[other]) & (tasks[one] % 2 == tasks[other] % 2)
    closeness = can_trade / (1 + now.floor.driving_s[tasks[one] // 2, tasks[other] // 2] / NEAR_S)
    pairs = {
        "closeness": closeness,
        "relief": closeness * abs(past[one] - past[other]),
        "unequal_detours": closeness * abs(detours[one] - detours[other]),
    }
    return [
        *(feature(name, values, np.arange(len(tasks))) for name, values in singles.items()),
        *(feature(name, values, one, other) for name, values in pairs.items()),
        feature("held", _held(now)[orders], len(tasks) + np.arange(len(orders))),
    ]


def _past_target(now: "Standing") -> Floats:
    return np.asarray(100 * (now.state.robot_finish_s - now.prices.target_s) / now.makespan)


def _held(now: "Standing") -> Floats:
    """By order: how long its totes wait at the inlet."""
    floor, held_s = now.floor, now.state.tote_entry_s - now.state.tote_unloaded_s
    by_line = np.repeat(held_s, np.diff(floor.tote_orders))
    return np.asarray(100 * totals(floor.line_order, by_line, len(floor.order_size)) / now.makespan)
