from dataclasses import replace

from playwright.sync_api import expect
from python_calamine import CalamineWorkbook

import lto
from tests.problems.pods.report.shifts import HOSTILE
from tests.problems.totes.builders import build_instance, solve
from tests.support.pages import COLOURS_ALONG, colour, figures, rows


def solved(instance):
    lto.write_instance(instance, "house")
    lto.write_plan(solve(instance, "greedy"), "plan")


def one_tote():
    """10 s of driving thrice, 4 s at the shelf twice, 1 s at each gate, and 10 s between those."""
    return build_instance([(10, 0, 2, 6)], ["A", "A"], level_s=2, transfer_s=1)


def test_the_page_shows_what_was_worked_out_by_hand(open_report):
    solved(one_tote())
    page = open_report("start=06:00")
    shown = figures(page)
    assert shown["Last tote back"] == ["06:00:50", "after 50 s"]
    assert shown["Driving"] == ["60%", "of their time, and waiting 20%"]
    assert shown["Pickers busy"][0] == "12%"
    times = ["06:00:25", "W1", "06:00:35", "R1", "06:00:50"]
    assert rows(page, "#totes") == [["A", "O1, O2", "R1", *times]]
    timeline = page.locator("#timeline")
    robot, station = (timeline.evaluate(COLOURS_ALONG, y) for y in (24, 54))
    assert round(robot.count(colour(page, "drive")) / station.count(colour(page, "pick"))) == 5
    timeline.hover(position={"x": station.index(colour(page, "pick")) + 5, "y": 60})
    expect(page.locator("#tooltip")).to_contain_text("Tote A: pick, 06:00:27 to 06:00:33")


def test_the_lists_say_what_robots_and_pickers_do(command):
    solved(one_tote())
    assert command("report", "house", "plan")[0] == 0
    book = CalamineWorkbook.from_path("report/pick-lists.xlsx")
    stops, picks = (book.get_sheet_by_name(name).to_python() for name in ("Robots", "Stations"))
    assert stops[4] == ["R1", 4, "0:00:46", "store", "A", 10, 0, 2]
    assert picks[1:] == [["W1", "0:00:27", "A", order] for order in ("O1", "O2")]


def test_hostile_ids_stay_text(open_report):
    totes = dict.fromkeys(HOSTILE, one_tote().totes["A"])
    solved(replace(one_tote(), totes=totes, orders={name: (name,) for name in HOSTILE}))
    page = open_report()
    assert sorted(row[:2] for row in rows(page, "#totes")) == sorted([it, it] for it in HOSTILE)
    assert (page.locator("img").count(), page.locator("script").count()) == (0, 2)


def test_an_empty_plan_is_drawn(open_report):
    solved(build_instance([], []))
    expect(open_report().locator("main")).to_contain_text("No order needs a tote.")
