"""What ``lto report`` writes, replaces and refuses."""

import json
import resource
from dataclasses import replace
from pathlib import Path

import openpyxl
import pytest

from tests.problems.pods.report.shifts import morning, save
from tests.support.pages import PAGE, REPORT
from tests.support.processes import contents, run


def test_a_plan_that_breaks_a_rule_is_not_drawn(command):
    instance, plan = morning()
    save(instance, replace(plan, picks=plan.picks[1:]))
    status, printed = command(*REPORT)
    assert status == 1
    assert printed.startswith("rule 3 (orders), order A")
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
    assert status == 0
    assert warning in printed
    assert "does without it" in printed
    assert "no proven limit" in PAGE.read_text(encoding="utf-8")


@pytest.mark.parametrize(
    ("out", "written"),
    [
        ("a/b ${c}", {"a/b ${c}/report.html", "a/b ${c}/pick-lists.xlsx"}),
        ("monday.html", {"monday.html", "monday-pick-lists.xlsx"}),
        (".", {"report.html", "pick-lists.xlsx"}),
        ("plan", {"plan/report.html", "plan/pick-lists.xlsx"}),
    ],
)
def test_a_report_replaces_an_earlier_one_and_keeps_all_else(command, out, written):
    save(*morning())
    before = contents(Path())
    for _ in range(2):
        status, printed = command(*REPORT, f"out={out}")
        assert status == 0
        assert ("refuses to replace" in printed) == (out == "plan")

    after = contents(Path())
    assert after.items() >= before.items()
    assert {str(path) for path in after.keys() - before if path.is_file()} == written


@pytest.mark.parametrize(
    ("key", "message"),
    [
        ("out=mine.html", "this is not a report"),
        ("out=edited", "not a pick list as lto wrote it"),
        ("out=plan/picks.csv", "cannot write there"),
        ("out=lists.xlsx", "ends in .html"),
        ("start=25:00", "not a time of day"),
    ],
)
def test_bad_usage_changes_nothing(command, key, message):
    save(*morning())
    Path("mine.html").write_text("<!doctype html>mine")
    Path("edited").mkdir()
    openpyxl.Workbook().save("edited/pick-lists.xlsx")
    before = contents(Path())

    status, printed = command(*REPORT, key)
    assert status == 2
    assert message in printed
    assert contents(Path()) == before


@pytest.mark.slow
def test_a_full_disk_keeps_the_earlier_report(command):
    save(*morning())
    command(*REPORT, "out=.")
    before = contents(Path())

    def limit_file_size():
        resource.setrlimit(resource.RLIMIT_FSIZE, (20_000, 20_000))

    process = run(*REPORT, "out=.", "start=6", preexec_fn=limit_file_size)
    assert process.returncode == 2
    assert "File too large" in process.stderr
    assert contents(Path()) == before
