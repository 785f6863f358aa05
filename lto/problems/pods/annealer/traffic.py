"""The load that a leg puts on the streets, and the crowding that results (rule 6).

A leg takes all shortest paths alike, so it loads each intersection in the rectangle between its
ends with the share of those paths that cross it. A *cell* is an intersection in a traffic slot,
which is a span of seconds and has nothing to do with a station's slots.

A *crowding limit* is the most that the tally's crowding may be after a leg has added to it.
"""

from math import ceil

from lto.annealing.compiler.kernels import inlined, kernel
from lto.annealing.journal import add, put
from lto.problems.pods.annealer.state import Chain
from lto.problems.pods.annealer.tally import CROWDING, PERCENT
from lto.problems.pods.indexed.ticks import ROUNDING_NOISE, TICKS
from lto.problems.pods.instance import TOLERANCE

# In percent of a pod. However little a cell is over its capacity, a whole trip has to go.
LEAST_CROWDING = 50
# The crowding limit under which a leg may take no cell over its capacity.
NO_CROWDING = -1


@kernel
def load_streets(
    chain: Chain, origin: int, target: int, period: int, sign: int, crowding_limit: int
) -> bool:
    """Add a leg's loads with a `sign` of 1, or remove them with -1.

    These are the loads of `IndexedInstance.footprint`, worked out as needed, since a table of them
    outgrows memory. `origin` and `target` are intersections, and the leg leaves in `period`.
    False as soon as the crowding limit is passed. The caller then has to undo the rest.
    """
    warehouse = chain.warehouse
    traffic = chain.state.traffic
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
    ticks_per_path = TICKS / paths[blocks_across, blocks_along]

    for across in range(blocks_across + 1):
        x = origin_x + step_x * across
        for along in range(blocks_along + 1):
            y = origin_y + step_y * along
            metres = abs(xs[x] - xs[origin_x]) + abs(ys[y] - ys[origin_y])
            arrival_s = departure_s + metres * s_per_m
            traffic_slot = int(arrival_s * slots_per_s + TOLERANCE) - warehouse.first_slot
            cell = (traffic_slot * len(xs) + x) * len(ys) + y

            crossing = paths[across, along] * paths[blocks_across - across, blocks_along - along]
            old_load = traffic[cell]
            new_load = old_load + sign * ceil(crossing * ticks_per_path - ROUNDING_NOISE)
            put(chain.journal, traffic, cell, new_load)

            if max(old_load, new_load) > warehouse.capacity:
                change = _crowding(chain, new_load) - _crowding(chain, old_load)
                add(chain.journal, chain.state.tally, CROWDING, change)
                if sign > 0 and chain.state.tally[CROWDING] > crowding_limit:
                    return False
    return True


@inlined
def _crowding(chain: Chain, load: int) -> int:
    """What a cell with this load adds to the tally's crowding."""
    excess = load - chain.warehouse.capacity
    return LEAST_CROWDING + excess // (TICKS // PERCENT) if excess > 0 else 0
