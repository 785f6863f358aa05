import csv
import json
import resource
from dataclasses import replace
from pathlib import Path

import openpyxl
import pytest
from python_calamine import CalamineWorkbook

import lto
from lto.files.output import printed_sheets
from lto.files.output.printed_sheets import Sheet, legal_names, write_workbook
from lto.problems.pods.floor.traffic import loads_of
from lto.problems.pods.report import report
from lto.reporting.wording import Clock, clock_from, duration
from tests.problems.pods.builders import random_warehouse
from tests.problems.pods.report.shifts import HOSTILE, morning, named, save
from tests.support.processes import contents, run

REPORT = ("report", "house", "plan")


def sheets(path="report/pick-lists.xlsx"):
    book = CalamineWorkbook.from_path(path)
    return {name: book.get_sheet_by_name(name).to_python() for name in book.sheet_names}


def test_each_station_gets_its_picks_in_order(command):
    save(*morning())
    assert command(*REPORT, "start=23:59")[0] == 0
    header = "Station Period Time Pod Order SKU Quantity Step Released Due Priority"
    terms = ["23:59:30", "00:00:00 (late)", 5]
    assert sheets() == {
        "W": [
            header.split(),
            ["W", 1, "23:59:30", "P", "A", "a", 2, "1 of 2", *terms],
            ["W", 1, "23:59:30", "P", "B", "a", 1, "1 of 1", "", "", 0],
            ["W", 3, "00:00:30", "Q", "A", "b", 1, "2 of 2", *terms],
        ],
        "V": [header.split()],
    }
    page = openpyxl.load_workbook("report/pick-lists.xlsx")["W"]
    assert (page.print_title_rows, page.sheet_properties.pageSetUpPr.fitToPage) == ("$1:$1", True)


def test_ids_stay_text_in_the_workbook_and_the_tables(command):
    save(*named(HOSTILE))
    assert command(*REPORT)[0] == 0
    assert [rows[1] for rows in sheets().values()] == [
        [name, 1, "0:00:30", name, name, name, 1, "1 of 1"] for name in HOSTILE
    ]
    book = openpyxl.load_workbook("report/pick-lists.xlsx")
    assert {(page["E2"].data_type, page["E2"].hyperlink) for page in book} == {("s", None)}
    for table in Path().glob("*/*.csv"):
        with table.open(newline="", encoding="utf-8") as file:
            assert not [cell for row in csv.reader(file) for cell in row if cell[:1] in set("=+-@")]


@pytest.mark.parametrize(
    ("wanted", "names"),
    [
        (["a/b", "a-b", "A-B"], ["a-b (3)", "a-b", "A-B (2)"]),
        (["'x'", "[*?:\\]", "\n", " ", "_x0041_"], ["-x-", "------", "-", "- (2)", "_x0041-"]),
        (["History", "it's"], ["History (2)", "it's"]),
        (["x" * 40, "x" * 41, "🙂" * 20], ["x" * 31, "x" * 27 + " (2)", "🙂" * 15]),
        (["x" * 30 + "'s", " 'a' "], ["x" * 30 + "-", "-a-"]),
    ],
)
def test_any_station_gets_a_sheet(wanted, names):
    assert legal_names(wanted) == names
    write_workbook(Path("lists.xlsx"), "List", [Sheet(name, ["a"], [[1]]) for name in wanted])
    assert openpyxl.load_workbook("lists.xlsx").sheetnames == names


def test_a_list_too_long_for_a_sheet_goes_on_in_another(monkeypatch):
    monkeypatch.setattr(printed_sheets, "_MOST_ROWS", 2)
    write_workbook(Path("lists.xlsx"), "List", [Sheet("W", ["a"], [[1], [2], [3]])])
    assert sheets("lists.xlsx") == {"W": [["a"], [1], [2]], "W (2)": [["a"], [3]]}


@pytest.mark.parametrize("seed", range(12))
def test_the_pages_figures_agree_with_the_rules(seed):
    instance = random_warehouse(seed)
    plan = lto.solve(instance, method="random", iterations=3, seed=seed).plan
    shown = report(instance, plan, Clock())
    floor, loads = shown.data["floor"], loads_of(instance, plan.moves)
    for corner, peaks in enumerate(zip(*floor["peaks"], strict=True)):
        highest = loads.pods[loads.corners == corner].max(initial=0)
        assert max(peaks) == pytest.approx(highest, abs=0.01)
    assert sum(map(sum, floor["totals"])) == pytest.approx(loads.pods.sum(), rel=0.01)
    robots = max(floor["away"])
    for fleet in range(max(0, robots - 1), robots + 1):
        limited = replace(instance, warehouse=replace(instance.warehouse, robots=fleet))
        assert bool(lto.check(limited, plan)) == (fleet < robots)
    assert sum(row[6] for sheet in shown.sheets for row in sheet.rows) == sum(
        pick.quantity for pick in plan.picks
    )


