"""Totals, units, comments and the like are skipped."""

import pytest

from tests.files.tables.reading import read


@pytest.mark.parametrize(
    "text",
    [
        "sku,quantity\na,1\nb,2\nTotal,3",
        "sku,quantity\na,1\nb,2\nGrand total:,",
        "note,sku,quantity\n,a,1\nSubtotal,,1\n,b,2\nSumme,,3",
        "sku,quantity\n,[pcs]\na,1\nb,2",
        "```csv\nsku,quantity\na,1\nb,2\n```",
        "| sku | quantity |\n|---|---|\n| a | 1 |\n| b | 2 |",
        "sku,quantity\na,1\n\ufeffsku,quantity\nb,2\n(2 rows affected)\n\x1a",
        '"sku" , "quantity" \n"a" , 1\nb, "2"',
        "sku   quantity\na     1\nb     2",
    ],
)
def test_rows_and_marks_that_are_not_data(text):
    assert read(text) == [("a", 1), ("b", 2)]


def test_a_row_called_total_that_adds_nothing_up_is_data():
    assert read("sku,quantity\na,1\nb,2\nTotal,7")[-1] == ("Total", 7)
