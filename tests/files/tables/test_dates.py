"""The spellings in which a general parser of dates would guess, or give up."""

from datetime import UTC, datetime, time, timedelta, timezone

import pytest

from lto.files.tables.dates import parse_date_or_time


@pytest.mark.parametrize(
    ("cell", "expected"),
    [
        ("2026/3/4", datetime(2026, 3, 4)),
        ("2026年3月4日", datetime(2026, 3, 4)),
        ("13:30", time(13, 30)),
        ("14.03.2026 24:00", datetime.combine(datetime(2026, 3, 14), time.max)),
        ("13:30 GMT+01", time(13, 30, tzinfo=timezone(timedelta(hours=1)))),
        ("1773495000000", datetime(2026, 3, 14, 13, 30, tzinfo=UTC)),
    ],
)
def test_what_is_read_with_the_day_first(cell, expected):
    assert parse_date_or_time(cell, day_first=True) == expected


@pytest.mark.parametrize("cell", ["04/13/2026", "March 2026", "12", "Sat", "14/03/2026 13:30 CET"])
def test_nothing_is_swapped_filled_in_or_dropped(cell):
    with pytest.raises(ValueError, match="not a date or a time"):
        parse_date_or_time(cell, day_first=True)
