"""The traffic cells that a drive loads, worked out in a kernel (rule 6).

They are those of `IndexedInstance.footprint`. A table of them all would outgrow memory.
"""

from math import ceil
from typing import NamedTuple

import numpy as np

from lto.annealing.compiler.kernels import kernel
from lto.annealing.scalars import scalar
from lto.arrays import Ints
from lto.problems.pods.indexed.ticks import ROUNDING_NOISE, TICKS, UNLIMITED
from lto.problems.pods.indexed.warehouse import IndexedWarehouse
from lto.problems.pods.instance import TOLERANCE


class Trace(NamedTuple):
    """Room for one drive's footprint. It fills the first ``size[0]`` of `cells` and `loads`."""

    cells: Ints
    loads: Ints
    size: Ints

    @classmethod
    def empty(cls, warehouse: IndexedWarehouse) -> "Trace":
        """With room for a drive between opposite corners."""
        intersections = warehouse.path_counts.size
        return cls(
            cells=np.zeros(intersections, np.int64),
            loads=np.zeros(intersections, np.int64),
            size=scalar(),
        )


@kernel
def trace_drive(
    warehouse: IndexedWarehouse, trace: Trace, origin: int, target: int, period: int
) -> None:
    """Fill `trace` for a drive between two intersections. Streets without a limit get no load."""
    trace.size[0] = 0
    if warehouse.capacity == UNLIMITED:
        return

    xs = warehouse.streets_x_m
    ys = warehouse.streets_y_m
    paths = warehouse.path_counts  # By blocks across and along: how many shortest paths there are.

    origin_x, origin_y = divmod(origin, len(ys))
    target_x, target_y = divmod(target, len(ys))
    step_x = 1 if target_x >= origin_x else -1
    step_y = 1 if target_y >= origin_y else -1
    blocks_across = abs(target_x - origin_x)
    blocks_along = abs(target_y - origin_y)

    departure_s = (warehouse.first_period + period) * warehouse.period_s
    slots_per_s = 1 / warehouse.traffic_slot_s
    s_per_m = 1 / warehouse.speed_m_s
    all_paths = paths[blocks_across, blocks_along]

    size = 0
    for across in range(blocks_across + 1):
        x = origin_x + step_x * across
        for along in range(blocks_along + 1):
            y = origin_y + step_y * along
            metres = abs(xs[x] - xs[origin_x]) + abs(ys[y] - ys[origin_y])
            arrival_s = departure_s + metres * s_per_m
            traffic_slot = int(arrival_s * slots_per_s + TOLERANCE) - warehouse.first_slot
            crossing = paths[across, along] * paths[blocks_across - across, blocks_along - along]

            trace.cells[size] = (traffic_slot * len(xs) + x) * len(ys) + y
            trace.loads[size] = ceil(crossing / all_paths * TICKS - ROUNDING_NOISE)
            size += 1
    trace.size[0] = size
