"""The page and the workbook of an energy plan."""

from dataclasses import replace

import pytest
from playwright.sync_api import expect

from tests.problems.energy.builders import corridor, solve
from tests.support import pages


def save_solved(instance):
    pages.save_result(instance, solve(instance, "two-phase"))


def one_pod_in_two_waves():
    return corridor(slots=[10, 1], pods=["ab"], waves=[["a", "b"], ["a"]])


@pytest.mark.slow
def test_the_page_shows_each_wave(open_report):
    save_solved(one_pod_in_two_waves())
    page = open_report()
    assert pages.figures(page)["Energy"] == ["11.6 kJ", "3.87 kJ for a line"]
    assert pages.rows(page, "#visits") == [
        ["1", "P1", "L1", "W1", "L2", "6.8"],
        ["2", "P1", "L2", "W1", "L2", "4.8"],
    ]

    page.select_option("#wave", "2")
    expect(page.locator("#wave-total")).to_have_text("1 visit, 4.8 kJ")


def test_the_lists_say_what_robots_and_pickers_do(command):
    save_solved(one_pod_in_two_waves())
    sheets = pages.report_sheets(command)
    assert sheets["Visits"][1] == [1, "W1", "P1", "L1", "L2", 6.8]
    assert sheets["Picks"][2] == [1, "W1", "P1", "b", "O2"]


@pytest.mark.slow
def test_hostile_ids_stay_text(open_report):
    names = pages.HOSTILE
    instance = corridor(slots=range(len(names)), pods=[[name] for name in names], waves=[[names]])
    pods = dict(zip(names, instance.slots, strict=True))
    save_solved(replace(instance, pods=pods, inventory={name: (name,) for name in names}))
    page = open_report()
    assert sorted(pages.column(page, "#visits", "Pod")) == sorted(names)
    pages.assert_no_id_became_markup(page)
