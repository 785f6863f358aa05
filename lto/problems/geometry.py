"""Places on a floor, and the way between them where aisles run along x."""

from typing import Annotated, NamedTuple

import numpy as np
from numpy.typing import ArrayLike
from pydantic import Field

from lto.arrays import Floats
from lto.files.tables.column import Parser
from lto.files.tables.numbers import Within, metres
from lto.keys import Number

FARTHEST_M = 100_000

Metres = Annotated[Number, Field(ge=-FARTHEST_M, le=FARTHEST_M)]
CrossAisles = Annotated[tuple[Metres, ...], Field(min_length=1, max_length=500)]
PLACE_COLUMNS: dict[str, Parser] = dict.fromkeys(
    ("x_m", "y_m"), Within(metres, -FARTHEST_M, FARTHEST_M)
)


class Point(NamedTuple):
    """A place on the floor, in metres."""

    x_m: float
    y_m: float


def distance_m(origin: Point, target: Point, cross_aisles_x_m: tuple[float, ...]) -> float:
    """The length of the shortest way between two places.

    Every y is an aisle, and the way to another aisle leads by a cross aisle, at one of the given x.
    """
    along = abs(origin.x_m - target.x_m)
    if origin.y_m != target.y_m:
        along = min(abs(origin.x_m - x) + abs(target.x_m - x) for x in cross_aisles_x_m)
    return along + abs(origin.y_m - target.y_m)


def distances_m(
    origins: ArrayLike, targets: ArrayLike, cross_aisles_x_m: tuple[float, ...]
) -> Floats:
    """`distance_m` from each of the `origins` to each of the `targets`, which are points.

    The methods use this one and the checks use the plain one, so that the two test each other.
    """
    from_x, from_y = np.reshape(origins, (-1, 2)).T
    to_x, to_y = np.reshape(targets, (-1, 2)).T
    left = np.minimum.outer(from_x, to_x)
    right = np.maximum.outer(from_x, to_x)
    across = abs(np.subtract.outer(from_y, to_y))

    # A cross aisle between the two places costs no detour.
    cross_aisles = np.array([-np.inf, *sorted(cross_aisles_x_m), np.inf])
    next_cross_aisle = np.searchsorted(cross_aisles, left)
    detour_left = left - cross_aisles[next_cross_aisle - 1]
    detour_right = np.maximum(0, cross_aisles[next_cross_aisle] - right)
    detour = np.minimum(detour_left, detour_right)
    return np.asarray(right - left + across + np.where(across > 0, 2 * detour, 0))
