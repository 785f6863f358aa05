"""Dates and times as people write them.

The datetime module parses ISO 8601 and checks every date. Other spellings are split by the
patterns here, because dateutil's parser, and pandas' which builds on it, guess where an import
must not:

- Told that the day comes first, they still accept 04/13/2026, and take 2026/3/4 for the 3rd of
  April.
- They fill in what is missing, so "March 2026" is a date, and 13:30 gains the date of today.
- They read GMT+01 as an hour behind, and refuse 24:00 and 2026年3月4日.

Guards against all that would need these same patterns.

Throughout, `day_first` says whether 03/04/2026 is in April. With None, such a date is refused.
"""

import re
from contextlib import suppress
from datetime import UTC, date, datetime, time, timedelta, timezone
from functools import lru_cache

from lto.files.tables.column import Column, quoted
from lto.files.tables.numbers import values_by_mark

# A time alone is a time of day. A date alone is its midnight.
DateOrTime = datetime | time

# The patterns apply to text in lower case, with single spaces.
_WEEKDAY_AT_START = re.compile(r"^(mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,? ")
_TIME_AT_END = re.compile(
    r"""
    (?: ^ | [ t,]+ | (?<=\d{4}): )              # What parts it from the date, if there is one
    (?P<hour>\d\d?) (?= : | h\d | [ ]?[ap]\.?m )  # 13:30, 13h30 or 1 pm, but no bare number
    (?:
        [:h] (?P<minute>\d\d)
        (?: : (?P<second>\d\d) (?:[.,]\d+)? )?  # A fraction of a second is dropped.
    )?
    [ ]? (?: (?P<half_of_day>[ap]) \.?m\.? )?
    [ ]? (?P<utc> z | utc | gmt )?
    [ ]? (?: (?P<sign>[+-]) (?P<offset_hours>\d\d) (?: :? (?P<offset_minutes>\d\d) )? )?
    $
    """,
    re.VERBOSE,
)
_YEAR_FIRST = re.compile(r"(?P<year>\d{4})[/.年-] ?(?P<month>\d\d?)[/.月-] ?(?P<day>\d\d?)[.日]?")
_YEAR_LAST = re.compile(
    r"(?P<first>\d\d?)(?P<separator>[/.-]) ?(?P<second>\d\d?)(?P=separator) ?"
    r"(?P<year>\d{4}|\d\d)(?!\d)"
)

_DAY = r"(?P<day>\d\d?)(st|nd|rd|th)?"
_MONTH_NAME = r"(?P<month>[a-z]{3})[a-z]*"
_YEAR = r"(?P<year>\d\d|\d{4})"
_GAP = r"[ ,./-]*"
_DAY_THEN_MONTH_NAME = re.compile(_DAY + _GAP + _MONTH_NAME + _GAP + _YEAR)
_MONTH_NAME_THEN_DAY = re.compile(_MONTH_NAME + _GAP + _DAY + r"\b" + _GAP + _YEAR)
# strptime's %b would follow the user's locale.
_MONTHS = ("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec")
_LAST_MONTH = len(_MONTHS)

# A date without separators, and perhaps its time to the minute or second.
_COMPACT_DATE = re.compile(r"(19|20)\d{6}(\d{4}|\d{6})?")
# A spreadsheet counts days from its day zero. These counts are the years 1954 to 2119.
SPREADSHEET_DAYS = range(20_000, 80_000)
_SPREADSHEET_DAY_ZERO = datetime(1899, 12, 30)
_SECONDS_PER_DAY = 86_400
# The years 2001 to 2096.
_FIRST_UNIX_TIME_S = 1e9
_LAST_UNIX_TIME_S = 4e9

_LONGEST_DATE = 100


class _AmbiguousDate(Exception):
    """Either the day or the month may come first."""


def read_dates(column: Column) -> list[DateOrTime | None]:
    """The date or time in every cell, or None where it is empty.

    One date such as 13/04/2026 settles the order of day and month for the whole column.
    """
    day_first = _is_day_first(column)
    return column.map(lambda cell: parse_date_or_time(cell, day_first) if cell else None)


def is_date_or_time(cell: str) -> bool:
    """Whether a cell is a date or a time, in either order of day and month."""
    for day_first in (True, False):
        with suppress(ValueError):
            parse_date_or_time(cell, day_first)
            return True
    return False


def parse_date_or_time(cell: str, day_first: bool | None) -> DateOrTime:
    """The date or time in one cell. Failing that, a ValueError tells the user why."""
    try:
        return _parse(cell, day_first)
    except _AmbiguousDate:
        raise ValueError(
            f"{quoted(cell)} is ambiguous, as the day or the month may come first; "
            "set dates=day-first or dates=month-first"
        ) from None
    except (ValueError, OverflowError):
        raise ValueError(f"{quoted(cell)} is not a date or a time") from None


