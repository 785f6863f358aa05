"""Times and durations in words."""

import pytest

import lto
from lto.reporting.wording import clock_from, duration


@pytest.mark.parametrize(
    ("start", "seconds", "time"),
    [
        (None, 90_000.5, "25:00:00"),
        (None, 0.7 * 90, "0:01:03"),
        ("6", 30, "06:00:30"),
        ("12:30 AM", 0, "00:30:00"),
        ("2pm", 0, "14:00:00"),
        ("2026-03-04T22:00:15", 7200, "00:00:15"),
        ("22:00", 86_400, "22:00:00 +1d"),
    ],
)
def test_clock_times(start, seconds, time):
    assert clock_from(start).time(seconds) == time


@pytest.mark.parametrize("start", ["24:00", "6:60", "6:00:60", "0am", "13pm", "noon"])
def test_what_is_no_time_of_day_is_refused(start):
    with pytest.raises(lto.InputError, match="not a time of day"):
        clock_from(start)


@pytest.mark.parametrize(
    ("seconds", "words"),
    [(7.5, "7.5 s"), (65, "1 min 5 s"), (900, "15 min"), (28_800, "8 h"), (4_500, "1 h 15 min")],
)
def test_durations(seconds, words):
    assert duration(seconds) == words
