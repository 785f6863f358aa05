"""From dates and times of day to seconds into the shift."""

from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date, datetime, time, timedelta, tzinfo

from lto.errors import InputError
from lto.files.tables.grid import Spelling
from lto.files.tables.moments import Moment, parse_moment

_USUAL_START = time(8)
_LEAST_NOTICE = timedelta(hours=1)
_DAY = timedelta(days=1)
_ANY_DAY = date(2000, 1, 1)
# Systems write years such as 1 or 1900 where they have no date.
_REAL_YEARS = range(1971, 2200)


@dataclass(frozen=True)
class ShiftClock:
    start: datetime
    reason: str
    zone: tzinfo | None

    def seconds(self, moment: Moment) -> float:
        ahead = _local(moment, self.start.date(), self.zone) - self.start
        # To a night shift, 02:00 is tomorrow.
        tomorrow = isinstance(moment, time) and ahead < -_DAY / 2
        return (ahead + _DAY if tomorrow else ahead).total_seconds()

    def __str__(self) -> str:
        day = "" if self.start.date() == _ANY_DAY else f"{self.start.date()} "
        zone = f" {self.zone}" if self.zone else ""
        return f"{day}{self.start.time().isoformat('seconds').removesuffix(':00')}{zone}"


def is_real(moment: Moment) -> bool:
    return isinstance(moment, time) or moment.year in _REAL_YEARS


def shift_clock(
    asked: str | None, releases: Iterable[Moment], dues: Iterable[Moment], spelling: Spelling
) -> ShiftClock:
    """Times without a zone are taken to be in that of the first time that has one."""
    releases, dues = list(releases), list(dues)
    moments = [*releases, *dues]
    start = None if asked is None else _asked_start(asked, spelling)
    zone = next((m.tzinfo for m in (start, *moments) if m is not None and m.tzinfo), None)
    dated = [_local(m, _ANY_DAY, zone) for m in moments if isinstance(m, datetime)]
    day = min(dated).date() if dated else _ANY_DAY
    if start is not None:
        return ShiftClock(_local(start, day, zone), "as asked", zone)
    if releases:
        first = min(_local(moment, day, zone) for moment in releases)
        return ShiftClock(first, "the first release; start= sets another", zone)
    first = min(_local(moment, day, zone) for moment in dues)
    usual = min(datetime.combine(first.date(), _USUAL_START), first - _LEAST_NOTICE)
    return ShiftClock(usual, "a guess from the first due time; start= sets another", zone)


def _asked_start(text: str, spelling: Spelling) -> Moment:
    try:
        start = parse_moment(text.strip(), spelling.dates and spelling.dates == "day-first")
    except ValueError as error:
        raise InputError(f"start: {error}") from error
    if not is_real(start):
        raise InputError(f"start: {text!r} is not a date of our time")
    return start


def _local(moment: Moment, day: date, zone: tzinfo | None) -> datetime:
    dated = moment if isinstance(moment, datetime) else datetime.combine(day, moment)
    return dated.astimezone(zone).replace(tzinfo=None) if dated.tzinfo else dated
