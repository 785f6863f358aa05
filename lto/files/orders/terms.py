"""Each order's release time, due time and priority."""

from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from datetime import datetime, time
from typing import NamedTuple

from lto.errors import InputError
from lto.files.orders.export import ExportOptions, Times
from lto.files.orders.priorities import is_priority, read_priorities
from lto.files.orders.shift_clock import is_real, shift_clock
from lto.files.orders.sifting import without_placeholders
from lto.files.tables.column import Column, quoted
from lto.files.tables.headers import Header, key, words
from lto.files.tables.moments import EXCEL_DAYS, Moment, is_moment, read_moments
from lto.files.tables.numbers import optional_number, readings
from lto.words import counted

_UNITS = {"period": None, "second": 1, "minute": 60, "hour": 3_600, "day": 86_400}
_UNIT_WORDS = {"s": "second", "sec": "second", "min": "minute", "h": "hour"} | {
    unit + plural: unit for unit in _UNITS for plural in ("", "s")
}
# An order is picked whole, so the strictest of its rows holds.
_STRICTEST = {"release": (max, "latest"), "due": (min, "earliest"), "priority": (max, "highest")}


class Found(NamedTuple):
    releases: Times
    dues: Times
    priorities: dict[str, float]


def clock_positions(header: Header, positions: dict[str, int]) -> dict[str, int]:
    """Where a date has its time of day beside it, as in Due Date and Due Time."""
    keys = list(map(key, header.names))
    dates = {role: keys[positions[role]] for role in ("release", "due") if role in positions}
    partners = {role: name[:-4] + "time" for role, name in dates.items() if name.endswith("date")}
    return {f"{role} time": keys.index(name) for role, name in partners.items() if name in keys}


class TermReader:
    def __init__(self, orders: list[str], options: ExportOptions, notes: list[str]) -> None:
        self._orders, self._options, self._notes = orders, options, notes

    def read(self, columns: dict[str, Column]) -> Found:
        times = {"release": Times({}), "due": Times({})}
        moments: dict[str, list[Moment | None]] = {}
        for role in filter(columns.__contains__, times):
            column = _with_clock(columns[role], columns.get(f"{role} time"))
            with _naming_the_way_out(role):
                # A bare Release of 1, 2 and 3 usually numbers the calls on a blanket order.
                is_certain = role == "due" or self._options.columns.release is not None
                if unit := _counted_unit(column, "period" if is_certain else None):
                    values = optional_number.read(column)
                    times[role] = Times(self._by_order(role, values), _UNITS[unit])
                    self._notes.append(f"{column.name!r} counts {unit}s from the shift's start.")
                elif self._is_usable(role, column, is_moment):
                    moments[role] = _moments(column, role)
        times |= self._in_seconds(moments)
        return Found(times["release"], times["due"], self._priorities(columns.get("priority")))

    def _in_seconds(self, moments: dict[str, list[Moment | None]]) -> dict[str, Times]:
        releases, dues = (
            [moment for moment in dict.fromkeys(moments.get(role, ())) if moment is not None]
            for role in ("release", "due")
        )
        if not releases and not dues:
            return {}
        clock = shift_clock(self._options.start, releases, dues, self._options.spelling)
        self._notes.append(f"The shift starts at {clock} ({clock.reason}).")
        seconds = {None: None} | {moment: clock.seconds(moment) for moment in (*releases, *dues)}
        return {
            role: Times(self._by_order(role, map(seconds.__getitem__, column)))
            for role, column in moments.items()
        }

    def _priorities(self, column: Column | None) -> dict[str, float]:
        column = column and without_placeholders(column)
        if not column or not self._is_usable("priority", column, is_priority):
            return {}
        lowest = self._options.urgent == "lowest"
        if not lowest and any(map(readings, column.distinct)):
            self._notes.append("A higher priority matters more; urgent=lowest turns that round.")
        with _naming_the_way_out("priority"):
            return self._by_order("priority", read_priorities(column, -1 if lowest else 1))

    def _is_usable(self, role: str, column: Column, is_readable: Callable[[str], bool]) -> bool:
        """A column that only its name speaks for, and none of its cells, is something else."""
        cells = list(filter(None, column.distinct))
        if getattr(self._options.columns, role) or not cells or any(map(is_readable, cells[:1000])):
            return True
        self._notes.append(
            f"Ignored {column.name!r}, as cells like {quoted(cells[0])} are unclear."
        )
        return False

    def _by_order(self, role: str, values: Iterable[float | None]) -> dict[str, float]:
        strictest, word = _STRICTEST[role]
        found: dict[str, float] = {}
        differing = set()
        for order, value in zip(self._orders, values, strict=True):
            if value is not None and found.setdefault(order, value) != value:
                found[order] = strictest(found[order], value)
                differing.add(order)
        if differing:
            orders = counted(len(differing), "order")
            self._notes.append(f"In {orders}, the rows differ in {role}; the {word} holds.")
        return found


def _with_clock(column: Column, clock: Column | None) -> Column:
    column = without_placeholders(column)
    if clock is None:
        return column
    pairs = zip(column.cells, without_placeholders(clock).cells, strict=True)
    joined = [f"{day.removesuffix(' 00:00:00')} {hour}".strip() for day, hour in pairs]
    return replace(column, cells=joined)


def _counted_unit(column: Column, default: str | None) -> str | None:
    """The unit of a column that holds plain numbers rather than dates."""
    cells = list(filter(None, column.distinct))
    if not cells or not all(map(readings, cells)):
        return None
    last_word = "".join(words(column.name)[-1:])
    numbers = [min(readings(cell).values()) for cell in cells]
    small = all(number < EXCEL_DAYS.start for number in numbers)
    if last_word in _UNIT_WORDS and (small or last_word != "day"):
        return _UNIT_WORDS[last_word]
    plain = small and not key(column.name).endswith(("date", "time"))
    return default if plain and all(number.is_integer() for number in numbers) else None


def _moments(column: Column, role: str) -> list[Moment | None]:
    moments = [m if m is not None and is_real(m) else None for m in read_moments(column)]
    if role == "due" and all(m.time() == time() for m in moments if isinstance(m, datetime)):
        # What is due on a day is in time until that day ends.
        return [
            m.replace(hour=23, minute=59, second=59) if isinstance(m, datetime) else m
            for m in moments
        ]
    return moments


@contextmanager
def _naming_the_way_out(role: str) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        raise InputError(f"{error}. To import without it, set columns.{role}=none") from error
