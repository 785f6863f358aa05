"""What the model knows of a neighbourhood: a robot as its anchor, some tasks, and some orders.

Times are percentages of the makespan, so that one model suits instances of any size.
"""

from typing import TYPE_CHECKING

import numpy as np

from lto.arrays import Floats, Ints, totals
from lto.lsns.space import Feature, feature
from lto.problems.totes.indexed import RETURN, direction_of, tote_of

if TYPE_CHECKING:  # Every command reads `FEATURES`, and few need the kernels.
    from lto.problems.totes.lsns.solution import Solution

FEATURES = (
    # Of the anchor.
    "anchor_overtime",  # Its time past the target.
    "anchor_tasks",  # Its number of tasks, over the mean.
    "anchor_driving",  # The share of the makespan for which it drives.
    # Of a task.
    "own_detour",  # What its trip would save without it, if it is the anchor's.
    "detour",  # The same, if it is another robot's.
    "overtime",  # Its robot's time past the target.
    "slack",  # Its robot's time before the target.
    "is_return",  # 1 if it takes a tote back.
    # Of an order.
    "held",  # How long its totes are held at the inlet.
    # Of two tasks that could trade robots.
    "closeness",  # 1 at the same shelf, and falling with the drive between them.
    "relief",  # Their closeness times the difference of their robots' finishes.
    "unequal_detours",  # Their closeness times the difference of their detours.
)

HALF_CLOSENESS_S = 20  # Two tasks that are so far apart have a closeness of a half.


def of_anchors(solution: "Solution", robots: Ints) -> list[Feature]:
    """The features of each of these robots as an anchor."""
    task_counts = np.bincount(solution.task_robot, minlength=solution.indexed.robot_count)
    by_robot = {
        "anchor_overtime": np.maximum(0, _past_target(solution)),
        "anchor_tasks": task_counts / task_counts.mean(),
        "anchor_driving": solution.state.robot_driving_s / solution.makespan,
    }
    positions = np.arange(len(robots))
    return [feature(name, values[robots], positions) for name, values in by_robot.items()]


def of_elements(solution: "Solution", anchor: int, tasks: Ints, orders: Ints) -> list[Feature]:
    """The features of a menu for the robot `anchor`, which lists `tasks` and then `orders`."""
    order_positions = len(tasks) + np.arange(len(orders))
    return [
        *_of_tasks(solution, anchor, tasks),
        *_of_task_pairs(solution, tasks),
        feature("held", _held(solution)[orders], order_positions),
    ]


def _of_tasks(solution: "Solution", anchor: int, tasks: Ints) -> list[Feature]:
    robots = solution.task_robot[tasks]
    past_target = _past_target(solution)[robots]
    detours = _percent(solution, solution.detours_s[tasks])
    positions = np.arange(len(tasks))
    return [
        feature("own_detour", detours * (robots == anchor), positions),
        feature("detour", detours * (robots != anchor), positions),
        feature("overtime", np.maximum(0, past_target), positions),
        feature("slack", np.maximum(0, -past_target), positions),
        feature("is_return", direction_of(tasks) == RETURN, positions),
    ]


def _of_task_pairs(solution: "Solution", tasks: Ints) -> list[Feature]:
    robots = solution.task_robot[tasks]
    directions = direction_of(tasks)
    shelves = tote_of(tasks)
    past_target = _past_target(solution)[robots]
    detours = _percent(solution, solution.detours_s[tasks])

    first, second = np.triu_indices(len(tasks), 1)
    can_trade = (robots[first] != robots[second]) & (directions[first] == directions[second])
    apart_s = solution.indexed.driving_s[shelves[first], shelves[second]]
    closeness = can_trade / (1 + apart_s / HALF_CLOSENESS_S)
    by_pair = {
        "closeness": closeness,
        "relief": closeness * abs(past_target[first] - past_target[second]),
        "unequal_detours": closeness * abs(detours[first] - detours[second]),
    }
    return [feature(name, values, first, second) for name, values in by_pair.items()]


def _past_target(solution: "Solution") -> Floats:
    """By robot: how long after the target it finishes, which is negative if it is early."""
    return _percent(solution, solution.state.robot_finish_s - int(solution.prices.target_s))


def _held(solution: "Solution") -> Floats:
    """By order: how long its totes wait at the inlet."""
    indexed = solution.indexed
    tote_held_s = solution.state.tote_entry_s - solution.state.tote_unloaded_s
    order_held_s = totals(indexed.line_order, tote_held_s[indexed.line_tote], indexed.order_count)
    return _percent(solution, order_held_s)


def _percent(solution: "Solution", seconds: Ints | Floats) -> Floats:
    return np.asarray(100 * seconds / solution.makespan)
