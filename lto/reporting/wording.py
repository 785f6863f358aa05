"""Times and durations, as people write them."""

import re
from typing import NamedTuple

from lto.errors import InputError

_MINUTE_S = 60
_HOUR_S = 3600
_DAY_S = 86_400

# Keeps a product such as 0.7 * 90 from falling into the second before.
_ROUNDING_S = 1e-6

_TIME_OF_DAY = re.compile(
    r"""
    (?: \d{4}-\d\d-\d\d [ ] )?      # A date, which is ignored.
    (?P<hours> \d\d? )
    (?: [:.h] (?P<minutes> \d\d ) (?: : (?P<seconds> \d\d ) )? )?
    [ ]? (?P<half_of_day> am | pm )?
    """,
    re.VERBOSE,
)


class Clock(NamedTuple):
    """Shows the time of day if it knows when the plan starts, and otherwise the time since.

    Attributes
    ----------
    start_s
        The seconds from midnight to the start of the plan.
    """

    start_s: int | None = None

    def time(self, seconds: float) -> str:
        """The time so many seconds into the plan, such as ``0:00:30`` or ``06:00:30 +1d``.

        The page's scripts have the same in ``clockTime``.
        """
        elapsed_s = int(seconds + _ROUNDING_S)
        if self.start_s is None:
            return _digital_time(elapsed_s, hour_digits=1)

        time_of_day = _digital_time((self.start_s + elapsed_s) % _DAY_S, hour_digits=2)
        elapsed_days = elapsed_s // _DAY_S
        return f"{time_of_day} +{elapsed_days}d" if elapsed_days else time_of_day


def clock_from(start: str | None) -> Clock:
    """The clock for the key ``start=``, which is a time of day such as ``06:00`` or ``2pm``."""
    if start is None:
        return Clock()

    start_s = _seconds_since_midnight(start)
    if start_s is None:
        raise InputError(f"start: {start!r} is not a time of day, such as 06:00")
    return Clock(start_s)


def duration(seconds: float) -> str:
    """A length of time in at most two units, such as ``7.5 s`` or ``1 h 15 min``."""
    if seconds < _MINUTE_S:
        return f"{seconds:.3g} s"

    hours, within_hour_s = divmod(round(seconds), _HOUR_S)
    minutes, within_minute_s = divmod(within_hour_s, _MINUTE_S)
    parts = {"h": hours, "min": minutes} if hours else {"min": minutes, "s": within_minute_s}
    return " ".join(f"{count:,} {unit}" for unit, count in parts.items() if count)


def _digital_time(total_s: int, hour_digits: int) -> str:
    hours, within_hour_s = divmod(total_s, _HOUR_S)
    minutes, seconds = divmod(within_hour_s, _MINUTE_S)
    return f"{hours:0{hour_digits}}:{minutes:02}:{seconds:02}"


def _seconds_since_midnight(text: str) -> int | None:
    """None if the text is no time of day."""
    # ISO 8601 has a T between the date and the time.
    match = _TIME_OF_DAY.fullmatch(text.strip().lower().replace("t", " "))
    if match is None:
        return None

    hours = int(match["hours"])
    minutes = int(match["minutes"] or 0)
    seconds = int(match["seconds"] or 0)
    if half_of_day := match["half_of_day"]:
        if not 1 <= hours <= 12:
            return None
        hours = hours % 12 + (12 if half_of_day == "pm" else 0)

    if hours >= 24 or minutes >= 60 or seconds >= 60:
        return None
    return hours * _HOUR_S + minutes * _MINUTE_S + seconds
