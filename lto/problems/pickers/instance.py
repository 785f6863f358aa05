"""A warehouse in which robots assist pickers, as plain data."""

from dataclasses import dataclass, field
from typing import Annotated, ClassVar, NamedTuple

from pydantic import Field, with_config

from lto.files.documents import STRICT
from lto.keys import Number, Whole
from lto.problems.geometry import CrossAisles, Metres, Point
from lto.problems.pickers.limits import LATEST_S
from lto.problems.pickers.ticks import TICKS_PER_S
from lto.words import sizes

GRAMS_PER_KG = 1000
MILLILITRES_PER_DM3 = 1000

Speed = Annotated[Number, Field(ge=0.1, le=100)]
Limit = Annotated[Number, Field(gt=0, le=1_000_000)]


class Load(NamedTuple):
    """What a robot carries or can carry, in each of the three *measures* that limit it."""

    orders: int
    grams: int
    millilitres: int


# How messages name the measures of a load.
LOAD_UNITS = ("orders", "g", "ml")


@with_config(STRICT)
@dataclass(frozen=True)
class Warehouse:
    """The settings of ``warehouse.yaml``.

    Attributes
    ----------
    robot_orders, robot_kg, robot_dm3
        The most orders, weight and volume that a robot carries in a batch.
    robot_speed_m_s, picker_speed_m_s
        How fast robots drive and pickers walk.
    handling_s
        The time of a pick: putting any number of units of one SKU on a robot.
    packing_m
        The x and y of the packing station, where each robot's route ends.
    cross_aisles_x_m
        Aisles run along x. These are the places where one can change from one to another.
    batch_period_s
        Orders that arrive within a period are ready at its end. With None, all are one batch.
    """

    robot_orders: Annotated[Whole, Field(ge=1, le=100)]
    robot_kg: Limit
    robot_dm3: Limit
    robot_speed_m_s: Speed
    picker_speed_m_s: Speed
    handling_s: Annotated[Number, Field(ge=0.1, le=10_000)]
    packing_m: tuple[Metres, Metres]
    cross_aisles_x_m: CrossAisles
    batch_period_s: Annotated[Whole, Field(ge=1, le=LATEST_S)] | None = None

    @property
    def capacity(self) -> Load:
        """The most that a robot carries in a batch."""
        return Load(
            orders=self.robot_orders,
            grams=round(GRAMS_PER_KG * self.robot_kg),
            millilitres=round(MILLILITRES_PER_DM3 * self.robot_dm3),
        )


class Site(NamedTuple):
    """Where a rack stands or a picker starts. A picker without a zone may go anywhere."""

    x_m: float
    y_m: float
    zone: str = ""

    @property
    def point(self) -> Point:
        """The place, without the zone."""
        return Point(x_m=self.x_m, y_m=self.y_m)


class Sku(NamedTuple):
    """The size of one unit of a product."""

    weight_kg: float
    volume_dm3: float


@dataclass(frozen=True, repr=False)
class Instance:
    """A problem of robots that assist pickers.

    Attributes
    ----------
    warehouse
        The robots' limits, the pace and the floor.
    racks, robots, pickers, skus
        By id. A robot is its starting point.
    inventory, orders
        Units, by rack or order and then by SKU.
    releases
        The second at which an order arrives, for those that aren't there from the start.
    """

    problem: ClassVar[str] = "pickers"

    warehouse: Warehouse
    racks: dict[str, Site]
    robots: dict[str, Point]
    pickers: dict[str, Site]
    skus: dict[str, Sku]
    inventory: dict[str, dict[str, int]]
    orders: dict[str, dict[str, int]]
    releases: dict[str, int] = field(default_factory=dict)

    def load(self, order: str) -> Load:
        """What an order takes of a robot's capacity."""
        grams = 0
        millilitres = 0
        for sku, units in self.orders[order].items():
            weight_kg, volume_dm3 = self.skus[sku]
            grams += units * round(GRAMS_PER_KG * weight_kg)
            millilitres += units * round(MILLILITRES_PER_DM3 * volume_dm3)
        return Load(orders=1, grams=grams, millilitres=millilitres)

    def ready(self, order: str) -> int:
        """The tick from which an order may be picked: the end of the period in which it arrives."""
        period_s = self.warehouse.batch_period_s or 1
        release_s = self.releases.get(order, 0)
        rest_of_period_s = -release_s % period_s
        return (release_s + rest_of_period_s) * TICKS_PER_S

    def may_serve(self, picker: str, rack: str) -> bool:
        """Whether the rack is in the picker's zone, or the picker has none."""
        return self.pickers[picker].zone in ("", self.racks[rack].zone)

    def __repr__(self) -> str:
        return sizes(
            order=len(self.orders),
            rack=len(self.racks),
            robot=len(self.robots),
            picker=len(self.pickers),
        )
