"""What a user may say about an order export, and what is found in it."""

import codecs
from collections.abc import Callable
from dataclasses import dataclass, field
from pathlib import Path
from typing import Annotated, ClassVar, Literal, NamedTuple

from pydantic import AfterValidator, ConfigDict, with_config

from lto.files.documents import STRICT
from lto.files.tables.grid import Grid, Spelling
from lto.files.tables.numbers import LARGEST_NUMBER
from lto.keys import Count

NO_COLUMN = "none"


def _text_encoding(name: str) -> str:
    try:
        b"a,b\n".decode(name, "replace")
    except LookupError:
        raise ValueError("not a known encoding, such as cp1252") from None
    return codecs.lookup(name).name


@with_config(STRICT | ConfigDict(coerce_numbers_to_str=True))
@dataclass(frozen=True)
class Columns:
    """Each is a name, a position from 1, ``none``, or None to go by the usual names."""

    order: str | None = None
    sku: str | None = None
    quantity: str | None = None
    status: str | None = None
    release: str | None = None
    due: str | None = None
    priority: str | None = None
    location: str | None = None


@with_config(STRICT)
@dataclass(frozen=True)
class ExportOptions:
    unused_roles: ClassVar[tuple[str, ...]] = ()  # Columns that mean nothing to the problem.

    columns: Columns = Columns()
    layout: Literal["table", "headerless", "baskets"] | None = None
    sheet: str | None = None
    encoding: Annotated[str, AfterValidator(_text_encoding)] | None = None
    decimal: Literal["point", "comma"] | None = None
    dates: Literal["day-first", "month-first"] | None = None
    start: str | None = None
    urgent: Literal["highest", "lowest"] = "highest"
    warehouse: Path | None = None
    seed: Count = 0

    @property
    def spelling(self) -> Spelling:
        return Spelling(self.encoding, self.decimal, self.dates)


class Times(NamedTuple):
    """A time for some of the orders, from the start of the shift."""

    by_order: dict[str, float]
    unit_s: float | None = 1  # None if they are periods.

    def in_periods(self, period_s: float, rounding: Callable[[float], int]) -> dict[str, int]:
        scale = 1 if self.unit_s is None else self.unit_s / period_s
        periods = {
            value: min(max(0, rounding(round(value * scale, 6))), LARGEST_NUMBER)
            for value in set(self.by_order.values())
        }
        return {order: periods[value] for order, value in self.by_order.items()}


@dataclass(frozen=True)
class Export:
    """Orders as a user's system gave them.

    Attributes
    ----------
    orders
        Units wanted, by order and then SKU.
    locations
        Where the export says that each SKU is picked.
    other_sheets
        The rest of the export's workbook, which may describe the warehouse.
    """

    orders: dict[str, dict[str, int]]
    releases: Times = field(default_factory=lambda: Times({}))
    dues: Times = field(default_factory=lambda: Times({}))
    priorities: dict[str, float] = field(default_factory=dict)
    locations: dict[str, list[str]] = field(default_factory=dict)
    other_sheets: list[Grid] = field(default_factory=list)
    spelling: Spelling = field(default_factory=Spelling)
