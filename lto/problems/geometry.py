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
    x_m: float
    y_m: float


def distance_m(origin: Point, target: Point, cross_aisles_x_m: tuple[float, ...]) -> float:
    """Every y is an aisle, and the way to another leads by a cross aisle."""
    along = abs(origin.x_m - target.x_m)
    if origin.y_m != target.y_m:
        along = min(abs(origin.x_m - x) + abs(target.x_m - x) for x in cross_aisles_x_m)
    return along + abs(origin.y_m - target.y_m)


def distances_m(
    origins: ArrayLike, targets: ArrayLike, cross_aisles_x_m: tuple[float, ...]
) -> Floats:
    """The same for every pair. Checks use the plain one, so that the two test each other."""
    (from_x, from_y), (to_x, to_y) = (np.reshape(it, (-1, 2)).T for it in (origins, targets))
    left, right = np.minimum.outer(from_x, to_x), np.maximum.outer(from_x, to_x)
    crossings = np.array([-np.inf, *sorted(cross_aisles_x_m), np.inf])
    first = np.searchsorted(crossings, left)
    detour = np.minimum(left - crossings[first - 1], np.maximum(0, crossings[first] - right))
    across = abs(np.subtract.outer(from_y, to_y))
    return np.asarray(right - left + across + np.where(across > 0, 2 * detour, 0))
