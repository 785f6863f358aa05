"""Timing the whole plan: the robots, the conveyor and the stations together.

Each robot runs until it needs a tote that has not entered the conveyor yet. The totes that it
unloads queue at the inlet, and enter one by one, which lets the robots that wait for them go on.

A tote is *held* at the inlet until its stations have room for its orders, and until it can go round
without waiting at any of them.
"""

from lto.annealing.compiler.kernels import inlined, kernel
from lto.annealing.heaps import pop, push
from lto.arrays import NONE
from lto.problems.totes.annealer.routes import direction_of, next_in_trip, task_of, tote_of
from lto.problems.totes.annealer.state import Chain, put_if_changed
from lto.problems.totes.annealer.trips import (
    OVERLOADED,
    finish_route,
    insert_sorted,
    start_route,
    tote_in_key,
    tote_key,
    travel_to_inlet,
    unload,
)
from lto.problems.totes.indexed import RETURN

# The values of `Scratch.tote_status`.
_NOT_ENTERED = 0
_AWAITED = 1  # It has not entered, and the robot that returns it waits for it.
_ENTERED = 2


@kernel
def simulate(chain: Chain) -> bool:
    """Work out every time of the state, and return whether the plan can be carried out.

    It can't if a robot is overloaded, or if robots and stations wait for each other for ever.
    """
    scratch = chain.scratch
    _reset(chain)
    for robot in range(len(scratch.robot_task)):
        start_route(chain, robot)
        if not _run_robot(chain, robot):
            return False

    entered = 0
    while scratch.inlet_queue_size[0]:
        tote = tote_in_key(chain, pop(scratch.inlet_queue, scratch.inlet_queue_size))
        if not _enter_or_hold(chain, tote):
            continue
        entered += 1
        was_awaited = scratch.tote_status[tote] == _AWAITED
        scratch.tote_status[tote] = _ENTERED

        if was_awaited:
            robot = chain.state.node_robot[task_of(tote, RETURN)]
            scratch.robot_awaited[robot] -= 1
            if not scratch.robot_awaited[robot] and not _run_robot(chain, robot):
                return False
    return entered == chain.constants.tote_count


@inlined
def _reset(chain: Chain) -> None:
    scratch = chain.scratch
    scratch.inlet_queue_size[0] = 0
    for tote in range(len(scratch.tote_status)):
        scratch.tote_status[tote] = _NOT_ENTERED
    for order in range(len(scratch.order_totes_left)):
        scratch.order_totes_left[order] = chain.constants.order_size[order]
    for station in range(len(scratch.station_open)):
        scratch.station_free_s[station] = 0
        scratch.station_open[station] = 0
        scratch.station_first_held[station] = NONE


@kernel
def _run_robot(chain: Chain, robot: int) -> bool:
    """Make trips until the robot has finished or must wait. Returns False if it is overloaded."""
    scratch = chain.scratch
    while scratch.robot_task[robot] != NONE:
        if _await_totes(chain, robot):
            return True
        fetched = travel_to_inlet(chain, robot)
        if fetched == OVERLOADED:
            return False
        for turn in range(fetched):
            tote = unload(chain, robot, turn)
            put_if_changed(chain, chain.state.tote_unloaded_s, tote, scratch.robot_clock_s[robot])
            _queue_at_inlet(chain, tote)
    finish_route(chain, robot)
    return True


@inlined
def _await_totes(chain: Chain, robot: int) -> bool:
    """Mark the totes that the next trip returns and that have not entered. Returns if any are."""
    scratch = chain.scratch
    task = scratch.robot_task[robot]
    awaited = 0
    while task != NONE:
        if direction_of(task) == RETURN and scratch.tote_status[tote_of(task)] != _ENTERED:
            scratch.tote_status[tote_of(task)] = _AWAITED
            awaited += 1
        task = next_in_trip(chain, task)
    scratch.robot_awaited[robot] = awaited
    return awaited > 0


@inlined
def _queue_at_inlet(chain: Chain, tote: int) -> None:
    turn_s = chain.state.tote_unloaded_s[tote] + chain.state.tote_yield_s[tote]
    push(chain.scratch.inlet_queue, chain.scratch.inlet_queue_size, tote_key(chain, turn_s, tote))


@inlined
def _enter_or_hold(chain: Chain, tote: int) -> bool:
    """Send the tote round as early as it can go without waiting, and return True.

    If a station has no room for its orders, hold it until one closes there, and return False.
    """
    constants = chain.constants
    scratch = chain.scratch
    state = chain.state
    visits = _list_visits(chain, tote)
    entry_s = state.tote_unloaded_s[tote]
    pick_s = constants.pick_s[tote]

    for visit in range(visits):
        station = scratch.visited_stations[visit]
        open_orders = scratch.station_open[station] + scratch.station_opening[station]
        if open_orders > constants.open_orders[station]:
            scratch.tote_next_held[tote] = scratch.station_first_held[station]
            scratch.station_first_held[station] = tote
            return False
        to_station_s = constants.from_inlet_s[station] + visit * pick_s
        entry_s = max(entry_s, scratch.station_free_s[station] - to_station_s)

    for visit in range(visits):
        station = scratch.visited_stations[visit]
        to_station_s = constants.from_inlet_s[station] + visit * pick_s
        scratch.station_free_s[station] = entry_s + to_station_s + pick_s
        scratch.station_open[station] += scratch.station_opening[station]
    for line in range(constants.tote_lines[tote], constants.tote_lines[tote + 1]):
        _serve_order(chain, constants.line_order[line])

    put_if_changed(chain, state.tote_entry_s, tote, entry_s)
    ready_s = entry_s + constants.conveyor_s + visits * pick_s
    put_if_changed(chain, state.tote_ready_s, tote, ready_s)
    return True


@inlined
def _list_visits(chain: Chain, tote: int) -> int:
    """Fill `visited_stations` and `station_opening` for the tote. Returns its number of visits."""
    constants = chain.constants
    scratch = chain.scratch
    visits = 0
    for line in range(constants.tote_lines[tote], constants.tote_lines[tote + 1]):
        order = constants.line_order[line]
        station = chain.state.order_station[order]

        is_unlisted = True
        for visit in range(visits):
            is_unlisted &= scratch.visited_stations[visit] != station
        if is_unlisted:
            insert_sorted(scratch.visited_stations, visits, station)
            scratch.station_opening[station] = 0
            visits += 1

        opens_order = scratch.order_totes_left[order] == constants.order_size[order]
        scratch.station_opening[station] += opens_order
    return visits


@inlined
def _serve_order(chain: Chain, order: int) -> None:
    """Count one tote of the order. Its last closes it, and the totes held for room queue again."""
    scratch = chain.scratch
    station = chain.state.order_station[order]
    scratch.order_totes_left[order] -= 1
    if scratch.order_totes_left[order]:
        return

    scratch.station_open[station] -= 1
    while scratch.station_first_held[station] != NONE:
        tote = scratch.station_first_held[station]
        _queue_at_inlet(chain, tote)
        scratch.station_first_held[station] = scratch.tote_next_held[tote]
