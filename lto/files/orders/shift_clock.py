"""From dates and times of day to seconds into the shift."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from datetime import date, datetime, time, timedelta, tzinfo

from lto.errors import InputError
from lto.files.tables.dates import DateOrTime, parse_date_or_time
from lto.files.tables.grid import FormatHints

_USUAL_START = time(hour=8)
# A guessed start leaves at least this long until the first order is due.
_LEAST_NOTICE = timedelta(hours=1)
_ONE_DAY = timedelta(days=1)
# The day of a shift whose export has only times of day.
_UNKNOWN_DAY = date(2000, 1, 1)
_REAL_YEARS = range(1971, 2200)


@dataclass(frozen=True)
class ShiftClock:
    """When the shift starts.

    Attributes
    ----------
    start
        In local time, without a zone.
    zone
        The zone of local time, if any time names one.
    reason
        Why it starts then, for the notes.
    """

    start: datetime
    zone: tzinfo | None
    reason: str

    def seconds(self, moment: DateOrTime) -> float:
        """How long after the start a moment is. It is negative for an earlier one."""
        elapsed = _local_datetime(moment, self.start.date(), self.zone) - self.start
        # To a night shift, 02:00 is tomorrow.
        if isinstance(moment, time) and elapsed < -_ONE_DAY / 2:
            elapsed += _ONE_DAY
        return elapsed.total_seconds()

    def __str__(self) -> str:
        day = "" if self.start.date() == _UNKNOWN_DAY else f"{self.start.date()} "
        time_of_day = self.start.time().isoformat("seconds").removesuffix(":00")
        zone = f" {self.zone}" if self.zone else ""
        return f"{day}{time_of_day}{zone}"


def is_placeholder_date(moment: DateOrTime) -> bool:
    """Whether it is in a year such as 1, 1900 or 9999, which systems write for no date."""
    return isinstance(moment, datetime) and moment.year not in _REAL_YEARS


def find_shift_clock(
    asked_start: str | None,
    releases: Sequence[DateOrTime],
    dues: Sequence[DateOrTime],
    hints: FormatHints,
) -> ShiftClock:
    """Start the shift as asked, or else at the first release, or else before the first due time.

    Times without a zone are taken to be in that of the first time that has one. Times without a
    date are on the export's first day.

    Parameters
    ----------
    asked_start
        What the user gave as ``start=``.
    releases, dues
        The export's times. One of the two may be empty.
    hints
        They may say whether `asked_start` has the day first.
    """
    moments = [*releases, *dues]
    start = None if asked_start is None else _parse_start(asked_start, hints)
    zone = _first_zone(moments if start is None else [start, *moments])
    day = _first_day(moments, zone)

    if start is not None:
        return ShiftClock(start=_local_datetime(start, day, zone), zone=zone, reason="as asked")

    if releases:
        first_release = min(_local_datetime(moment, day, zone) for moment in releases)
        reason = "the first release; start= sets another"
        return ShiftClock(start=first_release, zone=zone, reason=reason)

    first_due = min(_local_datetime(moment, day, zone) for moment in dues)
    usual_start = datetime.combine(first_due.date(), _USUAL_START)
    reason = "a guess from the first due time; start= sets another"
    return ShiftClock(start=min(usual_start, first_due - _LEAST_NOTICE), zone=zone, reason=reason)


def _parse_start(text: str, hints: FormatHints) -> DateOrTime:
    day_first = None if hints.dates is None else hints.dates == "day-first"
    try:
        start = parse_date_or_time(text.strip(), day_first)
    except ValueError as error:
        raise InputError(f"start: {error}") from error
    if is_placeholder_date(start):
        raise InputError(f"start: {text!r} is not a date of our time")
    return start


def _first_zone(moments: Iterable[DateOrTime]) -> tzinfo | None:
    return next((moment.tzinfo for moment in moments if moment.tzinfo), None)


def _first_day(moments: Iterable[DateOrTime], zone: tzinfo | None) -> date:
    dated = [
        _local_datetime(moment, _UNKNOWN_DAY, zone)
        for moment in moments
        if isinstance(moment, datetime)
    ]
    return min(dated).date() if dated else _UNKNOWN_DAY


def _local_datetime(moment: DateOrTime, day: date, zone: tzinfo | None) -> datetime:
    """What a clock in the `zone` shows at a moment. A time of day is taken to be on that `day`."""
    dated = moment if isinstance(moment, datetime) else datetime.combine(day, moment)
    if dated.tzinfo:
        return dated.astimezone(zone).replace(tzinfo=None)
    return dated
