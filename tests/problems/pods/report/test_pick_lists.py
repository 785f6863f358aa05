"""The workbook of a pod plan."""

import csv
from pathlib import Path

import openpyxl

from tests.problems.pods.report.shifts import morning, named, save
from tests.support.pages import HOSTILE, WORKBOOK, report_sheets

HEADER = ["Station", "Period", "Time", "Pod", "Order", "SKU", "Quantity", "Step"]


def test_each_station_gets_its_picks_in_order(command):
    save(*morning())
    header = [*HEADER, "Released", "Due", "Priority"]
    terms_of_a = ["23:59:30", "00:00:00 (late)", 5]
    assert report_sheets(command, "start=23:59") == {
        "W": [
            header,
            ["W", 1, "23:59:30", "P", "A", "a", 2, "1 of 2", *terms_of_a],
            ["W", 1, "23:59:30", "P", "B", "a", 1, "1 of 1", "", "", 0],
            ["W", 3, "00:00:30", "Q", "A", "b", 1, "2 of 2", *terms_of_a],
        ],
        "V": [header],
    }

    sheet = openpyxl.load_workbook(WORKBOOK)["W"]
    assert sheet.print_title_rows == "$1:$1"
    assert sheet.sheet_properties.pageSetUpPr.fitToPage


def test_ids_stay_text_in_the_workbook_and_the_tables(command):
    save(*named(HOSTILE))
    sheets = report_sheets(command)
    assert list(sheets.values()) == [
        [HEADER, [name, 1, "0:00:30", name, name, name, 1, "1 of 1"]] for name in HOSTILE
    ]

    for sheet in openpyxl.load_workbook(WORKBOOK):
        order_cell = sheet["E2"]
        assert order_cell.data_type == "s"
        assert order_cell.hyperlink is None

    for table in Path().glob("*/*.csv"):
        with table.open(newline="", encoding="utf-8") as file:
            cells = [cell for row in csv.reader(file) for cell in row]
        assert not [cell for cell in cells if cell.startswith(("=", "+", "-", "@"))]
