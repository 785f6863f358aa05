"""Generating streets, pods' homes and stations' places, around whichever of them the user gives.

The streets form a grid. Its *columns* run along y and its *rows* along x. The *far side* of the
floor is that of the highest y.
"""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from itertools import cycle, islice, product
from math import ceil, sqrt
from typing import NamedTuple

import numpy as np

from lto.files.orders.own_settings import ImportedSettings
from lto.problems.geometry import Point
from lto.problems.pods.generate import PODS_PER_BLOCK, STATION_SETBACK_M
from lto.problems.pods.importing.options import Context
from lto.problems.pods.importing.own_tables import OwnPods, OwnStation
from lto.problems.pods.instance import Station, Warehouse
from lto.words import counted

_COLUMN_SPACING_M = 8
_ROW_SPACING_M = 6
# From an intersection to the homes beside it, along both x and y.
_HOME_OFFSET_M = 1
# Of a floor on which the user gives no position at all.
_FIRST_INTERSECTION = Point(x_m=1, y_m=1)

_MOST_STREETS = 40
_FEWEST_ROWS = 3
_COLUMNS_PER_STATION = 2
_ROWS_PER_STATION = 0.4
_MOST_STATIONS_ON_ONE_SIDE = 3

_USUAL_OPEN_ORDERS = 3
_MODERATE_CAPACITY = 5.0
# Settings that say nothing about the user's floor.
_KEYS_BESIDE_THE_FLOOR = {"periods", "flexible_storage", "spare_places"}


class Layout(NamedTuple):
    """A whole floor.

    Attributes
    ----------
    warehouse
        The settings, with the streets and the limit on their traffic.
    homes
        By pod: where it is stored.
    stations
        By id.
    """

    warehouse: Warehouse
    homes: dict[str, Point]
    stations: dict[str, Station]


class _Grid(NamedTuple):
    """The x of each column and the y of each row, both ascending."""

    x_m: tuple[float, ...]
    y_m: tuple[float, ...]


def complete_floor(
    context: Context,
    settings: ImportedSettings[Warehouse],
    pods: OwnPods,
    stations: Mapping[str, OwnStation],
) -> Layout:
    """Keep every street, position and limit that the user gives, and generate the others."""
    own_homes = {pod: home for pod, home in pods.items() if home is not None}
    station_points = [station.point for station in stations.values() if station.point is not None]

    warehouse = settings.warehouse
    if not {"streets_x_m", "streets_y_m"} <= settings.given:
        if own_homes:
            generated = _grid_around(list(own_homes.values()))
        else:
            generated = _grid_with_room(len(pods), len(stations), station_points)
        context.note(f"Generated a grid of {len(generated.x_m)} by {len(generated.y_m)} streets.")
        warehouse = _with_grid(settings, generated, has_positions=bool(own_homes or station_points))

    grid = _Grid(x_m=warehouse.streets_x_m, y_m=warehouse.streets_y_m)
    return Layout(
        warehouse=warehouse,
        homes=own_homes or _generate_homes(context, list(pods), grid),
        stations=_complete_stations(context, stations, grid),
    )


def _with_grid(
    settings: ImportedSettings[Warehouse], grid: _Grid, has_positions: bool
) -> Warehouse:
    """The settings, with a generated grid for the streets that the user left out."""
    warehouse = settings.warehouse
    if "streets_x_m" not in settings.given:
        warehouse = replace(warehouse, streets_x_m=grid.x_m)
    if "streets_y_m" not in settings.given:
        warehouse = replace(warehouse, streets_y_m=grid.y_m)

    if "intersection_capacity" not in settings.given:
        # A limit on traffic is made up only for a floor that is made up as well.
        is_made_up = not has_positions and settings.given <= _KEYS_BESIDE_THE_FLOOR
        capacity = _MODERATE_CAPACITY if is_made_up else None
        warehouse = replace(warehouse, intersection_capacity=capacity)
    return warehouse


def _grid_with_room(pod_count: int, station_count: int, station_points: Sequence[Point]) -> _Grid:
    """A grid with room for the pods. It ends at the stations, if their places are known."""
    blocks = ceil(pod_count / PODS_PER_BLOCK)
    columns_for_stations = _COLUMNS_PER_STATION * _stations_on_far_side(station_count)
    columns = min(max(columns_for_stations, ceil(sqrt(blocks))), _MOST_STREETS)

    rows_for_pods = ceil(blocks / columns) + 1
    # All trips along a floor share its rows, so a long one needs more of them.
    rows_for_traffic = ceil(_ROWS_PER_STATION * station_count)
    rows = min(max(_FEWEST_ROWS, rows_for_pods, rows_for_traffic), _MOST_STREETS)

    width_m = _COLUMN_SPACING_M * (columns - 1)
    depth_m = _ROW_SPACING_M * (rows - 1)
    if station_points:
        return _grid_before_stations(width_m, depth_m, station_points)
    first = _FIRST_INTERSECTION
    last = Point(x_m=first.x_m + width_m, y_m=first.y_m + depth_m)
    return _grid_around([first, last])


