"""Each order's *terms*: its release time, its due time and its priority.

A column of times holds either dates and times of day, or plain numbers that count some unit from
the start of the shift.
"""

from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import replace
from datetime import datetime, time
from typing import NamedTuple

from lto.errors import InputError
from lto.files.orders.export import ExportOptions, OrderTimes
from lto.files.orders.placeholders import without_placeholders
from lto.files.orders.priorities import is_priority, read_priorities
from lto.files.orders.shift_clock import find_shift_clock, is_placeholder_date
from lto.files.tables.column import Column, quoted
from lto.files.tables.dates import SPREADSHEET_DAYS, DateOrTime, is_date_or_time, read_dates
from lto.files.tables.grid import filled_cells
from lto.files.tables.headers import Header, name_key, name_words
from lto.files.tables.numbers import is_number, optional_number, values_by_mark
from lto.words import counted

_TIME_ROLES = ("release", "due")

# The length of a period is the problem's to say.
_SECONDS_PER_UNIT = {"period": None, "second": 1, "minute": 60, "hour": 3_600, "day": 86_400}
# By the last word of a column's name: the unit that it counts.
_UNIT_BY_WORD = {
    **{unit: unit for unit in _SECONDS_PER_UNIT},
    **{f"{unit}s": unit for unit in _SECONDS_PER_UNIT},
    "s": "second",
    "sec": "second",
    "min": "minute",
    "h": "hour",
}
_CELLS_TRIED = 1_000


class _Strictest(NamedTuple):
    """Which of two values is the stricter, and what the notes call it."""

    choose: Callable[[float, float], float]
    word: str


# An order is picked whole, so the strictest of its rows holds.
_STRICTEST = {
    "release": _Strictest(choose=max, word="latest"),
    "due": _Strictest(choose=min, word="earliest"),
    "priority": _Strictest(choose=max, word="highest"),
}


class ExportTerms(NamedTuple):
    """The terms of all orders that have any, as the same fields of `Export` hold them."""

    releases: OrderTimes
    dues: OrderTimes
    priorities: dict[str, float]


def time_of_day_positions(header: Header, positions: Mapping[str, int]) -> dict[str, int]:
    """Find the time of day that stands beside a date, as Due Time does beside Due Date.

    Given the `positions` found so far, it returns those of the roles "release time" and "due time".
    """
    keys = [name_key(name) for name in header.names]
    found = {}
    for role in _TIME_ROLES:
        if role not in positions:
            continue
        date_key = keys[positions[role]]
        time_key = date_key.removesuffix("date") + "time"
        if date_key.endswith("date") and time_key in keys:
            found[f"{role} time"] = keys.index(time_key)
    return found


