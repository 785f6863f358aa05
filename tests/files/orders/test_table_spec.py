"""Choosing an export's sheet and columns, and asking when that is unclear."""

import pytest

import lto
from tests.files.orders.examples import LINES, TWO_ORDERS
from tests.support.inputs import imported
from tests.support.spellings import workbook


def two_orders_table(names, others=""):
    """Two orders under the three `names`, after `others`: columns that must not be chosen."""
    other_names = others.split(",") if others else []
    filler = ["9"] * len(other_names)
    rows = [[*other_names, names]] + [[*filler, *line] for line in LINES]
    return "\n".join(",".join(row) for row in rows)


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
    instance, notes = imported(two_orders_table(names, others))
    assert instance.orders == TWO_ORDERS
    assert instance.terms == {}
    order, sku, quantity = names.split(",")
    assert f"order is {order!r}, sku is {sku!r}, quantity is {quantity!r}" in notes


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
        imported(two_orders_table(names, others))
    assert imported(two_orders_table(names, others), columns=columns).instance.orders == TWO_ORDERS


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
        imported(two_orders_table("Order,Item,Qty"), **options)


@pytest.mark.slow
def test_sheets_that_both_fit_are_asked_about():
    book = workbook(March=[["order", "sku"], [1, "a"]], April=[["order", "sku"], [2, "a"]])
    with pytest.raises(lto.InputError, match="'March', 'April' all fit; choose one with sheet="):
        imported(book)
    assert list(imported(book, sheet="april").instance.orders) == ["2"]
