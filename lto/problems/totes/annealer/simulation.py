"""Timing the whole plan. A tote is held at the inlet until it can go round without waiting."""

from lto.annealing.compiler.kernels import inlined, kernel
from lto.annealing.heaps import pop, push
from lto.arrays import NONE
from lto.problems.totes.annealer.state import Chain, next_in_trip, update
from lto.problems.totes.annealer.trips import (
    OVERLOADED,
    finish,
    insert,
    reach_the_inlet,
    set_out,
    unload,
)

UNTIMED, AWAITED, TIMED = range(3)


@kernel
def simulate(chain: Chain) -> bool:
    """False if a robot is overloaded, or if robots and stations wait for each other for ever."""
    scratch, totes, timed = chain.scratch, chain.floor.inlet, 0
    _reset(chain)
    for robot in range(len(scratch.robot_task)):
        set_out(chain, robot)
        if not _go_on(chain, robot):
            return False
    while scratch.queued[0]:
        tote = pop(scratch.tote_queue, scratch.queued) % totes
        if _enter(chain, tote):
            timed += 1
            is_awaited, scratch.tote_status[tote] = scratch.tote_status[tote] == AWAITED, TIMED
            robot = chain.state.node_robot[2 * tote + 1]
            scratch.robot_missing[robot] -= is_awaited
            if is_awaited and not scratch.robot_missing[robot] and not _go_on(chain, robot):
                return False
    return timed == totes


@inlined
def _reset(chain: Chain) -> None:
    scratch = chain.scratch
    scratch.queued[0] = 0
    for tote in range(len(scratch.tote_status)):
        scratch.tote_status[tote] = UNTIMED
    for order in range(len(scratch.order_lacking)):
        scratch.order_lacking[order] = chain.floor.order_size[order]
    for station in range(len(scratch.station_open)):
        scratch.station_free_s[station] = scratch.station_open[station] = 0
        scratch.station_held[station] = NONE


@kernel
def _go_on(chain: Chain, robot: int) -> bool:
    """Until the robot has finished, or needs a tote that has not entered yet."""
    scratch = chain.scratch
    while scratch.robot_task[robot] != NONE:
        if _must_wait(chain, robot):
            return True
        fetched = reach_the_inlet(chain, robot)
        if fetched == OVERLOADED:
            return False
        for turn in range(fetched):
            tote = unload(chain, robot, turn)
            update(chain, chain.state.tote_unloaded_s, tote, scratch.robot_clock_s[robot])
            _line_up(chain, tote)
    finish(chain, robot)
    return True


@inlined
def _must_wait(chain: Chain, robot: int) -> bool:
    scratch, task, missing = chain.scratch, chain.scratch.robot_task[robot], 0
    while task != NONE:
        if task % 2 and scratch.tote_status[task // 2] != TIMED:
            scratch.tote_status[task // 2] = AWAITED
            missing += 1
        task = next_in_trip(chain, task)
    scratch.robot_missing[robot] = missing
    return missing > 0


@inlined
def _line_up(chain: Chain, tote: int) -> None:
    turn_s = chain.state.tote_unloaded_s[tote] + chain.state.tote_yield_s[tote]
    push(chain.scratch.tote_queue, chain.scratch.queued, turn_s * chain.floor.inlet + tote)


@inlined
def _enter(chain: Chain, tote: int) -> bool:
    """False if a station has no room for the tote's orders. It is held until one closes there."""
    floor, scratch, state = chain.floor, chain.scratch, chain.state
    calls = _find_calls(chain, tote)
    entry_s = state.tote_unloaded_s[tote]
    pick_s = floor.pick_s[tote]
    for call in range(calls):
        at = scratch.station_calls[call]
        if scratch.station_open[at] + scratch.station_opening[at] > floor.open_orders[at]:
            scratch.tote_held_next[tote], scratch.station_held[at] = scratch.station_held[at], tote
            return False
        entry_s = max(entry_s, scratch.station_free_s[at] - floor.from_inlet_s[at] - call * pick_s)
    for call in range(calls):
        at = scratch.station_calls[call]
        scratch.station_free_s[at] = entry_s + floor.from_inlet_s[at] + (call + 1) * pick_s
        scratch.station_open[at] += scratch.station_opening[at]
    for line in range(floor.tote_orders[tote], floor.tote_orders[tote + 1]):
        _serve(chain, floor.line_order[line])
    update(chain, state.tote_entry_s, tote, entry_s)
    update(chain, state.tote_ready_s, tote, entry_s + floor.conveyor_s + calls * pick_s)
    return True


@inlined
def _find_calls(chain: Chain, tote: int) -> int:
    """Lists the tote's stations, with the orders that it would open. Returns their number."""
    floor, scratch, calls = chain.floor, chain.scratch, 0
    for line in range(floor.tote_orders[tote], floor.tote_orders[tote + 1]):
        order = floor.line_order[line]
        station, is_new = chain.state.order_station[order], True
        for call in range(calls):
            is_new &= scratch.station_calls[call] != station
        if is_new:
            insert(scratch.station_calls, calls, station)
            calls, scratch.station_opening[station] = calls + 1, 0
        scratch.station_opening[station] += scratch.order_lacking[order] == floor.order_size[order]
    return calls


@inlined
def _serve(chain: Chain, order: int) -> None:
    scratch, station = chain.scratch, chain.state.order_station[order]
    scratch.order_lacking[order] -= 1
    if not scratch.order_lacking[order]:
        scratch.station_open[station] -= 1
        while scratch.station_held[station] != NONE:
            _line_up(chain, scratch.station_held[station])
            scratch.station_held[station] = scratch.tote_held_next[scratch.station_held[station]]