class TermsReader:
    """Reads the terms in a table of order lines. `orders` has the order id of each of its rows."""

    def __init__(self, orders: list[str], options: ExportOptions, notes: list[str]) -> None:
        self._orders = orders
        self._options = options
        self._notes = notes

    def read(self, columns: Mapping[str, Column]) -> ExportTerms:
        """The terms in the table's `columns`, which are by role. Any of them may be absent."""
        times: dict[str, OrderTimes] = {}
        moments: dict[str, list[DateOrTime | None]] = {}
        for role in _TIME_ROLES:
            if role not in columns:
                continue
            column = _with_time_of_day(columns[role], columns.get(f"{role} time"))
            with _advising_to_omit(role):
                if unit := self._counted_unit(role, column):
                    times[role] = self._read_counts(role, column, unit)
                elif self._is_usable(role, column, is_date_or_time):
                    moments[role] = _read_moments(role, column)

        # The shift's start depends on both columns, so neither can be converted before this.
        times |= self._seconds_into_shift(moments)
        return ExportTerms(
            releases=times.get("release", OrderTimes()),
            dues=times.get("due", OrderTimes()),
            priorities=self._read_priorities(columns["priority"]) if "priority" in columns else {},
        )

    def _counted_unit(self, role: str, column: Column) -> str | None:
        """The unit of a column that holds plain numbers. None for one that may hold dates."""
        cells = filled_cells(column.distinct)
        if not cells or not all(is_number(cell) for cell in cells):
            return None
        numbers = [min(values_by_mark(cell).values()) for cell in cells]
        may_be_dates = max(numbers) >= SPREADSHEET_DAYS.start

        last_word = "".join(name_words(column.name)[-1:])
        is_day_as_date = last_word == "day" and may_be_dates
        if last_word in _UNIT_BY_WORD and not is_day_as_date:
            return _UNIT_BY_WORD[last_word]

        if may_be_dates or name_key(column.name).endswith(("date", "time")):
            return None
        # A bare Release of 1, 2 and 3 usually numbers the calls on a blanket order.
        if role == "release" and self._options.columns.release is None:
            return None
        return "period" if all(number.is_integer() for number in numbers) else None

    def _read_counts(self, role: str, column: Column, unit: str) -> OrderTimes:
        by_order = self._strictest_by_order(role, optional_number.read(column))
        self._notes.append(f"{column.name!r} counts {unit}s from the shift's start.")
        return OrderTimes(by_order=by_order, unit_s=_SECONDS_PER_UNIT[unit])

    def _seconds_into_shift(
        self, moments: Mapping[str, list[DateOrTime | None]]
    ) -> dict[str, OrderTimes]:
        """By role: the orders' times, from the date or time of day in every row."""
        releases = _distinct_moments(moments.get("release", []))
        dues = _distinct_moments(moments.get("due", []))
        if not releases and not dues:
            return {}
        clock = find_shift_clock(self._options.start, releases, dues, self._options.hints)
        self._notes.append(f"The shift starts at {clock} ({clock.reason}).")

        seconds: dict[DateOrTime | None, float] = {
            moment: clock.seconds(moment) for moment in (*releases, *dues)
        }
        return {
            role: OrderTimes(by_order=self._strictest_by_order(role, map(seconds.get, by_row)))
            for role, by_row in moments.items()
        }

    def _read_priorities(self, column: Column) -> dict[str, float]:
        column = without_placeholders(column)
        if not self._is_usable("priority", column, is_priority):
            return {}

        lowest_first = self._options.urgent == "lowest"
        if not lowest_first and any(is_number(cell) for cell in column.distinct):
            self._notes.append("A higher priority matters more; urgent=lowest turns that round.")
        with _advising_to_omit("priority"):
            by_row = read_priorities(column, sign=-1 if lowest_first else 1)
        return self._strictest_by_order("priority", by_row)

    def _is_usable(self, role: str, column: Column, is_readable: Callable[[str], bool]) -> bool:
        """A column that only its name speaks for, and none of its cells, is something else."""
        was_asked_for = getattr(self._options.columns, role)
        cells = filled_cells(column.distinct)
        if was_asked_for or not cells or any(map(is_readable, cells[:_CELLS_TRIED])):
            return True
        self._notes.append(
            f"Ignored {column.name!r}, as cells like {quoted(cells[0])} are unclear."
        )
        return False

    def _strictest_by_order(self, role: str, by_row: Iterable[float | None]) -> dict[str, float]:
        """One value for each order that has any in its rows."""
        strictest = _STRICTEST[role]
        by_order: dict[str, float] = {}
        differing_orders = set()
        for order, value in zip(self._orders, by_row, strict=True):
            if value is None:
                continue
            so_far = by_order.setdefault(order, value)
            if so_far != value:
                by_order[order] = strictest.choose(so_far, value)
                differing_orders.add(order)

        if differing_orders:
            orders = counted(len(differing_orders), "order")
            self._notes.append(
                f"In {orders}, the rows differ in {role}; the {strictest.word} holds."
            )
        return by_order


def _with_time_of_day(dates: Column, times_of_day: Column | None) -> Column:
    """One column for both, without placeholders."""
    dates = without_placeholders(dates)
    if times_of_day is None:
        return dates
    pairs = zip(dates.cells, without_placeholders(times_of_day).cells, strict=True)
    # A file that stores dates with a type gives each its midnight.
    joined = [f"{day.removesuffix(' 00:00:00')} {hour}".strip() for day, hour in pairs]
    return replace(dates, cells=joined)


def _read_moments(role: str, column: Column) -> list[DateOrTime | None]:
    """By row: the date or time, if it has a real one."""
    moments = [
        None if moment is None or is_placeholder_date(moment) else moment
        for moment in read_dates(column)
    ]
    if role == "due" and _are_whole_days(moments):
        # What is due on a day is in time until that day ends.
        return [
            _end_of_day(moment) if isinstance(moment, datetime) else moment for moment in moments
        ]
    return moments


def _are_whole_days(moments: Iterable[DateOrTime | None]) -> bool:
    midnight = time()
    return all(moment.time() == midnight for moment in moments if isinstance(moment, datetime))


def _end_of_day(day: datetime) -> datetime:
    return day.replace(hour=23, minute=59, second=59)


def _distinct_moments(moments: Iterable[DateOrTime | None]) -> list[DateOrTime]:
    return [moment for moment in dict.fromkeys(moments) if moment is not None]


@contextmanager
def _advising_to_omit(role: str) -> Iterator[None]:
    """Add to an `InputError` how to import without the column."""
    try:
        yield
    except InputError as error:
        raise InputError(f"{error}. To import without it, set columns.{role}=none") from error
