"""A wave of orders at a sorter, as plain data."""

from collections import Counter
from dataclasses import dataclass
from typing import Annotated, ClassVar

from pydantic import Field, with_config

from lto.errors import InputError
from lto.files.documents import STRICT
from lto.files.tables.column import quoted
from lto.keys import Number, Whole
from lto.words import sizes

MOST_PIECES, MOST_ORDERS, MOST_ROBOTS, LONGEST_TRIP = 200_000, 20_000, 100_000, 100_000


@with_config(STRICT)
@dataclass(frozen=True)
class Warehouse:
    """The settings of ``warehouse.yaml``."""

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
    orders: dict[str, dict[str, int]]
    pieces: tuple[str, ...]

    def __repr__(self) -> str:
        wave = {"order": len(self.orders), "piece": len(self.pieces)}
        return sizes(**wave, point=len(self.points), robot=self.warehouse.robots)


def wanted_by(orders: dict[str, dict[str, int]]) -> Counter[str]:
    wanted: Counter[str] = Counter()
    for lines in orders.values():
        wanted.update(lines)
    return +wanted


def refuse_too_large(orders: dict[str, dict[str, int]]) -> None:
    pieces = wanted_by(orders).total()
    for count, most, what in (
        (len(orders), MOST_ORDERS, "orders"),
        (pieces, MOST_PIECES, "pieces"),
    ):
        if count > most:
            raise InputError(f"the wave has {count:,} {what}, and the limit is {most:,}")


def refuse_mismatch(instance: Instance) -> None:
    wanted, arriving = wanted_by(instance.orders), Counter(instance.pieces)
    for sku in wanted | arriving:
        if wanted[sku] != arriving[sku]:
            counts = f"the orders want {wanted[sku]:,}, and {arriving[sku]:,} arrive"
            raise InputError(f"no plan can sort SKU {quoted(sku)}: {counts}")
