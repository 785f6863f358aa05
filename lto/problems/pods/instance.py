"""A warehouse with its orders, as plain data.

Robots carry *pods*, which are shelves of stock, from their *homes* to picking *stations* and back.
They drive on a grid of streets. Time is counted in *periods* of equal length.
"""

from dataclasses import dataclass, field
from itertools import pairwise
from typing import Annotated, ClassVar, NamedTuple

from pydantic import AfterValidator, BeforeValidator, Field, with_config

from lto.files.documents import STRICT
from lto.keys import Count, NonNegative, Number, Whole
from lto.problems.geometry import Point
from lto.problems.pods.limits import MOST_PERIODS
from lto.words import sizes

# In a move, the place that is the moving pod's own home.
HOME = "home"
# Before a pod's id, it names the storage location that is that pod's home.
HOME_OF = "home:"
# Every rounding and comparison in the rules allows so much.
TOLERANCE = 1e-6


def _ascending(streets: tuple[float, ...]) -> tuple[float, ...]:
    if any(low >= high for low, high in pairwise(streets)):
        raise ValueError("streets must be in ascending order")
    return streets


def _if_empty(default: object) -> BeforeValidator:
    """Reads a key that has no value as `default`."""
    return BeforeValidator(lambda value: default if value is None else value)


StreetPositions = Annotated[
    tuple[Annotated[Number, Field(ge=-1e6, le=1e6)], ...],
    Field(min_length=1, max_length=500),
    AfterValidator(_ascending),
]
PositiveMeasure = Annotated[Number, Field(ge=1e-3, le=1e6)]
Duration = Annotated[Number, Field(ge=0, le=1e6)]


@with_config(STRICT)
@dataclass(frozen=True)
class Warehouse:
    """The settings of ``warehouse.yaml``. A limit of None is no limit.

    Attributes
    ----------
    periods
        The horizon. Picks happen in periods 1 to `periods`, and pods may leave in period 0 too.
    period_s
        The length of a period.
    pick_s, pod_s
        The time that a picker needs for each unit, and for each visit of a pod.
    speed_m_s
        The speed of a robot.
    streets_x_m, streets_y_m
        Where the streets lie, in ascending order. Each x crosses each y at an *intersection*.
    traffic_slot_s
        The length of the spans of time in which traffic is counted.
    intersection_capacity
        The most pods that may cross an intersection in such a span.
    robots
        The most pods that may be out of storage in a period.
    flexible_storage
        Whether a pod may be stored at any pod's home, and not only at its own.
    spare_places
        With flexible storage: how many more pods each location holds than it has at first.
    """

    periods: Annotated[Whole, Field(ge=1, le=MOST_PERIODS)]
    period_s: PositiveMeasure
    pick_s: Duration
    pod_s: Duration
    speed_m_s: PositiveMeasure
    streets_x_m: StreetPositions
    streets_y_m: StreetPositions
    traffic_slot_s: PositiveMeasure
    intersection_capacity: NonNegative | None = None
    robots: Count | None = None
    flexible_storage: Annotated[bool, _if_empty(False)] = False
    spare_places: Annotated[Count, _if_empty(0)] = 0

    def is_storage(self, place: str) -> bool:
        """Whether a plan means storage by this name, which no station may then have."""
        return place == HOME or (self.flexible_storage and place.startswith(HOME_OF))


class Station(NamedTuple):
    """A place where one picker takes units from pods.

    Attributes
    ----------
    x_m, y_m
        Where it is.
    open_orders
        The most orders that may be begun and unfinished at the end of a period.
    queue_places
        The most pods that may wait there for a later period, or None for no limit.
    """

    x_m: float
    y_m: float
    open_orders: int
    queue_places: int | None = None

    @property
    def point(self) -> Point:
        """Where the station is."""
        return Point(self.x_m, self.y_m)


class Terms(NamedTuple):
    """When an order may be picked, when it should be, and how much it matters.

    Attributes
    ----------
    release_period
        No unit may be picked before this period.
    due_period
        The order is late if a unit is picked after this period. That breaks no rule.
    priority
        Higher is more urgent. Only the ranking of the priorities matters, and not their size.
    """

    release_period: int | None = None
    due_period: int | None = None
    priority: float = 0


NO_TERMS = Terms()


@dataclass(frozen=True, repr=False)
class Instance:
    """A pod scheduling problem.

    Attributes
    ----------
    warehouse
        Timing, streets and limits.
    stations
        Each station, by id.
    pods
        Each pod's home, by id.
    inventory
        Units in stock, by pod and then SKU.
    orders
        Units wanted, by order and then SKU.
    terms
        For the orders that have any: release period, due period and priority.
    """

    problem: ClassVar[str] = "pods"

    warehouse: Warehouse
    stations: dict[str, Station]
    pods: dict[str, Point]
    inventory: dict[str, dict[str, int]]
    orders: dict[str, dict[str, int]]
    terms: dict[str, Terms] = field(default_factory=dict)

    def terms_of(self, order: str) -> Terms:
        """An order's terms, which are the defaults if it has none."""
        return self.terms.get(order, NO_TERMS)

    def point_of(self, pod: str, place: str) -> Point:
        """Where a place in one of this pod's moves is."""
        if place in self.stations:
            return self.stations[place].point
        if place == HOME:
            return self.pods[pod]
        return self.pods[place.removeprefix(HOME_OF)]

    def __repr__(self) -> str:
        return sizes(order=len(self.orders), pod=len(self.pods), station=len(self.stations))
