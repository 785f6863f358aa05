"""Orders to robots, within their limits on orders, weight and volume."""

import time

import numpy as np

from lto.arrays import Ints, ints
from lto.errors import InputError
from lto.runtime.effort import Effort

_MOST_WORK, _MOST_S = 2.0, 5.0
_UNITS = ("orders", "g", "ml")


def pack_greedily(loads: Ints, capacity: Ints, robots: int) -> Ints | None:
    """In their sequence, or else the largest first, each to the robot that is least full."""
    shares = loads / np.maximum(1, capacity)
    for sequence in (range(len(loads)), np.argsort(-shares[:, 1:].max(axis=1), kind="stable")):
        carried, order_robot = np.zeros((robots, 3), np.int64), np.zeros(len(loads), np.int64)
        for order in sequence:
            if not (fits := (carried + loads[order] <= capacity).all(axis=1)).any():
                break
            fullness = (carried / np.maximum(1, capacity)).max(axis=1)
            order_robot[order] = np.where(fits, fullness, np.inf).argmin()
            carried[order_robot[order]] += loads[order]
        else:
            return order_robot
    return None


def pack(loads: Ints, capacity: Ints, robots: int) -> Ints:
    advice = "with a batch_period_s, they could go in several batches"
    for total, room, unit in zip(loads.sum(axis=0), robots * capacity, _UNITS, strict=True):
        if total > room:
            raise InputError(f"the robots must carry {total:,} {unit}, and hold {room:,}; {advice}")
    if (order_robot := pack_greedily(loads, capacity, robots)) is not None:
        return order_robot

    from ortools.sat.python.cp_model import CpModel, LinearExpr

    from lto.runtime.cp_sat import solve_in_full

    model = CpModel()
    choices = [[model.new_bool_var("") for _ in range(robots)] for _ in loads]
    for own in choices:
        model.add_exactly_one(own)
    for own in map(list, zip(*choices, strict=True)):
        for sizes, room in zip(loads.T.tolist(), capacity, strict=True):
            model.add(LinearExpr.weighted_sum(own, sizes) <= room)
    outcome = solve_in_full(
        model, Effort(_MOST_WORK, time.monotonic() + _MOST_S), 1, lambda _: None
    )
    if not outcome.found:
        finding = "there is" if outcome.is_impossible else "a short search found"
        raise InputError(f"{finding} no way to fit the orders on the robots; {advice}")
    return ints(np.argmax([list(map(outcome.solver.value, own)) for own in choices], axis=1))
