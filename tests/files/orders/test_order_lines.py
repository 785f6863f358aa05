"""Exports with a row for each order line, and the rows that are left out."""

from decimal import Decimal

import pytest

import lto
from tests.files.orders.examples import LINES, TWO_ORDERS
from tests.support.inputs import imported
from tests.support.spellings import parquet


def test_a_table_without_a_header():
    text = "\n".join(map(",".join, LINES))
    columns = {"order": 1, "sku": 2, "quantity": 3}
    for options in ({}, {"columns": columns}):
        with pytest.raises(lto.InputError, match="layout=headerless"):
            imported(text, **options)
    assert imported(text, columns=columns, layout="headerless").instance.orders == TWO_ORDERS


def test_without_a_quantity_each_row_is_one_unit():
    instance, notes = imported("order_id,product_id,add_to_cart_order,reordered\n1,5,1,0\n1,5,2,1")
    assert instance.orders == {"1": {"5": 2}}
    assert "each row is one unit" in notes


def test_every_row_that_is_left_out_is_counted():
    instance, notes = imported(
        "order,sku,qty,Status,Returned\n1,a,2,open,\n,a,5,,\n1,,5,,\n3,a,1,CANCELLED,no\n"
        "4,a,-1,,\n4,b,-2,,\n5,a,0,,\n6,a,,,\n7,a,1,shipped,yes\n1,b,1,,0\n2,a,3,,\nTotal,,9,,"
    )
    assert instance.orders == TWO_ORDERS
    for note in (
        "1 row without an order id (row 3)",
        "1 row without a SKU (row 4)",
        "1 row that 'Status' marks as cancelled (row 5)",
        "2 rows with a negative quantity, as returns or cancellations (rows 6, 7)",
        "1 row with a quantity of 0 (row 8)",
        "1 row without a quantity (row 9)",
        "1 row that 'Returned' marks as returned (row 10)",
        "1 row: totals (row 13)",
    ):
        assert note in notes


def test_a_product_called_total_stays():
    orders = imported("order,sku,qty\n1,a,1\n2,a,1\n3,Total,2").instance.orders
    assert orders["3"] == {"Total": 2}


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        ("1,a,1.5", "export, row 2, column qty: '1.5' is not a whole number"),
        ("1,a,600000000\n1,a,600000000", "a SKU of '1' adds up to more than"),
        ("1,a,-1", "no orders to import; left out 1 row with a negative quantity"),
        ("1," + "a" * 1001 + ",1", "row 2, column sku: the id is past the limit"),
        ("1," * 20_000, "row 2 has more than the limit of 16,384 columns"),
    ],
    ids=range(5),
)
def test_bad_lines_are_named(rows, message):
    with pytest.raises(lto.InputError, match=message):
        imported(f"order,sku,qty\n{rows}")


def test_an_order_cancelled_on_its_first_row_is_cancelled_whole():
    text = "order,sku,Cancelled at\n1,a,2026-03-04 10:00\n1,b,\n2,a,NULL\n"
    assert imported(text).instance.orders == {"2": {"a": 1}}
    assert len(imported(text, columns={"status": "none"}).instance.orders) == 2


def test_ids_stay_text():
    instance, _ = imported('order,sku,qty\n007,1E5,1\nNA,NULL,1\n7,"=""007""",1\n7,=1+1,1')
    assert instance.orders == {"007": {"1E5": 1}, "NA": {"NULL": 1}, "7": {"007": 1, "=1+1": 1}}


def test_stored_numbers_become_ids_without_a_fraction():
    rows = [[536365.0, 12345678901234, Decimal("2.000")], [float("nan"), 1, Decimal("1.000")]]
    instance, notes = imported(parquet(["order", "sku", "qty"], rows))
    assert instance.orders == {"536365": {"12345678901234": 2}}
    assert "1 row without an order id" in notes


def test_keys_settle_what_a_file_cannot():
    text = "order;sku;qty\n1;чай;1,000\n".encode("cp1251")
    assert imported(text, encoding="cp1251", decimal="point").instance.orders == {
        "1": {"чай": 1000}
    }
    assert imported(text, encoding="cp1251", decimal="comma").instance.orders == {"1": {"чай": 1}}
