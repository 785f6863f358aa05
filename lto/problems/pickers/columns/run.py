"""Steps 0 to 5 of section 5.1."""

from collections.abc import Iterator

import numpy as np

from lto.arrays import Floats
from lto.errors import InputError
from lto.problems.pickers.baselines.nearest import nearest
from lto.problems.pickers.columns.master import Master, Route
from lto.problems.pickers.columns.pricing import Pricing
from lto.problems.pickers.columns.recovery import recover
from lto.problems.pickers.indexed import Batch, Schedule
from lto.problems.pickers.instance import in_seconds
from lto.runtime.job import Job
from lto.runtime.monitor import Monitor

GENERATING_SHARE, MOST_ROUNDS, MOST_TIMED_ROWS = 0.4, 300, 50_000


def plan_batch(batch: Batch, job: Job) -> Schedule:
    """``cg`` has every linking row from the start, and ``crg-timed`` does without Proposition 4."""
    start, monitor, is_timed = nearest(batch), job.monitor, job.method == "crg-timed"
    if is_timed and batch.robots * batch.pickers * batch.racks**2 > MOST_TIMED_ROWS:
        raise InputError(f"method={job.method} is for up to {MOST_TIMED_ROWS:,} rows of times")
    monitor.record(in_seconds(start.makespan), iterations=0)
    longest = start.makespan + batch.walks.between.max() + batch.handling
    linked = set(range(batch.racks) if job.method == "cg" else ())
    master = Master(batch, linked, in_seconds(longest) if is_timed else None)
    began = monitor.seconds
    for route in _routes_of(start):
        master.add(route)
    rounds = min(MOST_ROUNDS, monitor.iterations_left)
    with monitor.aside(GENERATING_SHARE, int(rounds)) as own, own.interruptible():
        _generate(batch, master, own)
    monitor.count("generating_s", monitor.seconds - began)
    monitor.count("columns", len(master.weights))
    return recover(start, master, job)


def _generate(batch: Batch, master: Master, monitor: Monitor) -> None:
    pricing = Pricing(batch, master)
    while not monitor.stopped_by and master.solve(monitor.seconds_left):
        monitor.record(None)
        unlinked = np.where(np.isin(np.arange(batch.racks), list(master.linked)), 0, np.inf)
        routes = _for_robots(batch, pricing, unlinked, monitor)
        for picker in (it for it in range(batch.pickers) if not monitor.out_of_time):
            routes += pricing.picker_routes(picker)
        has_grown = sum(map(master.add, routes)) > 0
        if not (has_grown or _add_rows(batch, master, pricing, unlinked, monitor)):
            return


def _add_rows(
    batch: Batch, master: Master, pricing: Pricing, unlinked: Floats, monitor: Monitor
) -> bool:
    """Steps 3 and 4. A robot pays a picker's detour only for the new racks that it visits."""
    detours = pricing.detours()
    unlinked[list(detours)] = [price for price, _ in detours.values()]
    routes = _for_robots(batch, pricing, unlinked, monitor) if detours else []
    routes += [detours[rack][1] for route in routes for rack in route.racks if rack in detours]
    return sum(map(master.add, routes)) > 0


def _for_robots(batch: Batch, pricing: Pricing, unlinked: Floats, monitor: Monitor) -> list[Route]:
    robots = (robot for robot in range(batch.robots) if not monitor.out_of_time)
    return [route for robot in robots for route in pricing.robot_routes(robot, unlinked)]


def _routes_of(schedule: Schedule) -> Iterator[Route]:
    """Its own, and an empty one for everyone."""
    batch, calls = schedule.batch, list(zip(schedule.calls, schedule.starts.tolist(), strict=True))
    for robot in range(batch.robots):
        starts = {call.rack: start for call, start in calls if call.robot == robot}
        takes = tuple(it for call, _ in calls if call.robot == robot for it in call.takes.items())
        orders = tuple(np.flatnonzero(schedule.order_robot == robot).tolist())
        yield Route(True, robot, tuple(starts), orders, takes, tuple(starts.values()))
        yield Route(True, robot)
    for picker in range(batch.pickers):
        firsts = {call.rack: start for call, start in reversed(calls) if call.picker == picker}
        yield Route(False, picker, tuple(firsts)[::-1], starts=tuple(firsts.values())[::-1])
        yield Route(False, picker)