def _is_day_first(column: Column) -> bool | None:
    """As the user says, or as the first date shows that allows only one order. Else None."""
    if hint := column.grid.hints.dates:
        return hint == "day-first"
    for cell in column.distinct:
        starts_with_year = cell[:4].isdecimal()
        if not starts_with_year and (parts := _YEAR_LAST.match(_normalized(cell))):
            if int(parts["first"]) > _LAST_MONTH:
                return True
            if int(parts["second"]) > _LAST_MONTH:
                return False
    return None


def _normalized(cell: str) -> str:
    """The cell in lower case, with single spaces and without a weekday."""
    text = " ".join(cell[:_LONGEST_DATE].lower().split())
    return _WEEKDAY_AT_START.sub("", text)


def _parse(cell: str, day_first: bool | None) -> DateOrTime:
    may_be_iso = cell[4:5] == "-"
    if may_be_iso:
        with suppress(ValueError):
            return datetime.fromisoformat(cell)

    text = _normalized(cell)
    if time_parts := _TIME_AT_END.search(text):
        date_text = text[: time_parts.start()]
        if not date_text:
            return _time_of(time_parts)
        return datetime.combine(_parse_date(date_text, day_first), _time_of(time_parts))
    if values := values_by_mark(text):
        return _parse_number(text, min(values.values()))
    return datetime.combine(_parse_date(text, day_first), time())


def _parse_number(text: str, value: float) -> DateOrTime:
    """20260304, a spreadsheet's count of days, or Unix time in seconds or milliseconds."""
    if _COMPACT_DATE.fullmatch(text):
        to_the_second = text.ljust(len("YYYYMMDDhhmmss"), "0")
        return datetime.strptime(to_the_second, "%Y%m%d%H%M%S")

    is_time_of_day = 0 < value < 1
    if is_time_of_day or int(value) in SPREADSHEET_DAYS:
        moment = _SPREADSHEET_DAY_ZERO + timedelta(seconds=round(value * _SECONDS_PER_DAY))
        return moment.time() if is_time_of_day else moment

    for ticks_per_second in (1, 1000):
        if _FIRST_UNIX_TIME_S * ticks_per_second <= value < _LAST_UNIX_TIME_S * ticks_per_second:
            return datetime.fromtimestamp(value / ticks_per_second, UTC)
    raise ValueError("no date is written as this number")


@lru_cache(maxsize=1_000)
def _parse_date(text: str, day_first: bool | None) -> date:
    if parts := _YEAR_FIRST.fullmatch(text):
        return date(int(parts["year"]), int(parts["month"]), int(parts["day"]))
    if parts := _YEAR_LAST.fullmatch(text):
        return _year_last_date(parts, day_first)
    if parts := _DAY_THEN_MONTH_NAME.fullmatch(text) or _MONTH_NAME_THEN_DAY.fullmatch(text):
        month = _MONTHS.index(parts["month"]) + 1
        return date(_full_year(parts["year"]), month, int(parts["day"]))
    return date.fromisoformat(text)


def _year_last_date(parts: re.Match[str], day_first: bool | None) -> date:
    first = int(parts["first"])
    second = int(parts["second"])
    if day_first is None:
        order_matters = first != second and max(first, second) <= _LAST_MONTH
        # Only people who put the day first write dates with points.
        if order_matters and parts["separator"] != ".":
            raise _AmbiguousDate
        day_first = second <= _LAST_MONTH

    year = _full_year(parts["year"])
    if day_first:
        return date(year, month=second, day=first)
    return date(year, month=first, day=second)


def _full_year(digits: str) -> int:
    """Two digits are a year from 1969 to 2068."""
    return int(digits) if len(digits) == 4 else datetime.strptime(digits, "%y").year


def _time_of(parts: re.Match[str]) -> time:
    hour = int(parts["hour"])
    minute = int(parts["minute"] or 0)
    second = int(parts["second"] or 0)
    if parts["half_of_day"]:
        hour = hour % 12 + (12 if parts["half_of_day"] == "p" else 0)

    zone = _zone_of(parts)
    if (hour, minute, second) == (24, 0, 0):
        return time.max.replace(tzinfo=zone)
    return time(hour, minute, second, tzinfo=zone)


def _zone_of(parts: re.Match[str]) -> timezone | None:
    if not parts["sign"]:
        return UTC if parts["utc"] else None
    offset = timedelta(hours=int(parts["offset_hours"]), minutes=int(parts["offset_minutes"] or 0))
    return timezone(-offset if parts["sign"] == "-" else offset)
