"""Reading order exports: their columns, their layouts and the rows that are left out."""

from datetime import datetime, time
from decimal import Decimal
from pathlib import Path

import pytest

import lto
from lto.problems.pods.instance import Terms
from tests.support.spellings import parquet, workbook

TWO_ORDERS = {"1": {"a": 2, "b": 1}, "2": {"a": 3}}
LINES = [["1", "a", "2"], ["1", "b", "1"], ["2", "a", "3"]]


def imported(content, **options):
    Path("export").write_bytes(content.encode() if isinstance(content, str) else content)
    instance, notes = lto.import_orders("export", **options)
    return instance, "\n".join(notes)


def table(names, others=""):
    """Two orders under the first three names, after other columns that must not be chosen."""
    filler = ["9"] * len(others.split(",")) * bool(others)
    rows = [",".join([*filler, *line]) for line in LINES]
    return "\n".join([",".join(filter(None, [others, names])), *rows])


@pytest.mark.parametrize(
    ("names", "others"),
    [
        ("Order #,Item No.,Qty (pcs)", "Order Date,Item Description,Unit Price"),
        ("order-id,sku,quantity-purchased", "order-item-id,product-name,quantity-shipped"),
        ("SalesOrderID,ProductID,OrderQty", "SalesOrderDetailID,UnitPrice,CustomerID"),
        ("Name,Lineitem sku,Lineitem quantity", "Id,Lineitem name,Lineitem price,Receipt Number"),
        ("Sales Document,Material,Order Quantity", "Item,Plant,Net Value"),
        ("ORDERNUMBER,PRODUCTCODE,QUANTITYORDERED", "ORDERLINENUMBER,PRODUCTLINE,SALES"),
        ("Auftragsnummer,Artikel-Nr.,Menge", "Position,Bezeichnung"),
        ("N° de commande,Code article,Quantité", "Client"),
        ("Número de pedido,Producto,Cantidad", "Precio"),
        ("Order ID,Product ID,Quantity", "Row ID,Product Name,Ship Date,Order Line No"),
        ("Invoice,Description,Units", "Country"),
        ("WMS_ORDER_ID,Seller SKU,Pick Qty", "Qty Returned"),
        ("订单号,商品编码,数量", "日期"),
    ],
)
def test_usual_names(names, others):
    instance, notes = imported(table(names, others))
    assert (instance.orders, instance.terms) == (TWO_ORDERS, {})
    assert "order is {!r}, sku is {!r}, quantity is {!r}".format(*names.split(",")) in notes


@pytest.mark.parametrize(
    ("names", "others", "message", "columns"),
    [
        (
            "A,B,C",
            "",
            "columns.order=NAME columns.sku=NAME",
            {"order": "a", "sku": "B", "quantity": 3},
        ),
        ("Order No,sku,qty", "Order ID", "'Order ID' .* or 'Order No'", {"order": "Order No"}),
        (
            "order,sku,Qty packed",
            "Qty shipped",
            "columns.quantity=NAME",
            {"quantity": "qty_packed"},
        ),
        ("order,sku,amount", "price", "'amount' may be the quantity", {"quantity": "amount"}),
        ("order,sku,zzz", "", "'zzz' may be the quantity", {"quantity": "zzz"}),
        ("order,sku,qty", "sku", r"\(column 1\) or 'sku' \(column 3\)", {"sku": "3"}),
    ],
)
def test_it_asks_when_unsure(names, others, message, columns):
    with pytest.raises(lto.InputError, match=message):
        imported(table(names, others))
    assert imported(table(names, others), columns=columns)[0].orders == TWO_ORDERS


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"columns": {"sku": "Itme"}}, "unknown column 'Itme'; did you mean 'Item'"),
        ({"columns": {"sku": "Order", "order": "Order"}}, "the same column"),
        ({"columns": {"sku": "none"}}, "columns.sku=NAME"),
        ({"columns": {"skuu": "Item"}}, "did you mean 'columns.sku'"),
        ({"period": 5}, "did you mean 'periods'"),
        ({"encoding": "hex"}, "not a known encoding"),
        ({"sheet": "Orders"}, "no workbook"),
    ],
)
def test_bad_options_are_named(options, message):
    with pytest.raises(lto.InputError, match=message):
        imported(table("Order,Item,Qty"), **options)


def test_a_table_without_a_header():
    text = "\n".join(map(",".join, LINES))
    columns = {"order": 1, "sku": 2, "quantity": 3}
    for options in ({}, {"columns": columns}):
        with pytest.raises(lto.InputError, match="layout=headerless"):
            imported(text, **options)
    assert imported(text, columns=columns, layout="headerless")[0].orders == TWO_ORDERS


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
    orders = imported("order,sku,qty\n1,a,1\n2,a,1\n3,Total,2")[0].orders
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
    assert imported(text)[0].orders == {"2": {"a": 1}}
    assert len(imported(text, columns={"status": "none"})[0].orders) == 2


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
    assert imported(text, encoding="cp1251", decimal="point")[0].orders == {"1": {"чай": 1000}}
    assert imported(text, encoding="cp1251", decimal="comma")[0].orders == {"1": {"чай": 1}}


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
        workbook(Sheet=[["a", "a", "b"], ["a"], ["b", "a"]]),
    ],
    ids=range(8),
)
def test_baskets(content):
    orders = imported(content)[0].orders
    assert orders == {"1": {"a": 2, "b": 1}, "2": {"a": 1}, "3": {"b": 1, "a": 1}}


