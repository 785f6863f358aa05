"""Times, as people write them."""

import re
from typing import NamedTuple

from lto.errors import InputError

_DAY_S = 86_400
_TIME_OF_DAY = re.compile(r"(?:\d{4}-\d\d-\d\d[ T])?(\d\d?)(?:[:.h](\d\d)(?::(\d\d))?)? ?([ap]m)?")


class Clock(NamedTuple):
    """Shows the time of day if it knows when the shift starts, and otherwise the time since."""

    start_s: int | None = None

    def time(self, seconds: float) -> str:
        days, whole = 0, int(seconds + 1e-6)
        if self.start_s is not None:
            days, whole = whole // _DAY_S, (self.start_s + whole) % _DAY_S
        hours = f"{whole // 3600:0{1 if self.start_s is None else 2}}"
        return f"{hours}:{whole // 60 % 60:02}:{whole % 60:02}" + (f" +{days}d" if days else "")


def clock_from(start: str | None) -> Clock:
    if start is None:
        return Clock()
    if found := _TIME_OF_DAY.fullmatch(start.strip().lower().replace("t", " ")):
        (hours, minutes, seconds), half = (int(n or 0) for n in found.groups()[:3]), found[4]
        if (1 <= hours <= 12 if half else hours < 24) and minutes < 60 and seconds < 60:
            hours = hours % 12 + 12 * (half == "pm") if half else hours
            return Clock(3600 * hours + 60 * minutes + seconds)
    raise InputError(f"start: {start!r} is not a time of day, such as 06:00")


def duration(seconds: float) -> str:
    if seconds < 60:
        return f"{seconds:.3g} s"
    hours, rest = divmod(round(seconds), 3600)
    parts = ((hours, "h"), (rest // 60, "min"), (0 if hours else rest % 60, "s"))
    return " ".join(f"{amount:,} {unit}" for amount, unit in parts if amount)
