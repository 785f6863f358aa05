"""The page and the workbook of a picking plan."""

from dataclasses import replace

import pytest

from tests.problems.pickers.builders import aisle, solve
from tests.support import pages

PICKER_Y = 54


def save_solved(instance):
    pages.save_result(instance, solve(instance, "nearest"))


def one_stop():
    return aisle(racks=[(5, "AAB")], orders=["AA", "B"], pickers=(15,))


@pytest.mark.slow
def test_the_page_shows_what_was_worked_out_by_hand(open_report):
    save_solved(one_stop())
    page = open_report("start=06:00")

    figures = pages.figures(page)
    assert figures["Last robot back"] == ["06:00:35", "after 35 s"]
    assert figures["Pickers busy"] == ["57%", "of their time, and walking 29%"]
    assert pages.rows(page, "#orders") == [
        ["O1", "1", "R1", "06:00:35"],
        ["O2", "1", "R1", "06:00:35"],
    ]

    tooltip = "Rack K1: P1 loads R1, 06:00:10 to 06:00:30"
    pages.assert_tooltip(page, tooltip, colour="pick", y=PICKER_Y)


def test_the_lists_say_what_pickers_and_robots_do(command):
    save_solved(one_stop())
    sheets = pages.report_sheets(command)
    assert sheets["Pickers"][1] == ["P1", 1, "K1", "0:00:10", "R1", "A", 2]
    assert sheets["Robots"][2] == ["R1", 1, "0:00:35", "O2"]


@pytest.mark.slow
def test_hostile_ids_stay_text(open_report):
    instance = aisle(racks=[(5, "A" * 50)], orders=[], robot_orders=50)
    robots = {pages.HOSTILE[0]: instance.robots["R1"]}
    orders = {name: {"A": 1} for name in pages.HOSTILE}
    save_solved(replace(instance, robots=robots, orders=orders))
    page = open_report()
    assert sorted(pages.column(page, "#orders", "Order")) == sorted(pages.HOSTILE)
    pages.assert_no_id_became_markup(page)
