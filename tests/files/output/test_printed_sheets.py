"""Workbooks whose sheets have any names and any lengths."""

from pathlib import Path

import openpyxl
import pytest

from lto.files.output import printed_sheets
from lto.files.output.printed_sheets import Sheet, legal_names, write_workbook
from tests.support.pages import read_sheets

LISTS = Path("lists.xlsx")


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
def test_any_name_gets_a_sheet(wanted, names):
    assert legal_names(wanted) == names
    write_workbook(LISTS, "List", [Sheet(name, header=["a"], rows=[[1]]) for name in wanted])
    assert openpyxl.load_workbook(LISTS).sheetnames == names


def test_a_list_too_long_for_a_sheet_goes_on_in_another(monkeypatch):
    monkeypatch.setattr(printed_sheets, "_MOST_ROWS", 2)
    write_workbook(LISTS, "List", [Sheet("W", header=["a"], rows=[[1], [2], [3]])])
    assert read_sheets(LISTS) == {"W": [["a"], [1], [2]], "W (2)": [["a"], [3]]}