def _grid_before_stations(width_m: float, depth_m: float, stations: Sequence[Point]) -> _Grid:
    """A grid of at least this size, centred on the stations, with the farthest at its far side."""
    station_x_m = [station.x_m for station in stations]
    middle_m = (min(station_x_m) + max(station_x_m)) / 2
    far_side_m = max(station.y_m for station in stations) - STATION_SETBACK_M

    corners = [
        Point(x_m=middle_m - width_m / 2, y_m=far_side_m - depth_m),
        Point(x_m=middle_m + width_m / 2, y_m=far_side_m),
    ]
    approaches = [Point(x_m=point.x_m, y_m=min(point.y_m, far_side_m)) for point in stations]
    return _grid_around(corners + approaches)


def _grid_around(points: Sequence[Point]) -> _Grid:
    """The grid whose outermost streets pass through the outermost points."""
    return _Grid(
        x_m=_streets_across([point.x_m for point in points], _COLUMN_SPACING_M),
        y_m=_streets_across([point.y_m for point in points], _ROW_SPACING_M),
    )


def _streets_across(positions_m: Sequence[float], spacing_m: float) -> tuple[float, ...]:
    """Evenly from the lowest position to the highest, about `spacing_m` apart."""
    lowest = min(positions_m)
    highest = max(positions_m)
    count = min(1 + round((highest - lowest) / spacing_m), _MOST_STREETS)
    return tuple(np.linspace(lowest, highest, count).round(2).tolist())


def _generate_homes(context: Context, pods: Sequence[str], grid: _Grid) -> dict[str, Point]:
    """Fill blocks beside the intersections evenly, in a random sequence."""
    context.note(f"Generated homes for {counted(len(pods), 'pod')}; pods=FILE takes your own.")

    # No block lies beyond the last row, unless that is the only one.
    rows_m = grid.y_m[:-1] or grid.y_m
    blocks = [
        Point(x_m=x + _HOME_OFFSET_M, y_m=y + _HOME_OFFSET_M) for x, y in product(grid.x_m, rows_m)
    ]
    shuffled = [blocks[index] for index in context.rng.permutation(len(blocks)).tolist()]
    homes = islice(cycle(shuffled), len(pods))
    return dict(zip(pods, homes, strict=True))


def _complete_stations(
    context: Context, own_stations: Mapping[str, OwnStation], grid: _Grid
) -> dict[str, Station]:
    if any(own.point is None for own in own_stations.values()):
        context.note("Placed the stations along the edge of the floor.")
    if any(own.open_orders is None for own in own_stations.values()):
        context.note(f"Assumed that a station holds {_USUAL_OPEN_ORDERS} open orders.")

    stations = {}
    edge_points = _points_along_edge(grid, len(own_stations))
    for (name, own), edge_point in zip(own_stations.items(), edge_points, strict=True):
        point = own.point or edge_point
        stations[name] = Station(
            x_m=point.x_m,
            y_m=point.y_m,
            open_orders=_USUAL_OPEN_ORDERS if own.open_orders is None else own.open_orders,
            queue_places=own.queue_places,
        )
    return stations


def _points_along_edge(grid: _Grid, station_count: int) -> list[Point]:
    """Places for stations along the far side of the floor, and if they are many, the near side."""
    far_count = _stations_on_far_side(station_count)
    far_side = _points_in_line(grid, far_count, y_m=grid.y_m[-1] + STATION_SETBACK_M)
    near_count = station_count - far_count
    near_side = _points_in_line(grid, near_count, y_m=grid.y_m[0] - STATION_SETBACK_M)
    return far_side + near_side


def _points_in_line(grid: _Grid, count: int, y_m: float) -> list[Point]:
    """Part the columns into `count` equal groups, and put a point at the middle one of each."""
    columns = [int((group + 0.5) * len(grid.x_m) / count) for group in range(count)]
    return [Point(x_m=grid.x_m[column], y_m=y_m) for column in columns]


def _stations_on_far_side(station_count: int) -> int:
    if station_count <= _MOST_STATIONS_ON_ONE_SIDE:
        return station_count
    return ceil(station_count / 2)
