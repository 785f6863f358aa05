"""Release times, due times and priorities."""

from datetime import datetime, time

import pytest

import lto
from lto.problems.pods.instance import Terms
from tests.support.inputs import imported
from tests.support.spellings import workbook


def due_periods(cells, name="Due", **options):
    rows = [f'{order};a;1;"{cell}"' for order, cell in enumerate(cells)]
    instance, _ = imported("\n".join([f"order;sku;qty;{name}", *rows]), **options)
    return [instance.terms_of(order).due_period for order in instance.orders]


@pytest.mark.parametrize(
    "cell",
    [
        "2026-03-14 13:30",
        "2026-03-14T13:30:10.5",
        "2026/3/14 13:30:00",
        "20260314133000",
        "14/03/2026 13:30",
        "3/14/26 1:30 PM",
        "14.03.2026, 13:30",
        "14-Mar-26 13:30",
        "Sat, March 14th, 2026 1:30pm",
        "2026-03-14 13:30:00 +0100",
        "46095.5625",
        "46095,5625",
        "1773495000",
        "13:30",
        "1:30 p.m.",
        "13h30",
        "0.5625",
    ],
)
def test_spellings_of_a_time(cell):
    assert due_periods([cell], start="2026-03-14 12:00") == [180]


@pytest.mark.slow
def test_a_workbook_stores_dates_and_times():
    rows = [["order", "sku", "Ship by"], [1, "a", datetime(2026, 3, 14, 9)], [2, "a", time(10)]]
    instance, notes = imported(workbook(Sheet=rows))
    assert instance.terms == {"1": Terms(due_period=120), "2": Terms(due_period=240)}
    assert "The shift starts at 2026-03-14 08:00 (a guess" in notes


def test_the_order_of_day_and_month_is_settled_or_asked_for():
    start = "2026-04-03"
    day = 2880  # Periods.
    assert due_periods(["03/04/2026", "13/04/2026"], start=start) == [day - 1, 11 * day - 1]
    assert due_periods(["03/04/2026", "04/13/2026"], start=start) == [0, 11 * day - 1]
    assert due_periods(["03/04/2026"], dates="day-first", start=start) == [day - 1]
    with pytest.raises(
        lto.InputError, match=r"row 2, column Due: '03/04/2026' is ambiguous.*dates="
    ):
        due_periods(["03/04/2026"])
    with pytest.raises(lto.InputError, match=r"row 3, column Due.*not a date.*columns.due=none"):
        due_periods(["13/04/2026", "04/13/2026"])


def test_zones_night_shifts_units_and_placeholders():
    assert due_periods(["2026-03-14T10:00+01:00", "2026-03-14T10:00Z"], start="09:00") == [120, 240]
    assert due_periods(["23:00", "01:00", "21:00"], start="22:00") == [120, 360, 0]
    assert due_periods(["45", "", "1,5"], name="Due (min)") == [90, None, 3]
    assert due_periods(["45", "46000"], name="due_period") == [45, 46000]
    assert due_periods(["9999-12-31", "NULL", "2026-03-14 09:00"]) == [None, None, 120]
    assert due_periods(["soon", "later"]) == [None, None]


@pytest.mark.parametrize("name", ["Order Date", "Ship Date", "Required", "Released", "Release"])
def test_only_unmistakable_columns_become_terms(name):
    cell = "2026-03-14" if "Date" in name else "1"
    assert imported(f"order,sku,qty,{name}\n1,a,1,{cell}").instance.terms == {}


def test_terms_of_an_export():
    text = (
        "order,sku,Created,Due Date,Due Time,Priority\n"
        "1,a,2026-03-14 06:00:00,14.03.2026,09:00,Low\n"
        "1,b,2026-03-14 06:00:00,14.03.2026,08:30,1-URGENT\n"
        "2,a,2026-03-14 06:01:10,,,3\n"
    )
    instance, notes = imported(text)
    assert instance.terms == {"1": Terms(due_period=120, priority=2), "2": Terms(priority=3)}
    assert "In 1 order, the rows differ in due; the earliest holds" in notes

    instance, notes = imported(text, columns={"release": "Created"}, urgent="lowest")
    assert instance.terms == {
        "1": Terms(release_period=0, due_period=300, priority=2),
        "2": Terms(release_period=3, priority=-3),
    }
    assert "06:00 (the first release" in notes
