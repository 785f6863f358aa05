"""Dates and times as people write them."""

import re
from contextlib import suppress
from datetime import UTC, date, datetime, time, timedelta, timezone
from functools import lru_cache

from lto.files.tables.column import Column, quoted
from lto.files.tables.numbers import readings

Moment = datetime | time

_MONTHS = ("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec")
_WEEKDAY = re.compile(r"^(mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,? ")
_CLOCK = re.compile(
    r"(?:^|[ t,]+|(?<=\d{4}):)(?P<hour>\d\d?)(?=:|h\d| ?[ap]\.?m)"
    r"(?:[:h](?P<minute>\d\d)(?::(?P<second>\d\d)(?:[.,]\d+)?)?)?"
    r" ?(?:(?P<half>[ap])\.?m\.?)? ?(?P<zone>z|utc|gmt)? ?(?P<offset>[+-]\d\d(?::?\d\d)?)?$"
)
_YEAR_LAST = re.compile(r"(\d\d?)([/.-]) ?(\d\d?)\2 ?(\d{4}|\d\d)(?!\d)")
_YEAR_FIRST = re.compile(r"(\d{4})[/.年-] ?(\d\d?)[/.月-] ?(\d\d?)[.日]?")
_DAY = r"(?P<day>\d\d?)(st|nd|rd|th)?"
_MONTH = r"(?P<month>[a-z]{3})[a-z]*"
_YEAR = r"(?P<year>\d\d|\d{4})"
_NAMED_MONTH = [
    re.compile("[ ,./-]*".join(order))
    for order in ((_DAY, _MONTH, _YEAR), (_MONTH, _DAY + r"\b", _YEAR))
]
_EXCEL_DAY_ZERO = datetime(1899, 12, 30)
EXCEL_DAYS = range(20_000, 80_000)


def read_moments(column: Column) -> list[Moment | None]:
    """An empty cell is None. One date such as 13/04/2026 settles the order of day and month."""
    day_first = _day_first(column)
    return column.map(lambda cell: parse_moment(cell, day_first) if cell else None)


def is_moment(cell: str) -> bool:
    for day_first in (True, False):
        with suppress(ValueError):
            parse_moment(cell, day_first)
            return True
    return False


def parse_moment(cell: str, day_first: bool | None) -> Moment:
    try:
        return _moment(cell, day_first)
    except _Ambiguous:
        raise ValueError(
            f"{quoted(cell)} is ambiguous, as the day or the month may come first; "
            "set dates=day-first or dates=month-first"
        ) from None
    except (ValueError, OverflowError):
        raise ValueError(f"{quoted(cell)} is not a date or a time") from None


class _Ambiguous(Exception):
    pass


def _day_first(column: Column) -> bool | None:
    if told := column.grid.spelling.dates:
        return told == "day-first"
    not_year_first = (cell for cell in column.distinct if not cell[:4].isdecimal())
    for parts in filter(None, map(_YEAR_LAST.match, map(_tidy, not_year_first))):
        if max(int(parts[1]), int(parts[3])) > 12:
            return int(parts[1]) > 12
    return None


def _tidy(cell: str) -> str:
    return _WEEKDAY.sub("", " ".join(cell[:100].lower().split()))


def _moment(cell: str, day_first: bool | None) -> Moment:
    if cell[4:5] == "-":
        with suppress(ValueError):
            return datetime.fromisoformat(cell)
    text = _tidy(cell)
    if clock := _CLOCK.search(text):
        day = text[: clock.start()]
        return datetime.combine(_date(day, day_first), _time(clock)) if day else _time(clock)
    if values := readings(text):
        return _numbered_moment(text, min(values.values()))
    return datetime.combine(_date(text, day_first), time())


def _numbered_moment(text: str, value: float) -> Moment:
    """20260304, a spreadsheet's count of days, or Unix time in seconds or milliseconds."""
    if re.fullmatch(r"(19|20)\d{6}(\d{4}|\d{6})?", text):
        return datetime.strptime(text.ljust(14, "0"), "%Y%m%d%H%M%S")
    if 0 < value < 1 or int(value) in EXCEL_DAYS:
        moment = _EXCEL_DAY_ZERO + timedelta(seconds=round(value * 86_400))
        return moment.time() if value < 1 else moment
    if 1e9 <= value < 4e9 or 1e12 <= value < 4e12:
        return datetime.fromtimestamp(value if value < 4e9 else value / 1000, UTC)
    raise ValueError


@lru_cache(maxsize=1_000)
def _date(text: str, day_first: bool | None) -> date:
    if parts := _YEAR_FIRST.fullmatch(text):
        return date(*map(int, parts.groups()))
    if parts := _YEAR_LAST.fullmatch(text):
        first, second = int(parts[1]), int(parts[3])
        if day_first is None:
            # Only people who put the day first write dates with points.
            if parts[2] != "." and first != second and max(first, second) <= 12:
                raise _Ambiguous
            day_first = second <= 12
        return date(_year(parts[4]), *((second, first) if day_first else (first, second)))
    for parts in filter(None, (pattern.fullmatch(text) for pattern in _NAMED_MONTH)):
        return date(_year(parts["year"]), _MONTHS.index(parts["month"]) + 1, int(parts["day"]))
    return date.fromisoformat(text)


def _year(digits: str) -> int:
    return int(digits) if len(digits) == 4 else datetime.strptime(digits, "%y").year


def _time(clock: re.Match[str]) -> time:
    hour, minute, second = (int(clock[part] or 0) for part in ("hour", "minute", "second"))
    if clock["half"]:
        hour = hour % 12 + 12 * (clock["half"] == "p")
    zone = UTC if clock["zone"] else None
    if offset := (clock["offset"] or "").replace(":", ""):
        ahead = timedelta(hours=int(offset[1:3]), minutes=int(offset[3:] or 0))
        zone = timezone(-ahead if offset[0] == "-" else ahead)
    if (hour, minute, second) == (24, 0, 0):
        return time.max.replace(tzinfo=zone)
    return time(hour, minute, second, tzinfo=zone)
