from dataclasses import replace
from pathlib import Path

import pytest
from playwright.sync_api import expect
from python_calamine import CalamineWorkbook

import lto
from tests.problems.energy.builders import corridor, solve
from tests.problems.pods.report.shifts import HOSTILE
from tests.support.pages import figures, rows

TWICE = corridor([10, 1], ["ab"], [["a", "b"], ["a"]])


def solved(instance):
    lto.write_instance(instance, "house")
    lto.write_plan(solve(instance, "two-phase"), "plan")


def test_the_page_shows_each_wave(open_report):
    solved(TWICE)
    page = open_report()
    assert figures(page)["Energy"] == ["11.6 kJ", "3.87 kJ for a line"]
    assert rows(page, "#visits") == [
        ["1", "P1", "L1", "W1", "L2", "6.8"],
        ["2", "P1", "L2", "W1", "L2", "4.8"],
    ]
    page.select_option("#wave", "2")
    expect(page.locator("#wave-total")).to_have_text("1 visit, 4.8 kJ")


def test_the_lists_say_what_robots_and_pickers_do(command):
    solved(TWICE)
    assert command("report", "house", "plan")[0] == 0
    book = CalamineWorkbook.from_path("report/pick-lists.xlsx")
    visits, picks = (book.get_sheet_by_name(name).to_python() for name in ("Visits", "Picks"))
    assert (visits[1], picks[2]) == ([1, "W1", "P1", "L1", "L2", 6.8], [1, "W1", "P1", "b", "O2"])


def test_hostile_ids_stay_text(open_report):
    instance = corridor(range(len(HOSTILE)), [[it] for it in HOSTILE], [[HOSTILE]])
    pods = dict(zip(HOSTILE, instance.slots, strict=True))
    solved(replace(instance, pods=pods, inventory={it: (it,) for it in HOSTILE}))
    page = open_report()
    assert sorted(row[1] for row in rows(page, "#visits")) == sorted(HOSTILE)
    assert (page.locator("img").count(), page.locator("script").count()) == (0, 2)


def test_an_export_is_cut_into_waves_that_solve():
    lines = (f"{k},sku{k * j % 37},2" for k in range(25) for j in range(1, 1 + k % 9 + 1))
    Path("orders.csv").write_text("\n".join(["order,sku,qty", *lines]))
    instance, notes = lto.import_orders("orders.csv", problem="energy", wave=10)
    assert [len(orders) for orders in instance.arrivals] == [10, 10, 5]
    assert any("3 waves of up to 10" in note for note in notes)
    lto.write_instance(instance, "house")
    assert len(solve(lto.read_instance("house"), "anneal", scenarios=1).plan.assignments) == 25


def test_an_import_takes_the_users_stock_and_settings():
    Path("orders.csv").write_text("order,sku\n1,a\n2,b\n3,a\n3,c\n")
    Path("stock.csv").write_text("Shelf;Article;On hand\nX;a;5\nX;b;0\nY;c;1\n")
    Path("house.yaml").write_text("lift_kj: 2")
    own = {"problem": "energy", "inventory": "stock.csv", "warehouse": "house.yaml"}
    instance, notes = lto.import_orders("orders.csv", **own)
    assert (instance.inventory, [*instance.orders]) == ({"X": ("a",), "Y": ("c",)}, ["1", "3"])
    assert instance.warehouse.lift_kj == 2
    assert "Left out 1 order with a SKU that no pod holds, as '2' wants 'b'." in notes
    Path("stock.csv").write_text("pod,sku\nX,z\n")
    with pytest.raises(lto.InputError, match="every order wants a SKU that no pod holds"):
        lto.import_orders("orders.csv", **own)
