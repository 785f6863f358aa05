"""The page and the workbook of a sorting plan."""

from dataclasses import replace

import pytest
from playwright.sync_api import expect

from tests.problems.sorting.builders import solve, wave
from tests.support import pages

NEAR_POINT_Y = 25
FAR_POINT_Y = 55


def save_solved(instance):
    pages.save_result(instance, solve(instance, "rule"))


def two_orders():
    """O1 holds the near point throughout. The pickups are in slots 1, 2, 3, 5 and 6."""
    return wave(["AAAB", "C"], "ACAAB", (2, 4), robots=2)


@pytest.mark.slow
def test_the_page_shows_what_was_worked_out_by_hand(open_report):
    save_solved(two_orders())
    page = open_report("start=06:00")

    figures = pages.figures(page)
    assert figures["Last pickup"] == ["06:00:18", "in slot 6"]
    assert figures["Throughput loss"] == ["20%", "3 s of waiting"]
    assert figures["Points in use"] == ["2", "of 2, and up to 2 at once"]
    assert figures["Round trip"] == ["7.2 s", "for a piece, on average"]
    assert pages.rows(page, "#orders") == [
        ["O1", "C1", "2", "4", "06:00:03", "06:00:18"],
        ["O2", "C2", "4", "1", "06:00:06", "06:00:06"],
    ]

    long_bar = pages.pixels_of(page, "some", y=NEAR_POINT_Y)
    short_bar = pages.pixels_of(page, "few", y=FAR_POINT_Y)
    assert len(long_bar) / len(short_bar) == pytest.approx(6, abs=0.1)
    pages.assert_tooltip(page, "Order O2: 1 piece, 06:00:06", colour="few", y=FAR_POINT_Y)

    # Following an order's link fades the other.
    page.get_by_role("button", name="O2").click()
    assert pages.pixels_of(page, "some", y=NEAR_POINT_Y) == []
    page.locator("#timeline").press("+")
    expect(page.locator("#in-view")).to_have_text("06:00:06 to 06:00:18")


def test_the_lists_say_where_each_piece_goes(command):
    save_solved(two_orders())
    sheets = pages.report_sheets(command)
    assert sheets["Pieces"][4] == [4, 5, "0:00:15", "A", "O1", "3 of 4", "C1", 1]
    assert sheets["Orders"][1:] == [
        ["C1", "O1", 4, 1, 5, "0:00:18"],
        ["C2", "O2", 1, 2, 2, "0:00:06"],
    ]


@pytest.mark.slow
def test_hostile_ids_stay_text(open_report):
    point = pages.HOSTILE[0]
    orders = {name: {name: 1} for name in pages.HOSTILE}
    save_solved(
        replace(two_orders(), pieces=tuple(pages.HOSTILE), orders=orders, points={point: 1})
    )
    page = open_report()
    assert pages.column(page, "#orders", "Order") == pages.HOSTILE
    assert set(pages.column(page, "#orders", "Point")) == {point}
    pages.assert_no_id_became_markup(page)


@pytest.mark.slow
def test_an_empty_wave_is_drawn(open_report):
    save_solved(wave([], "", (1,), robots=1))
    expect(open_report().locator("main")).to_contain_text("This wave has no pieces.")