def test_spaces_separate_only_numbered_items():
    assert imported("1 2 3\n2\n")[0].orders == {"1": {"1": 1, "2": 1, "3": 1}, "2": {"2": 1}}
    orders = imported("whole milk\ntea\n", layout="baskets")[0].orders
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


def test_sheets_that_both_fit_are_asked_about():
    book = workbook(March=[["order", "sku"], [1, "a"]], April=[["order", "sku"], [2, "a"]])
    with pytest.raises(lto.InputError, match="'March', 'April' all fit; choose one with sheet="):
        imported(book)
    assert list(imported(book, sheet="april")[0].orders) == ["2"]


def due_periods(cells, name="Due", **options):
    rows = [f'{order};a;1;"{cell}"' for order, cell in enumerate(cells)]
    instance, _ = imported("\n".join([f"order;sku;qty;{name}", *rows]), **options)
    return [instance.terms_of(order).due_period for order in instance.orders]


@pytest.mark.parametrize(
    "cell",
    [
        *("2026-03-14 13:30", "2026-03-14T13:30:10.5", "2026/3/14 13:30:00", "20260314133000"),
        *("14/03/2026 13:30", "3/14/26 1:30 PM", "14.03.2026, 13:30", "14-Mar-26 13:30"),
        *("Sat, March 14th, 2026 1:30pm", "2026-03-14 13:30:00 +0100", "46095.5625", "46095,5625"),
        *("1773495000", "13:30", "1:30 p.m.", "13h30", "0.5625"),
    ],
)
def test_spellings_of_a_time(cell):
    assert due_periods([cell], start="2026-03-14 12:00") == [180]


def test_a_workbook_stores_dates_and_times():
    rows = [["order", "sku", "Ship by"], [1, "a", datetime(2026, 3, 14, 9)], [2, "a", time(10)]]
    instance, notes = imported(workbook(Sheet=rows))
    assert instance.terms == {"1": Terms(due_period=120), "2": Terms(due_period=240)}
    assert "The shift starts at 2026-03-14 08:00 (a guess" in notes


def test_the_order_of_day_and_month_is_settled_or_asked_for():
    start, day = {"start": "2026-04-03"}, 2880
    assert due_periods(["03/04/2026", "13/04/2026"], **start) == [day - 1, 11 * day - 1]
    assert due_periods(["03/04/2026", "04/13/2026"], **start) == [0, 11 * day - 1]
    assert due_periods(["03/04/2026"], dates="day-first", **start) == [day - 1]
    with pytest.raises(
        lto.InputError, match=r"row 2, column Due: '03/04/2026' is ambiguous.*dates="
    ):
        due_periods(["03/04/2026"])
    with pytest.raises(lto.InputError, match=r"row 3, column Due.*not a date.*columns.due=none"):
        due_periods(["13/04/2026", "04/13/2026"])


def test_zones_night_shifts_units_and_placeholders():
    assert due_periods(["2026-03-14T10:00+01:00", "2026-03-14T10:00Z"], start="09:00") == [120, 240]
    assert due_periods(["23:00", "01:00", "21:00"], start="22:00") == [120, 360, 0]
    assert due_periods(["45", "", "1,5"], name="Due (min)") == [90, None, 3]
    assert due_periods(["45", "46000"], name="due_period") == [45, 46000]
    assert due_periods(["9999-12-31", "NULL", "2026-03-14 09:00"]) == [None, None, 120]
    assert due_periods(["soon", "later"]) == [None, None]


@pytest.mark.parametrize("name", ["Order Date", "Ship Date", "Required", "Released", "Release"])
def test_only_unmistakable_columns_become_terms(name):
    cell = "2026-03-14" if "Date" in name else "1"
    assert imported(f"order,sku,qty,{name}\n1,a,1,{cell}")[0].terms == {}


def test_terms_of_an_export():
    text = (
        "order,sku,Created,Due Date,Due Time,Priority\n"
        "1,a,2026-03-14 06:00:00,14.03.2026,09:00,Low\n"
        "1,b,2026-03-14 06:00:00,14.03.2026,08:30,1-URGENT\n"
        "2,a,2026-03-14 06:01:10,,,3\n"
    )
    instance, notes = imported(text)
    assert instance.terms == {"1": Terms(None, 120, 2), "2": Terms(priority=3)}
    assert "In 1 order, the rows differ in due; the earliest holds" in notes
    instance, notes = imported(text, columns={"release": "Created"}, urgent="lowest")
    assert instance.terms == {"1": Terms(0, 300, 2), "2": Terms(3, None, -3)}
    assert "06:00 (the first release" in notes