def test_a_plan_that_breaks_a_rule_is_not_drawn(command):
    instance, plan = morning()
    save(instance, replace(plan, picks=plan.picks[1:]))
    status, printed = command(*REPORT)
    assert (status, printed.startswith("rule 3 (orders), order A")) == (1, True)
    assert not Path("report").exists()


@pytest.mark.parametrize(
    ("file", "text", "warning"),
    [
        ("summary.json", json.dumps({"objective": 5, "bound": 777}), "its objective is 5"),
        ("summary.json", json.dumps({"unserved_orders": 0, "bound": 777}), "its unserved_orders"),
        ("summary.json", json.dumps({"bound": "777 or so"}), "bound"),
        ("summary.json", "777", "expected keys"),
        ("progress.csv", "seconds,objective\n777,many", "progress.csv"),
    ],
)
def test_a_stale_or_foreign_record_of_the_search_is_left_out(command, file, text, warning):
    save(*morning())
    Path("plan", file).write_text(text)
    status, printed = command(*REPORT)
    assert (status, warning in printed, "does without it" in printed) == (0, True, True)
    assert "no proven limit" in Path("report/report.html").read_text(encoding="utf-8")


@pytest.mark.parametrize(
    ("out", "written"),
    [
        ("a/b ${c}", ["a/b ${c}/report.html", "a/b ${c}/pick-lists.xlsx"]),
        ("monday.html", ["monday.html", "monday-pick-lists.xlsx"]),
        (".", ["report.html", "pick-lists.xlsx"]),
        ("plan", ["plan/report.html", "plan/pick-lists.xlsx"]),
    ],
)
def test_a_report_replaces_an_earlier_one_and_keeps_all_else(command, out, written):
    save(*morning())
    before = contents(Path())
    for _ in range(2):
        status, printed = command(*REPORT, f"out={out}")
        assert (status, "refuses to replace" in printed) == (0, out == "plan")
    after = contents(Path())
    assert after.items() >= before.items()
    assert {str(path) for path in after.keys() - before if path.is_file()} == set(written)


@pytest.mark.parametrize(
    ("option", "message"),
    [
        ("out=mine.html", "this is not a report"),
        ("out=edited", "not a pick list as lto wrote it"),
        ("out=plan/picks.csv", "cannot write there"),
        ("out=lists.xlsx", "ends in .html"),
        ("start=25:00", "not a time of day"),
    ],
)
def test_bad_usage_changes_nothing(command, option, message):
    save(*morning())
    Path("mine.html").write_text("<!doctype html>mine")
    Path("edited").mkdir()
    openpyxl.Workbook().save("edited/pick-lists.xlsx")
    before = contents(Path())
    status, printed = command(*REPORT, option)
    assert (status, message in printed) == (2, True)
    assert contents(Path()) == before


def test_a_full_disk_keeps_the_earlier_report(command):
    save(*morning())
    command(*REPORT, "out=.")
    before, limit = contents(Path()), (resource.RLIMIT_FSIZE, (20_000, 20_000))
    done = run(*REPORT, "out=.", "start=6", preexec_fn=lambda: resource.setrlimit(*limit))
    assert (done.returncode, "File too large" in done.stderr) == (2, True)
    assert contents(Path()) == before


@pytest.mark.parametrize(
    ("start", "seconds", "time"),
    [
        (None, 90_000.5, "25:00:00"),
        ("6", 30, "06:00:30"),
        ("12:30 AM", 0, "00:30:00"),
        ("2pm", 0, "14:00:00"),
        ("2026-03-04T22:00:15", 7200, "00:00:15"),
        ("22:00", 86_400, "22:00:00 +1d"),
    ],
)
def test_clock_times(start, seconds, time):
    assert clock_from(start).time(seconds) == time


def test_durations():
    words = ["7.5 s", "1 min 5 s", "15 min", "8 h", "1 h 15 min"]
    assert [*map(duration, (7.5, 65, 900, 28_800, 4_500))] == words
