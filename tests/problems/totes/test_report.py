"""The page and the workbook of a tote plan."""

from dataclasses import replace

import pytest
from playwright.sync_api import expect

from tests.problems.totes.builders import build_instance, solve
from tests.support import pages

ROBOT_Y = 24
STATION_Y = 54


def save_solved(instance):
    pages.save_result(instance, solve(instance, "greedy"))


def one_tote():
    """10 s of driving thrice, 4 s at the shelf twice, 1 s at each gate, and 10 s between those."""
    return build_instance([(10, 0, 2, 6)], ["A", "A"], level_s=2, transfer_s=1)


@pytest.mark.slow
def test_the_page_shows_what_was_worked_out_by_hand(open_report):
    save_solved(one_tote())
    page = open_report("start=06:00")

    figures = pages.figures(page)
    assert figures["Last tote back"] == ["06:00:50", "after 50 s"]
    assert figures["Driving"] == ["60%", "of their time, and waiting 20%"]
    assert figures["Pickers busy"] == ["12%", "of their time"]
    assert pages.rows(page, "#totes") == [
        ["A", "O1, O2", "R1", "06:00:25", "W1", "06:00:35", "R1", "06:00:50"]
    ]

    driving = pages.pixels_of(page, "drive", y=ROBOT_Y)
    picking = pages.pixels_of(page, "pick", y=STATION_Y)
    assert round(len(driving) / len(picking)) == 5
    pages.assert_tooltip(page, "Tote A: pick, 06:00:27 to 06:00:33", colour="pick", y=STATION_Y)


def test_the_lists_say_what_robots_and_pickers_do(command):
    save_solved(one_tote())
    sheets = pages.report_sheets(command)
    assert sheets["Robots"][4] == ["R1", 4, "0:00:46", "store", "A", 10, 0, 2]
    assert sheets["Stations"][1:] == [["W1", "0:00:27", "A", "O1"], ["W1", "0:00:27", "A", "O2"]]


@pytest.mark.slow
def test_hostile_ids_stay_text(open_report):
    totes = dict.fromkeys(pages.HOSTILE, one_tote().totes["A"])
    orders = {name: (name,) for name in pages.HOSTILE}
    save_solved(replace(one_tote(), totes=totes, orders=orders))
    page = open_report()

    listed = pages.column(page, "#totes", "Tote")
    assert sorted(listed) == sorted(pages.HOSTILE)
    assert pages.column(page, "#totes", "Orders") == listed
    pages.assert_no_id_became_markup(page)


@pytest.mark.slow
def test_an_empty_plan_is_drawn(open_report):
    save_solved(build_instance([], []))
    expect(open_report().locator("main")).to_contain_text("No order needs a tote.")
