"""A batch's schedule as arrays.

An order line has one or more parts, each with a bin, some units and a key. Parts are picked in the
sequence of their keys, which are the times that they last had. Any keys give a valid sequence.
"""

from collections import defaultdict
from typing import NamedTuple

import numpy as np

from lto.annealing.journal import Journal
from lto.annealing.ragged import RaggedArray
from lto.annealing.random_numbers import RandomState, new_random_state
from lto.annealing.scalars import scalar
from lto.arrays import NONE, Flags, Ints, ints, totals
from lto.problems.pickers.indexed import Batch, Call, Schedule

UNREACHED = 2**60

_Part = tuple[int, int, int, int, int]  # Its order, line, bin, units and key.


class Facts(NamedTuple):
    drives: Ints  # From each rack, and then from each robot's start.
    walks: Ints
    to_packing: Ints
    handling: int
    may_serve: Flags
    bin_rack: Ints
    bin_sku: Ints
    sku_bins: RaggedArray
    sku_parts: RaggedArray
    part_order: Ints
    part_line: Ints
    loads: Ints
    capacity: Ints


class State(NamedTuple):
    order_robot: Ints
    part_bin: Ints
    part_units: Ints
    part_key: Ints
    rack_picker: Ints
    bin_left: Ints
    robot_load: Ints  # Three for each.


class Times(NamedTuple):
    """What the last simulation found, and what it works with."""

    part_start: Ints
    robot_free: Ints
    robot_at: Ints
    picker_free: Ints
    picker_at: Ints
    sequence: Ints
    part_next: Ints  # At its rack.
    rack_first: Ints  # The first part that is not picked yet.
    bin_mark: Ints
    marks: Ints


class Chain(NamedTuple):
    facts: Facts
    state: State
    times: Times
    finishes: Ints  # Of the schedule that was last accepted.
    journal: Journal
    random_state: RandomState
    best: Ints
    best_makespan: Ints


def chains_at(schedule: Schedule, rngs: list[np.random.Generator]) -> list[Chain]:
    batch, (orders, lines, bins, units, keys) = schedule.batch, ints(_parts(schedule)).T.copy()
    facts, pickers = _facts(batch, orders, lines, bins), batch.may_serve.argmax(axis=0)
    pickers[[it.rack for it in schedule.calls]] = [it.picker for it in schedule.calls]
    left = ints([it.units for it in batch.bins]) - totals(bins, units, len(batch.bins))
    loads = np.equal.outer(np.arange(batch.robots), schedule.order_robot) @ batch.loads
    start = State(schedule.order_robot, bins, units, keys, pickers, left, loads.ravel())

    def chain(rng: np.random.Generator) -> Chain:
        journal, views = Journal.over(start._asdict())
        best, finishes = (journal.memory.copy(), scalar(UNREACHED)), schedule.finishes.copy()
        times = _no_times(batch, len(bins))
        return Chain(facts, State(**views), times, finishes, journal, new_random_state(rng), *best)

    return list(map(chain, rngs))


def best_schedule(batch: Batch, chain: Chain) -> Schedule:
    chain.journal.memory[:] = chain.best
    state, calls = chain.state, dict[tuple[int, int], Call]()
    for part in np.argsort(state.part_key, kind="stable"):
        if units := int(state.part_units[part]):
            taken = int(state.part_bin[part])
            robot = int(state.order_robot[chain.facts.part_order[part]])
            rack = batch.bins[taken].rack
            call = calls.setdefault(
                (robot, rack), Call(robot, rack, int(state.rack_picker[rack]), {})
            )
            call.takes[taken] = call.takes.get(taken, 0) + units
    return Schedule(batch, state.order_robot.copy(), list(calls.values()))


def _parts(schedule: Schedule) -> list[_Part]:
    """Where a bin could run out, each line has an empty part too, so that it can be split."""
    batch, shares, parts = schedule.batch, defaultdict(list), list[_Part]()
    for call, start in zip(schedule.calls, schedule.starts.tolist(), strict=True):
        for taken, units in call.takes.items():
            shares[call.robot, batch.bins[taken].sku].append((taken, units, start))
    lines = [(order, *line) for order, own in enumerate(batch.orders) for line in own.items()]
    wanted = totals(ints([it[1] for it in lines]), [it[2] for it in lines], len(batch.bins_of))
    for line, (order, sku, lacking) in enumerate(lines):
        own, first = shares[schedule.order_robot[order], sku], len(parts)
        while lacking:
            taken, units, start = own.pop()
            parts.append((order, line, taken, min(units, lacking), start))
            own += [(taken, units - lacking, start)] * (units > lacking)
            lacking -= parts[-1][3]
        bins = [batch.bins[it].units for it in batch.bins_of[sku]]
        if len(bins) > len(parts) - first and min(bins) < wanted[sku]:
            parts.append((order, line, taken, 0, start))
    return parts


def _no_times(batch: Batch, parts: int) -> Times:
    return Times(
        part_start=np.full(parts, NONE),
        robot_free=np.full(batch.robots, NONE),
        robot_at=np.full(batch.robots, NONE),
        picker_free=np.full(batch.pickers, NONE),
        picker_at=np.full(batch.pickers, NONE),
        sequence=np.arange(parts),
        part_next=np.full(parts, NONE),
        rack_first=np.full(batch.racks, NONE),
        bin_mark=np.full(len(batch.bins), NONE),
        marks=scalar(),
    )


def _facts(batch: Batch, orders: Ints, lines: Ints, bins: Ints) -> Facts:
    bin_sku = ints([it.sku for it in batch.bins])
    return Facts(
        drives=np.vstack((batch.drives.between, batch.drives.first)),
        walks=np.vstack((batch.walks.between, batch.walks.first)),
        to_packing=batch.to_packing,
        handling=batch.handling,
        may_serve=batch.may_serve,
        bin_rack=batch.bin_rack,
        bin_sku=bin_sku,
        sku_bins=RaggedArray.by(bin_sku),
        sku_parts=RaggedArray.by(bin_sku[bins]),
        part_order=orders,
        part_line=lines,
        loads=batch.loads,
        capacity=batch.capacity,
    )
