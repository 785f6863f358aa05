"""The loop of column-and-row generation: steps 0 to 5 of section 5.1."""

from lto.errors import InputError
from lto.problems.pickers.baselines.crg.master import Master
from lto.problems.pickers.baselines.crg.pricing import Detour, Pricing
from lto.problems.pickers.baselines.crg.recovery import recover
from lto.problems.pickers.baselines.crg.routes import Route, first_routes
from lto.problems.pickers.baselines.nearest import nearest
from lto.problems.pickers.indexed import IndexedInstance
from lto.problems.pickers.limits import MOST_TIMED_ROWS
from lto.problems.pickers.lsns.solution import Solution
from lto.problems.pickers.ticks import in_seconds
from lto.runtime.job import Job
from lto.runtime.monitor import Monitor

# Generating routes ends after this share of the time, or so many rounds. Recovery has the rest.
GENERATING_SHARE = 0.4
MOST_ROUNDS = 300


def plan_batch(batch: IndexedInstance, job: Job) -> Solution:
    """Plan a batch with ``method=crg``, or with the variant that the job names."""
    monitor = job.monitor
    start = nearest(batch)
    master = _new_master(start, job.method)
    monitor.record(in_seconds(start.makespan), iterations=0)

    began_s = monitor.seconds
    master.add(first_routes(start))
    rounds = int(min(MOST_ROUNDS, monitor.iterations_left))
    with monitor.aside(GENERATING_SHARE, rounds) as generating, generating.interruptible():
        generate_routes(batch, master, generating)
    monitor.count("generating_s", monitor.seconds - began_s)
    monitor.count("columns", len(master.weights))

    return recover(start, master, job)


def generate_routes(batch: IndexedInstance, master: Master, monitor: Monitor) -> None:
    """Steps 1 to 4: add routes to the master, until none would help or the monitor says stop."""
    pricing = Pricing(batch, master)
    while not monitor.stopped_by and master.solve(monitor.seconds_left):
        monitor.record(None)
        if master.add(_routes_on_linked_racks(batch, pricing, monitor)):
            continue
        if not master.add(_routes_to_new_racks(batch, pricing, monitor)):
            return


def _new_master(start: Solution, method: str) -> Master:
    batch = start.batch
    if method == "cg":
        # Plain column generation, of section 5.9, has every linking row from the start.
        return Master(batch, linked_racks=range(batch.rack_count))

    if method == "crg-timed":
        # It does without Proposition 4, and so keeps the rows that say who waits for whom.
        if batch.robot_count * batch.picker_count * batch.rack_count**2 > MOST_TIMED_ROWS:
            raise InputError(f"method={method} is for up to {MOST_TIMED_ROWS:,} rows of times")
        big_m = start.makespan + batch.walks.between.max() + batch.handling
        return Master(batch, big_m_s=in_seconds(big_m))

    return Master(batch)


def _routes_on_linked_racks(
    batch: IndexedInstance, pricing: Pricing, monitor: Monitor
) -> list[Route]:
    """Step 2."""
    routes = _robot_routes(batch, pricing, monitor, detours={})
    for picker in range(batch.picker_count):
        if not monitor.out_of_time:
            routes.extend(pricing.picker_routes(picker))
    return routes


def _routes_to_new_racks(batch: IndexedInstance, pricing: Pricing, monitor: Monitor) -> list[Route]:
    """Steps 3 and 4. Unlike in (5-57), a robot pays only for the new racks that it visits."""
    detours = pricing.detours()
    if not detours:
        return []

    robot_routes = _robot_routes(batch, pricing, monitor, detours)
    picker_routes: list[Route] = []
    for route in robot_routes:
        picker_routes.extend(detours[rack].route for rack in route.racks if rack in detours)
    return robot_routes + picker_routes


def _robot_routes(
    batch: IndexedInstance, pricing: Pricing, monitor: Monitor, detours: dict[int, Detour]
) -> list[Route]:
    routes: list[Route] = []
    for robot in range(batch.robot_count):
        if not monitor.out_of_time:
            routes.extend(pricing.robot_routes(robot, detours))
    return routes
