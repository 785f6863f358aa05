"""The rule used in practice, as we reconstruct it: everyone goes to what is nearest."""

from collections import Counter

import numpy as np

from lto.problems.pickers.indexed import Batch, Call, Crew, Schedule
from lto.runtime.job import Job

Errands = list[dict[int, dict[int, int]]]  # Units by robot, rack and bin.


def plan_batch(batch: Batch, _: Job) -> Schedule:
    return nearest(batch)


def nearest(batch: Batch) -> Schedule:
    """The first robot that is free, and can be served, goes next."""
    errands, robots, pickers = _errands(batch), Crew(batch.drives), Crew(batch.walks)
    expected = Counter(rack for own in errands for rack in own)
    posts, calls = dict[int, int](), list[Call]()  # The picker at each rack that has one.
    while any(errands):
        may_come = batch.may_serve.copy()
        may_come[list(posts.values())] = False
        is_served = may_come.sum(axis=0) > 0
        is_served[list(posts)] = True
        in_turn = np.argsort(robots.free, kind="stable").tolist()
        robot = next(it for it in in_turn if is_served[list(errands[it])].any())
        arrivals = robots.arrivals(robot)
        # A picker who waits at a rack is of no use to anyone else.
        rack = min(
            errands[robot], key=lambda it: (not is_served[it], it not in posts, arrivals[it])
        )
        if rack not in posts:
            free = np.flatnonzero(may_come[:, rack]).tolist()
            posts[rack] = min(free, key=lambda it: pickers.arrivals(it)[rack])
        calls.append(call := Call(robot, rack, posts[rack], errands[robot].pop(rack)))
        start = max(arrivals[rack], pickers.arrivals(call.picker)[rack])
        robots.settle(robot, rack, end := start + batch.handling * len(call.takes))
        pickers.settle(call.picker, rack, end)
        expected[rack] -= 1
        if not expected[rack]:
            del posts[rack]
    return Schedule(batch, batch.packing, calls)


def _errands(batch: Batch) -> Errands:
    """Each robot in turn reserves stock, from one nearest rack to the next."""
    left, errands = [it.units for it in batch.bins], list[dict[int, dict[int, int]]]()
    for robot, ahead in enumerate(batch.drives.first):
        wanted, own = Counter[int](), dict[int, dict[int, int]]()
        for order in np.flatnonzero(batch.packing == robot):
            wanted.update(batch.orders[order])
        while bins := [it for sku in +wanted for it in batch.bins_of[sku] if left[it]]:
            racks = batch.bin_rack[bins]
            rack = int(racks[ahead[racks].argmin()])
            own[rack], ahead = {}, batch.drives.between[rack]
            for taken in (it for it in bins if batch.bins[it].rack == rack):
                own[rack][taken] = units = min(left[taken], wanted[batch.bins[taken].sku])
                left[taken] -= units
                wanted[batch.bins[taken].sku] -= units
        errands.append(own)
    return errands
