"""What no plan can beat, and totes that no plan can serve.

Of the bounds in the paper's section 4.4, LB1 is here. LB2 is left out, since plans do beat it:
robots work while totes go round.
"""

from lto.arrays import Ints, ints
from lto.errors import InputError
from lto.files.tables.column import quoted
from lto.problems.totes.indexed import IndexedInstance
from lto.problems.totes.instance import Instance


def least_makespan(indexed: IndexedInstance) -> int:
    """A lower bound on the makespan: the largest of those from totes, robots and pickers."""
    return max(_slowest_tote_s(indexed), _robots_work_s(indexed), _pickers_work_s(indexed))


def earliest_entries_s(indexed: IndexedInstance) -> Ints:
    """By tote: when it enters the conveyor if the nearest robot fetches it first, and alone."""
    from_shelves_s = indexed.driving_s[: indexed.tote_count]
    reached_s = from_shelves_s[:, indexed.robot_places].min(axis=1)
    to_inlet_s = from_shelves_s[:, indexed.inlet]
    return ints(reached_s + indexed.shelf_s + to_inlet_s + indexed.transfer_s)


def refuse_crowded_totes(instance: Instance) -> None:
    """Raise `InputError` if a tote has more orders than all the stations can have open."""
    room = sum(station.open_orders for station in instance.stations.values())
    for tote, orders in instance.wanted.items():
        if len(orders) > room:
            raise InputError(
                f"no plan can serve tote {quoted(tote)}: it goes round once, {len(orders):,} "
                f"orders need it, and the stations hold {room:,} open orders in all"
            )


def _slowest_tote_s(indexed: IndexedInstance) -> int:
    """LB1: the longest that one tote takes from its shelf and back, with nothing in its way."""
    back_s = earliest_entries_s(indexed) + indexed.pick_s + _ride_and_return_s(indexed)
    return int(back_s.max())


def _robots_work_s(indexed: IndexedInstance) -> int:
    """The robots share all handling, and all driving even if each is always full."""
    handling_s = 2 * (indexed.shelf_s + indexed.transfer_s).sum()
    carrying_s = indexed.driving_s[[indexed.inlet, indexed.outlet], : indexed.tote_count].sum()
    work_s = handling_s + carrying_s // indexed.capacity
    return _largest_share(int(work_s), indexed.robot_count)


def _pickers_work_s(indexed: IndexedInstance) -> int:
    """The pickers share all picks, after the first tote has come and before the last goes back."""
    picking_s = _largest_share(int(indexed.pick_s.sum()), indexed.station_count)
    return int(earliest_entries_s(indexed).min() + picking_s + _ride_and_return_s(indexed).min())


def _ride_and_return_s(indexed: IndexedInstance) -> Ints:
    """By tote: the least time from its entry until it is stored, without its picks."""
    to_shelves_s = indexed.driving_s[indexed.outlet, : indexed.tote_count]
    return indexed.conveyor_s + indexed.transfer_s + to_shelves_s + indexed.shelf_s


def _largest_share(total: int, sharers: int) -> int:
    """The quotient, rounded up."""
    return -(-total // sharers)
