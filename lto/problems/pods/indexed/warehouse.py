"""A warehouse's durations, distances and limits, as numbers that a kernel can read."""

from math import gcd
from typing import NamedTuple

from lto.arrays import Floats, Ints, ints
from lto.errors import InputError
from lto.problems.geometry import Point
from lto.problems.pods.floor.streets import Streets, manhattan_m
from lto.problems.pods.indexed.ticks import UNLIMITED, amounts_in_ticks, limit_in_ticks
from lto.problems.pods.instance import Instance

_MOST_TRAFFIC_CELLS = 50_000_000


class IndexedWarehouse(NamedTuple):
    """The `Warehouse` settings and the stations in numbers. A limit that isn't set is `UNLIMITED`.

    Attributes
    ----------
    periods
        The last period. Moves may leave from period 0 on.
    first_period, first_slot
        The instance's period and traffic slot that are counted as 0. They are 0 but in a window.
    pick_work, visit_work, period_work
        The *work* that a unit and a visit take, and that a period has room for. Work is a picker's
        time in ticks, divided by the greatest number that leaves the first two whole.
    open_limit, queue_limit
        By station: the most open orders, and the most waiting pods.
    robots
        The most pods that may be away in a period.
    home_travel
        By pod and station: the periods of a drive between the pod's home and the station.
    hop_travel
        By station and station: the periods of a drive between them.
    multi_stop
        Whether a pod may go from one station straight to another.
    flexible_storage
        Whether a pod may be stored elsewhere than at its home.
    spare_places
        How many more pods each location holds than it has at first.
    reserved_homes
        Whether a pod's place at home stays its own while it is away.
    pod_intersection, station_intersection
        By pod and by station: the intersection that is nearest to its home, or to it.
    capacity
        The most load on an intersection in a traffic slot, in ticks.
    traffic_cells
        How many cells (an intersection in a traffic slot) the moves of these periods can load.
    streets_x_m, streets_y_m, path_counts
        The arrays of `Streets`.
    speed_m_s, period_s, traffic_slot_s
        As in `Warehouse`.
    """

    periods: int
    first_period: int
    first_slot: int
    pick_work: int
    visit_work: int
    period_work: int
    open_limit: Ints
    queue_limit: Ints
    robots: int
    home_travel: Ints
    hop_travel: Ints
    multi_stop: bool
    flexible_storage: bool
    spare_places: int
    reserved_homes: bool
    pod_intersection: Ints
    station_intersection: Ints
    capacity: int
    traffic_cells: int
    streets_x_m: Floats
    streets_y_m: Floats
    path_counts: Floats
    speed_m_s: float
    period_s: float
    traffic_slot_s: float

    def most_units(self, periods: int) -> int:
        """The most that one station could pick in so many periods, with one visit in each."""
        picking_work = self.period_work - self.visit_work
        if picking_work < self.pick_work or periods < 1:
            return 0
        if not self.pick_work:
            return UNLIMITED
        return picking_work // self.pick_work * periods


def index_warehouse(instance: Instance, streets: Streets, multi_stop: bool) -> IndexedWarehouse:
    """The numbers for an instance's whole horizon. Refuses one whose traffic would fill memory."""
    warehouse = instance.warehouse
    traffic_cells = streets.cells_until(warehouse.periods)
    if traffic_cells > _MOST_TRAFFIC_CELLS:
        raise InputError(
            f"the horizon has {traffic_cells:,} slots at intersections, and the limit is "
            f"{_MOST_TRAFFIC_CELLS:,}; raise traffic_slot_s or lower periods"
        )

    pick_ticks, visit_ticks = amounts_in_ticks([warehouse.pick_s, warehouse.pod_s]).tolist()
    ticks_per_work = gcd(pick_ticks, visit_ticks) or 1

    stations = instance.stations.values()
    station_points = [station.point for station in stations]
    homes = [Point(*home) for home in instance.pods.values()]
    return IndexedWarehouse(
        periods=warehouse.periods,
        first_period=0,
        first_slot=0,
        pick_work=pick_ticks // ticks_per_work,
        visit_work=visit_ticks // ticks_per_work,
        period_work=limit_in_ticks(warehouse.period_s) // ticks_per_work,
        open_limit=ints([station.open_orders for station in stations]),
        queue_limit=ints([_or_unlimited(station.queue_places) for station in stations]),
        robots=_or_unlimited(warehouse.robots),
        home_travel=streets.travel_periods(manhattan_m(homes, station_points)),
        hop_travel=streets.travel_periods(manhattan_m(station_points, station_points)),
        multi_stop=multi_stop,
        flexible_storage=warehouse.flexible_storage,
        spare_places=min(warehouse.spare_places, len(homes)),
        reserved_homes=False,
        pod_intersection=ints([streets.nearest(home) for home in homes]),
        station_intersection=ints([streets.nearest(point) for point in station_points]),
        capacity=limit_in_ticks(warehouse.intersection_capacity),
        traffic_cells=traffic_cells,
        streets_x_m=streets.xs,
        streets_y_m=streets.ys,
        path_counts=streets.path_counts,
        speed_m_s=float(warehouse.speed_m_s),
        period_s=float(warehouse.period_s),
        traffic_slot_s=float(warehouse.traffic_slot_s),
    )


def _or_unlimited(limit: int | None) -> int:
    return UNLIMITED if limit is None else limit
