from dataclasses import replace

import pytest
from playwright.sync_api import expect
from python_calamine import CalamineWorkbook

import lto
from tests.problems.pods.report.shifts import HOSTILE
from tests.problems.sorting.builders import solve, wave
from tests.support.pages import COLOURS_ALONG, colour, figures, rows


def solved(instance):
    result = solve(instance, "rule")
    lto.write_instance(instance, "house")
    lto.write_plan(result, "plan")
    return result


def two_orders():
    """O1 holds the near point throughout. The pickups are in slots 1, 2, 3, 5 and 6."""
    return wave(["AAAB", "C"], "ACAAB", (2, 4), robots=2)


def test_the_page_shows_what_was_worked_out_by_hand(open_report):
    solved(two_orders())
    page = open_report("start=06:00")
    shown = figures(page)
    assert shown["Last pickup"] == ["06:00:18", "in slot 6"]
    assert shown["Throughput loss"] == ["20%", "3 s of waiting"]
    assert shown["Points in use"] == ["2", "of 2, and up to 2 at once"]
    assert shown["Round trip"][0] == "7.2 s"
    assert rows(page, "#orders") == [
        ["O1", "C1", "2", "4", "06:00:03", "06:00:18"],
        ["O2", "C2", "4", "1", "06:00:06", "06:00:06"],
    ]
    timeline = page.locator("#timeline")
    near, far = (timeline.evaluate(COLOURS_ALONG, y) for y in (25, 55))
    widths = near.count(colour(page, "some")), far.count(colour(page, "few"))
    assert widths[0] / widths[1] == pytest.approx(6, abs=0.1)
    timeline.hover(position={"x": far.index(colour(page, "few")) + 5, "y": 60})
    expect(page.locator("#tooltip")).to_contain_text("Order O2: 1 piece, 06:00:06")
    page.get_by_role("button", name="O2").click()
    assert colour(page, "some") not in timeline.evaluate(COLOURS_ALONG, 25)
    timeline.press("+")
    expect(page.locator("#in-view")).to_have_text("06:00:06 to 06:00:18")


def test_the_lists_say_where_each_piece_goes(command):
    solved(two_orders())
    assert command("report", "house", "plan")[0] == 0
    book = CalamineWorkbook.from_path("report/pick-lists.xlsx")
    pieces, orders = (book.get_sheet_by_name(name).to_python() for name in ("Pieces", "Orders"))
    assert pieces[4] == [4, 5, "0:00:15", "A", "O1", "3 of 4", "C1", 1]
    assert orders[1:] == [["C1", "O1", 4, 1, 5, "0:00:18"], ["C2", "O2", 1, 2, 2, "0:00:06"]]


def test_hostile_ids_stay_text(open_report):
    named = {"orders": {name: {name: 1} for name in HOSTILE}, "points": {HOSTILE[0]: 1}}
    solved(replace(two_orders(), pieces=tuple(HOSTILE), **named))
    page = open_report()
    assert [row[:2] for row in rows(page, "#orders")] == [[name, HOSTILE[0]] for name in HOSTILE]
    assert (page.locator("img").count(), page.locator("script").count()) == (0, 2)


def test_an_empty_wave_is_drawn(open_report):
    solved(wave([], "", (1,), robots=1))
    expect(open_report().locator("main")).to_contain_text("This wave has no pieces.")
