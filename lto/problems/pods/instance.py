"""A warehouse with its orders, as plain data."""

from dataclasses import dataclass, field
from itertools import pairwise
from typing import Annotated, ClassVar, NamedTuple

from pydantic import AfterValidator, BeforeValidator, Field, with_config

from lto.files.documents import STRICT
from lto.keys import Count, NonNegative, Number, Whole
from lto.problems.geometry import Point
from lto.problems.pods.limits import MOST_PERIODS
from lto.words import sizes

HOME = "home"
HOME_OF = "home:"  # Before a pod's id, it names the storage location that is that pod's home.
TOLERANCE = 1e-6


def _ascending(streets: tuple[float, ...]) -> tuple[float, ...]:
    if any(low >= high for low, high in pairwise(streets)):
        raise ValueError("streets must be in ascending order")
    return streets


def _if_empty(default: object) -> BeforeValidator:
    return BeforeValidator(lambda value: default if value is None else value)


Streets = Annotated[
    tuple[Annotated[Number, Field(ge=-1e6, le=1e6)], ...],
    Field(min_length=1, max_length=500),
    AfterValidator(_ascending),
]
Measure = Annotated[Number, Field(ge=1e-3, le=1e6)]
Duration = Annotated[Number, Field(ge=0, le=1e6)]


@with_config(STRICT)
@dataclass(frozen=True)
class Warehouse:
    """The settings of ``warehouse.yaml``. A limit of None is no limit."""

    periods: Annotated[Whole, Field(ge=1, le=MOST_PERIODS)]
    period_s: Measure
    pick_s: Duration
    pod_s: Duration
    speed_m_s: Measure
    streets_x_m: Streets
    streets_y_m: Streets
    traffic_slot_s: Measure
    intersection_capacity: NonNegative | None = None
    robots: Count | None = None
    flexible_storage: Annotated[bool, _if_empty(False)] = False
    spare_places: Annotated[Count, _if_empty(0)] = 0

    def is_storage(self, place: str) -> bool:
        """Whether a plan means storage by this name, which no station may then have."""
        return place == HOME or (self.flexible_storage and place.startswith(HOME_OF))


class Station(NamedTuple):
    x_m: float
    y_m: float
    open_orders: int
    queue_places: int | None = None

    @property
    def point(self) -> Point:
        return Point(self.x_m, self.y_m)


class Terms(NamedTuple):
    """When an order may be picked, when it should be, and how much it matters."""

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
        return self.terms.get(order, NO_TERMS)

    def point_of(self, pod: str, place: str) -> Point:
        """Where a place in one of this pod's moves is."""
        if place in self.stations:
            return self.stations[place].point
        return self.pods[pod if place == HOME else place.removeprefix(HOME_OF)]

    def __repr__(self) -> str:
        return sizes(order=len(self.orders), pod=len(self.pods), station=len(self.stations))
