"""What a user may say about an order export, and what is found in it."""

import codecs
from collections.abc import Callable
from dataclasses import dataclass, field
from pathlib import Path
from typing import Annotated, ClassVar, Literal

from pydantic import AfterValidator, ConfigDict, with_config

from lto.files.documents import STRICT
from lto.files.tables.grid import FormatHints, Grid
from lto.files.tables.numbers import LARGEST_NUMBER
from lto.keys import Count

# What the user gives as a column's name to do without it.
NO_COLUMN = "none"

# The roles that mean nothing to a problem that only asks which SKUs each order wants.
TERM_AND_LOCATION_ROLES = ("release", "due", "priority", "location")

# Beyond these decimals, a count of periods holds only the noise of floating point.
_PERIOD_DECIMALS = 6


def _text_encoding(name: str) -> str:
    """Python's own name for an encoding."""
    try:
        # A mere look-up would also accept codecs that make no text, such as hex.
        b"a,b\n".decode(name, "replace")
    except LookupError:
        raise ValueError("not a known encoding, such as cp1252") from None
    return codecs.lookup(name).name


@with_config(STRICT | ConfigDict(coerce_numbers_to_str=True))
@dataclass(frozen=True)
class Columns:
    """The user's choice of a column for each role.

    Each is a name, a position from 1, ``none``, or None to go by the usual names.
    """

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
    """The keys of ``lto import`` that every problem has. A problem adds its own in a subclass.

    Attributes
    ----------
    unused_roles
        For a subclass to set: the roles that mean nothing to its problem.
    columns
        The columns that the user chooses.
    layout
        Whether a row is an order line, with or without a header above, or a whole order. With
        None, the content tells.
    sheet
        The sheet of a workbook that holds the orders.
    encoding, decimal, dates
        As in `FormatHints`.
    start
        When the shift starts: a date and time, or a time of day.
    urgent
        Which end of a numeric priority matters more.
    warehouse
        A file with the user's own settings.
    seed
        For whatever the import generates.
    """

    unused_roles: ClassVar[tuple[str, ...]] = ()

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
    def hints(self) -> FormatHints:
        """The keys that say how to read a file's cells."""
        return FormatHints(encoding=self.encoding, decimal=self.decimal, dates=self.dates)


@dataclass(frozen=True)
class OrderTimes:
    """A time for some of the orders.

    Attributes
    ----------
    by_order
        The time from the start of the shift.
    unit_s
        The seconds in one unit of those times, or None if they count periods.
    """

    by_order: dict[str, float] = field(default_factory=dict)
    unit_s: float | None = 1

    def in_periods(self, period_s: float, rounding: Callable[[float], int]) -> dict[str, int]:
        """By order: the time in periods of `period_s` seconds, and no earlier than period 0.

        `rounding` makes it whole: `math.ceil` suits a release, and `math.floor` a due time.
        """
        periods_per_unit = 1 if self.unit_s is None else self.unit_s / period_s
        period_of = {}
        for time in set(self.by_order.values()):
            period = rounding(round(time * periods_per_unit, _PERIOD_DECIMALS))
            period_of[time] = min(max(0, period), LARGEST_NUMBER)
        return {order: period_of[time] for order, time in self.by_order.items()}


@dataclass(frozen=True)
class Export:
    """Orders as a user's system gave them.

    Attributes
    ----------
    orders
        Units wanted, by order and then SKU.
    releases, dues
        When orders may start, and when they should be done.
    priorities
        By order, for those that have one. A higher priority matters more.
    locations
        By SKU: where the export says that it is picked.
    other_sheets
        The rest of the export's workbook, which may describe the warehouse.
    hints
        What the user said about the export's format. It holds for their other files too.
    """

    orders: dict[str, dict[str, int]]
    releases: OrderTimes = field(default_factory=OrderTimes)
    dues: OrderTimes = field(default_factory=OrderTimes)
    priorities: dict[str, float] = field(default_factory=dict)
    locations: dict[str, list[str]] = field(default_factory=dict)
    other_sheets: list[Grid] = field(default_factory=list)
    hints: FormatHints = field(default_factory=FormatHints)
