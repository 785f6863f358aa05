from dataclasses import replace

from playwright.sync_api import expect
from python_calamine import CalamineWorkbook

import lto
from tests.problems.pickers.builders import aisle, solve
from tests.problems.pods.report.shifts import HOSTILE
from tests.support.pages import COLOURS_ALONG, colour, figures, rows

ONE_STOP = aisle([(5, "AAB")], ["AA", "B"], pickers=(15,))


def solved(instance):
    lto.write_instance(instance, "house")
    lto.write_plan(solve(instance, "nearest"), "plan")


def test_the_page_shows_what_was_worked_out_by_hand(open_report):
    solved(ONE_STOP)
    page = open_report("start=06:00")
    assert figures(page)["Last robot back"] == ["06:00:35", "after 35 s"]
    assert figures(page)["Pickers busy"] == ["57%", "of their time, and walking 29%"]
    assert rows(page, "#orders") == [[order, "1", "R1", "06:00:35"] for order in ("O1", "O2")]
    timeline = page.locator("#timeline")
    picker = timeline.evaluate(COLOURS_ALONG, 54)
    timeline.hover(position={"x": picker.index(colour(page, "pick")) + 5, "y": 60})
    expect(page.locator("#tooltip")).to_contain_text("Rack K1: P1 loads R1, 06:00:10 to 06:00:30")


def test_the_lists_say_what_pickers_and_robots_do(command):
    solved(ONE_STOP)
    assert command("report", "house", "plan")[0] == 0
    book = CalamineWorkbook.from_path("report/pick-lists.xlsx")
    picks, loads = (book.get_sheet_by_name(name).to_python() for name in ("Pickers", "Robots"))
    assert (picks[1], loads[2]) == (
        ["P1", 1, "K1", "0:00:10", "R1", "A", 2],
        ["R1", 1, "0:00:35", "O2"],
    )


def test_hostile_ids_stay_text(open_report):
    instance = aisle([(5, "A" * 50)], [], robot_orders=50)
    robots = {HOSTILE[0]: instance.robots["R1"]}
    solved(replace(instance, robots=robots, orders={name: {"A": 1} for name in HOSTILE}))
    page = open_report()
    assert sorted(row[0] for row in rows(page, "#orders")) == sorted(HOSTILE)
    assert (page.locator("img").count(), page.locator("script").count()) == (0, 2)
