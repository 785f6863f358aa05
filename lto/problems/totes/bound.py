"""What no plan can beat. The paper's LB2 is left out, since plans do beat it."""

from lto.arrays import Ints, ints
from lto.errors import InputError
from lto.files.tables.column import quoted
from lto.problems.totes.indexed import Floor
from lto.problems.totes.instance import Instance


def least_makespan(floor: Floor) -> int:
    one_tote = (earliest_entries(floor) + floor.pick_s + after_picking(floor)).max()
    return int(max(one_tote, _for_the_robots(floor), _for_the_pickers(floor)))


def earliest_entries(floor: Floor) -> Ints:
    from_shelves = floor.driving_s[: floor.inlet]
    there = from_shelves[:, floor.starts].min(axis=1)
    return ints(there + floor.shelf_s + from_shelves[:, floor.inlet] + floor.transfer_s)


def after_picking(floor: Floor) -> Ints:
    """By tote: the ride and the way back, which with the rest of its round make LB1."""
    back = floor.transfer_s + floor.driving_s[floor.outlet, : floor.inlet] + floor.shelf_s
    return floor.conveyor_s + back


def _for_the_robots(floor: Floor) -> int:
    """They share all handling, and all driving even if each is always full."""
    carrying = floor.driving_s[[floor.inlet, floor.outlet], : floor.inlet].sum()
    work = 2 * (floor.shelf_s + floor.transfer_s).sum() + carrying // floor.capacity
    return int(-(-work // len(floor.starts)))


def _for_the_pickers(floor: Floor) -> int:
    busiest = -(-floor.pick_s.sum() // len(floor.from_inlet_s))
    return int(earliest_entries(floor).min() + busiest + after_picking(floor).min())


def refuse_crowded_totes(instance: Instance) -> None:
    room = sum(station.open_orders for station in instance.stations.values())
    for tote, orders in instance.wanted.items():
        if len(orders) > room:
            raise InputError(
                f"no plan can serve tote {quoted(tote)}: it goes round once, {len(orders):,} "
                f"orders need it, and the stations hold {room:,} open orders in all"
            )
