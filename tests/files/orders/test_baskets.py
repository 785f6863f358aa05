"""Exports with a row for each whole order, and telling them from tables."""

import pytest

import lto
from tests.support.inputs import imported
from tests.support.spellings import parquet, workbook


@pytest.mark.parametrize(
    "content",
    [
        "a,a,b\na\nb,a\n",
        "a;a;b\r\n\r\na;;\r\nb; a;\r\n",
        "Baskets of March\n\na\ta\tb\n# a comment\na\nb\ta",
        "Item(s),Item 1,Item 2,Item 3\n3,a,a,b\n1,a,,\n2,b,a,",
        "Order,Item 1,Item 2,Item 3\n1,a,a,b\n2,a,,\n3,b,a,",
        "order,items\n1,\"a, a, b\"\n2,a\n3,\"['b', 'a']\"",
        parquet(["order", "items"], [[1, ["a", "a", "b"]], [2, ["a"]], [3, ["b", "a"]]]),
        pytest.param(workbook(Sheet=[["a", "a", "b"], ["a"], ["b", "a"]]), marks=pytest.mark.slow),
    ],
    ids=range(8),
)
def test_baskets(content):
    orders = imported(content).instance.orders
    assert orders == {"1": {"a": 2, "b": 1}, "2": {"a": 1}, "3": {"b": 1, "a": 1}}


def test_spaces_separate_only_numbered_items():
    assert imported("1 2 3\n2\n").instance.orders == {"1": {"1": 1, "2": 1, "3": 1}, "2": {"2": 1}}
    orders = imported("whole milk\ntea\n", layout="baskets").instance.orders
    assert orders == {"1": {"whole milk": 1}, "2": {"tea": 1}}


@pytest.mark.parametrize(
    "text",
    [
        "Report\nfoo,bar,baz\nx1,tea,2\nx2,milk,1\n",
        "foo,bar,baz\nx1,tea,2\nx2,milk\nx3,jam,1\n",
        "foo,bar,baz\nx1,tea,\nx2,milk,late\n",
        "Member,Date,itemDescription\n1808,21-07-2015,tea\n2552,05-01-2015,milk\n",
        "tea,milk,jam\nTRUE,FALSE,TRUE\nFALSE,TRUE,FALSE\nTRUE,TRUE,FALSE\n",
        '{"a": 1, "b": 2}\n{"a": 1}\n{"b": 2, "a": 1, "c": 3}\n',
        "Hello there, this is prose.\nIt has, as you see, some commas.\nAnd more.\n",
        "order,foo,bar\n1,a,b\n2,b,a\n3,c\n",
    ],
)
def test_what_may_be_a_table_is_not_taken_for_baskets(text):
    with pytest.raises(lto.InputError, match=r"columns\.(order|sku)=NAME"):
        imported(text)
