"""A wave of orders at a sorter, as plain data."""

from collections import Counter
from dataclasses import dataclass
from typing import Annotated, ClassVar

from pydantic import Field, with_config

from lto.errors import InputError
from lto.files.documents import STRICT
from lto.files.tables.column import quoted
from lto.keys import Number, Whole
from lto.problems.sorting.limits import MOST_ROBOTS
from lto.words import sizes

# Pieces wanted, by order and then SKU.
Orders = dict[str, dict[str, int]]


@with_config(STRICT)
@dataclass(frozen=True)
class Warehouse:
    """The settings of ``warehouse.yaml``.

    Attributes
    ----------
    robots
        How many there are. All are alike.
    slot_s
        The length of a slot, in seconds. Plans count in slots, so no method reads it.
    """

    robots: Annotated[Whole, Field(ge=1, le=MOST_ROBOTS)]
    slot_s: Annotated[Number, Field(ge=1e-3, le=1e6)] = 3.0


@dataclass(frozen=True, repr=False)
class Instance:
    """A robotic sorting problem.

    Attributes
    ----------
    warehouse
        The fleet, and the length of a slot.
    points
        Each collection point's round trip from the loading station, in slots, by id.
    orders
        Pieces wanted, by order and then SKU.
    pieces
        The SKU of each piece, in the sequence of arrival.
    """

    problem: ClassVar[str] = "sorting"

    warehouse: Warehouse
    points: dict[str, int]
    orders: Orders
    pieces: tuple[str, ...]

    def __repr__(self) -> str:
        return sizes(
            order=len(self.orders),
            piece=len(self.pieces),
            point=len(self.points),
            robot=self.warehouse.robots,
        )


def wanted_by(orders: Orders) -> Counter[str]:
    """The pieces that the orders want in all, by SKU. A SKU that none wants is left out."""
    wanted: Counter[str] = Counter()
    for lines in orders.values():
        wanted.update(lines)
    return +wanted


def refuse_mismatch(instance: Instance) -> None:
    """Raise `InputError` unless the pieces that arrive are exactly those that the orders want."""
    wanted = wanted_by(instance.orders)
    arriving = Counter(instance.pieces)
    for sku in wanted | arriving:
        if wanted[sku] != arriving[sku]:
            counts = f"the orders want {wanted[sku]:,}, and {arriving[sku]:,} arrive"
            raise InputError(f"no plan can sort SKU {quoted(sku)}: {counts}")
