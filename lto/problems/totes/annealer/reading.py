"""Reading a schedule out of a chain."""

from lto.arrays import NONE
from lto.problems.totes.annealer.drafts import Trip
from lto.problems.totes.annealer.state import Chain, State
from lto.problems.totes.indexed import (
    RETRIEVAL,
    RETURN,
    IndexedInstance,
    direction_of,
    stop_of,
    tote_of,
)
from lto.problems.totes.plan import FETCH, LOAD, STORE, UNLOAD
from lto.problems.totes.schedule import Schedule


def best_schedule(indexed: IndexedInstance, chain: Chain) -> Schedule:
    """The schedule of the best plan that the chain has met."""
    return schedule_of(indexed, chain.state.laid_over(chain.best_memory))


def schedule_of(indexed: IndexedInstance, state: State) -> Schedule:
    """The schedule of a state whose times are up to date."""
    routes = []
    for robot in range(indexed.robot_count):
        route = []
        for trip in _trips_of(indexed, state, robot):
            route += _stops_of(state, trip)
        routes.append(route)

    order_station = state.order_station.tolist()
    entry_s = state.tote_entry_s.tolist()
    return Schedule(
        routes=routes,
        order_station=order_station,
        entry_s=entry_s,
        pick_start_s=_picks_without_waiting(indexed, order_station, entry_s),
    )


def _trips_of(indexed: IndexedInstance, state: State, robot: int) -> list[Trip]:
    trips: list[Trip] = []
    head = indexed.task_count + robot
    task = state.node_next.item(head)
    while task != NONE:
        if state.task_starts_trip[task]:
            trips.append([])
        trips[-1].append(task)
        task = state.node_next.item(task)
    return trips


def _stops_of(state: State, trip: Trip) -> list[int]:
    """The trip's stops: at the outlet, at the shelves, and at the inlet."""
    returned = sorted(tote_of(task) for task in trip if direction_of(task) == RETURN)
    retrieved = sorted(tote_of(task) for task in trip if direction_of(task) == RETRIEVAL)

    stops = [stop_of(tote, LOAD) for tote in sorted(returned, key=state.tote_ready_s.item)]
    for task in trip:
        action = STORE if direction_of(task) == RETURN else FETCH
        stops.append(stop_of(tote_of(task), action))
    stops += [stop_of(tote, UNLOAD) for tote in sorted(retrieved, key=state.tote_rank.item)]
    return stops


def _picks_without_waiting(
    indexed: IndexedInstance, order_station: list[int], entry_s: list[int]
) -> dict[tuple[int, int], int]:
    """By tote and station: when the pick begins, as no tote waits once it has entered."""
    pick_start_s = {}
    for tote, orders in enumerate(indexed.orders_of):
        stations = sorted({order_station[order] for order in orders})
        for earlier_picks, station in enumerate(stations):
            riding_s = indexed.from_inlet_s.item(station)
            picking_s = earlier_picks * indexed.pick_s.item(tote)
            pick_start_s[tote, station] = entry_s[tote] + riding_s + picking_s
    return pick_start_s
