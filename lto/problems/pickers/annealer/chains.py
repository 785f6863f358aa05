"""From a solution to chains, and from a chain's best state back to a solution."""

from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from lto.annealing.journal import Journal
from lto.annealing.ragged import RaggedArray
from lto.annealing.random_numbers import new_random_state
from lto.annealing.scalars import scalar
from lto.arrays import NONE, ints, totals
from lto.problems.pickers.annealer.state import Chain, Constants, Scratch, State
from lto.problems.pickers.indexed import MEASURES, IndexedInstance
from lto.problems.pickers.lsns.solution import IndexedStop, Solution

# The best makespan of a chain that has not been simulated yet.
_NO_MAKESPAN = 2**60


class _Part(NamedTuple):
    """Some `units` of an order's line, which come from one bin."""

    order: int
    line: int
    bin: int
    units: int
    key: int


class _Pick(NamedTuple):
    """The `units` of a solution's pick that no part has yet, and the `start` of its stop."""

    bin: int
    units: int
    start: int


def new_chains(solution: Solution, rngs: Sequence[np.random.Generator]) -> list[Chain]:
    """A chain at the solution for each of the `rngs`, which seeds it."""
    parts = _cut_into_parts(solution)
    constants = _constants(solution.batch, parts)
    first_state = _state(solution, parts)

    chains = []
    for rng in rngs:
        journal, views = Journal.over(first_state._asdict())
        chain = Chain(
            constants=constants,
            state=State(**views),
            scratch=_scratch(solution.batch, len(parts)),
            finishes=solution.finishes.copy(),
            journal=journal,
            random_state=new_random_state(rng),
            best_memory=journal.memory.copy(),
            best_makespan=scalar(_NO_MAKESPAN),
        )
        chains.append(chain)
    return chains


def restore_best(batch: IndexedInstance, chain: Chain) -> Solution:
    """Put a chain back in the best state that it has met, and return that as a solution."""
    chain.journal.memory[:] = chain.best_memory
    state = chain.state

    stops: dict[tuple[int, int], IndexedStop] = {}
    for part in np.argsort(state.part_key, kind="stable"):
        units = int(state.part_units[part])
        if not units:
            continue

        bin_ = int(state.part_bin[part])
        robot = int(state.order_robot[chain.constants.part_order[part]])
        rack = batch.bins[bin_].rack
        if (robot, rack) not in stops:
            picker = int(state.rack_picker[rack])
            stops[robot, rack] = IndexedStop(robot=robot, rack=rack, picker=picker, picks={})
        picks = stops[robot, rack].picks
        picks[bin_] = picks.get(bin_, 0) + units

    return Solution(batch=batch, order_robot=state.order_robot.copy(), stops=list(stops.values()))


def _cut_into_parts(solution: Solution) -> list[_Part]:
    """Share each robot's picks out among the lines of its orders."""
    batch = solution.batch
    unshared_picks = _picks_by_robot_and_sku(solution)

    parts: list[_Part] = []
    line = 0
    for order, lines in enumerate(batch.orders):
        for sku, units in lines.items():
            picks = unshared_picks[solution.order_robot[order], sku]
            line_parts = _fill_line(order, line, units, picks)
            parts.extend(line_parts)
            if _may_need_another_part(batch, sku, len(line_parts)):
                parts.append(parts[-1]._replace(order=order, line=line, units=0))
            line += 1
    return parts


def _picks_by_robot_and_sku(solution: Solution) -> dict[tuple[int, int], list[_Pick]]:
    picks = defaultdict(list)
    for stop, start in zip(solution.stops, solution.starts.tolist(), strict=True):
        for bin_, units in stop.picks.items():
            sku = solution.batch.bins[bin_].sku
            picks[stop.robot, sku].append(_Pick(bin=bin_, units=units, start=start))
    return picks


def _fill_line(order: int, line: int, units: int, picks: list[_Pick]) -> list[_Part]:
    """The parts of a line of so many `units`, which are taken off the end of `picks`."""
    parts = []
    lacking = units
    while lacking:
        pick = picks.pop()
        taken = min(pick.units, lacking)
        parts.append(_Part(order=order, line=line, bin=pick.bin, units=taken, key=pick.start))
        lacking -= taken
        if taken < pick.units:
            picks.append(pick._replace(units=pick.units - taken))
    return parts


def _may_need_another_part(batch: IndexedInstance, sku: int, parts_of_line: int) -> bool:
    """Where a bin could run out, a line gets an empty part too, so that it can be split."""
    bins = batch.sku_bins[sku]
    could_run_out = batch.bin_units[bins].min() < batch.sku_demand[sku]
    return bool(could_run_out and parts_of_line < len(bins))


def _constants(batch: IndexedInstance, parts: list[_Part]) -> Constants:
    part_sku = batch.bin_sku[[part.bin for part in parts]]
    return Constants(
        drives=np.vstack((batch.drives.between, batch.drives.from_start)),
        walks=np.vstack((batch.walks.between, batch.walks.from_start)),
        to_packing=batch.to_packing,
        handling=batch.handling,
        may_serve=batch.may_serve,
        bin_rack=batch.bin_rack,
        bin_sku=batch.bin_sku,
        sku_bins=RaggedArray.by(batch.bin_sku),
        sku_parts=RaggedArray.by(part_sku),
        part_order=ints([part.order for part in parts]),
        part_line=ints([part.line for part in parts]),
        loads=batch.loads,
        capacity=batch.capacity,
    )


def _state(solution: Solution, parts: list[_Part]) -> State:
    batch = solution.batch
    part_bin = ints([part.bin for part in parts])
    part_units = ints([part.units for part in parts])

    # A rack without a stop gets the first picker who may serve it.
    rack_picker = batch.may_serve.argmax(axis=0)
    rack_picker[solution.stop_rack] = solution.stop_picker

    robot_load = np.zeros((batch.robot_count, MEASURES), np.int64)
    np.add.at(robot_load, solution.order_robot, batch.loads)

    return State(
        order_robot=solution.order_robot,
        part_bin=part_bin,
        part_units=part_units,
        part_key=ints([part.key for part in parts]),
        rack_picker=rack_picker,
        bin_left=batch.bin_units - totals(part_bin, part_units, len(batch.bins)),
        robot_load=robot_load.ravel(),
    )


def _scratch(batch: IndexedInstance, part_count: int) -> Scratch:
    return Scratch(
        part_start=np.full(part_count, NONE),
        robot_free=np.full(batch.robot_count, NONE),
        robot_place=np.full(batch.robot_count, NONE),
        picker_free=np.full(batch.picker_count, NONE),
        picker_place=np.full(batch.picker_count, NONE),
        sequence=np.arange(part_count),
        queue_next=np.full(part_count, NONE),
        queue_first=np.full(batch.rack_count, NONE),
        bin_last_stop=np.full(len(batch.bins), NONE),
        stop_count=scalar(),
    )
