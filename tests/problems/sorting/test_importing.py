from collections import Counter
from pathlib import Path

import pytest
from xlsxwriter import Workbook

import lto

ORDERS = "Order;SKU;Qty;Due date\n007;a;2;soon\n007;b;1;\nB;a;1;\nC;b;11;1.2.2026\nC;c;1;\n"
ARRIVING = "aab" + "b" * 11 + "ca"


def imported(orders=ORDERS, tables=(), **options):
    Path("orders.csv").write_text(orders)
    for key, text in dict(tables).items():
        options[key] = Path(f"{key}.csv")
        options[key].write_text(text)
    instance, notes = lto.import_orders("orders.csv", problem="sorting", **options)
    return instance, "\n".join(notes)


def test_every_order_is_kept_and_the_rest_is_generated(command):
    instance, notes = imported()
    assert instance.orders == {"007": {"a": 2, "b": 1}, "B": {"a": 1}, "C": {"b": 11, "c": 1}}
    assert Counter(instance.pieces) == Counter(ARRIVING)
    assert (instance.points, instance.warehouse.robots) == ({"C1": 7, "C2": 8, "C3": 8}, 5)
    for words in ("no use for", "Kept 1 order of one SKU", "Generated 3 collection", "Shuffled"):
        assert words in notes
    assert command("import", "orders.csv", "problem=sorting", "out=wave", "track=false")[0] == 0
    assert lto.read_instance("wave") == instance


def test_the_papers_filter_and_a_sample():
    instance, notes = imported(sortable=True)
    assert list(instance.orders) == ["007"]
    assert "Left out 1 order of one SKU, and 1 of over 10" in notes
    samples = {tuple(imported(sample=2, seed=seed)[0].orders) for seed in range(12)}
    assert samples == {("007", "B"), ("007", "C"), ("B", "C")}


def test_pieces_are_mixed_only_within_their_wave():
    pieces = imported(wave=2)[0].pieces
    assert (sorted(pieces[:4]), sorted(pieces[4:])) == ([*"aaab"], [*"b" * 11, "c"])


def test_own_points_pieces_and_settings():
    log = reversed([f"{10 * k},{sku}" for k, sku in enumerate(ARRIVING)])
    tables = {
        "points": "Chute;Round trip (s)\nfar;8,1\nnear;4\n",
        "pieces": "\n".join(["Sequence No,Item", *log]),
        "warehouse": "Robots,2\nSlot s,2\n",
    }
    instance, _ = imported(tables=tables)
    assert (instance.points, instance.pieces) == ({"far": 5, "near": 2}, tuple(ARRIVING))
    assert vars(instance.warehouse) == {"robots": 2, "slot_s": 2}


def test_a_workbook_may_hold_the_sorter_too():
    sheets = {
        "Orders": [("order", "sku"), ("A", "x"), ("A", "y")],
        "Points": [("point", "round_trip"), ("P", 3)],
        "Arrivals": [("sku",), ("y",), ("x",)],
    }
    with Workbook("site.xlsx") as book:
        for name, rows in sheets.items():
            sheet = book.add_worksheet(name)
            for number, row in enumerate(rows):
                sheet.write_row(number, 0, row)
    instance, _ = lto.import_orders("site.xlsx", problem="sorting")
    assert (instance.points, instance.pieces) == ({"P": 3}, ("y", "x"))


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"sample": 4}, "sample=4 is more than the 3 orders"),
        ({"orders": "order,sku\nA,a\n", "sortable": True}, "no order is sortable"),
        ({"orders": "order,sku,quantity\nA,a,200001\n"}, "the limit is 200,000; sortable="),
        ({"tables": {"pieces": "sku\na\n"}}, "pieces.csv: no plan can sort SKU 'a'"),
        ({"tables": {"pieces": "sku\na\nz\n"}}, "row 3.*'z' is not in the orders"),
        ({"tables": {"pieces": "piece,sku\n1,a\n1,b\n"}}, "row 3.*'1' is repeated"),
        ({"tables": {"points": "point,round_trip\nP,0\n"}}, "must take 1 to 100,000 slots"),
        ({"tables": {"warehouse": "robot,2\n"}}, "did you mean 'robots'"),
        ({"periods": 3}, "unknown key 'periods'"),
    ],
)
def test_bad_input_is_named(options, message):
    with pytest.raises(lto.InputError, match=message):
        imported(**options)
