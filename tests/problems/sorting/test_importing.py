from collections import Counter
from pathlib import Path

import pytest

import lto
from tests.support.inputs import imported
from tests.support.spellings import workbook

ORDERS = "Order;SKU;Qty;Due date\n007;a;2;soon\n007;b;1;\nB;a;1;\nC;b;11;1.2.2026\nC;c;1;\n"
ARRIVING = "aab" + "b" * 11 + "ca"


def imported_wave(content=ORDERS, **options):
    return imported(content, problem="sorting", **options)


def test_every_order_is_kept_and_the_rest_is_generated(command):
    instance, notes = imported_wave()
    assert instance.orders == {"007": {"a": 2, "b": 1}, "B": {"a": 1}, "C": {"b": 11, "c": 1}}
    assert Counter(instance.pieces) == Counter(ARRIVING)
    assert (instance.points, instance.warehouse.robots) == ({"C1": 7, "C2": 8, "C3": 8}, 5)
    for words in ("no use for", "Kept 1 order of one SKU", "Generated 3 collection", "Shuffled"):
        assert words in notes

    status, _ = command("import", "export", "problem=sorting", "out=wave", "track=false")
    assert status == 0
    assert lto.read_instance("wave") == instance


def test_the_papers_filter_and_a_sample():
    instance, notes = imported_wave(sortable=True)
    assert list(instance.orders) == ["007"]
    assert "Left out 1 order of one SKU, and 1 of over 10" in notes
    samples = {tuple(imported_wave(sample=2, seed=seed).instance.orders) for seed in range(12)}
    assert samples == {("007", "B"), ("007", "C"), ("B", "C")}


def test_pieces_are_mixed_only_within_their_wave():
    pieces = imported_wave(wave=2).instance.pieces
    assert Counter(pieces[:4]) == {"a": 3, "b": 1}
    assert Counter(pieces[4:]) == {"b": 11, "c": 1}


def test_own_points_pieces_and_settings():
    log = reversed([f"{10 * index},{sku}" for index, sku in enumerate(ARRIVING)])
    own_files = {
        "points.csv": "Chute;Round trip (s)\nfar;8,1\nnear;4\n",
        "pieces.csv": "\n".join(["Sequence No,Item", *log]),
        "warehouse.csv": "Robots,2\nSlot s,2\n",
    }
    instance, _ = imported_wave(own_files=own_files)
    assert (instance.points, instance.pieces) == ({"far": 5, "near": 2}, tuple(ARRIVING))
    assert vars(instance.warehouse) == {"robots": 2, "slot_s": 2}


def test_a_workbook_may_hold_the_sorter_too():
    sheets = {
        "Orders": [("order", "sku"), ("A", "x"), ("A", "y")],
        "Points": [("point", "round_trip"), ("P", 3)],
        "Arrivals": [("sku",), ("y",), ("x",)],
    }
    Path("site.xlsx").write_bytes(workbook(**sheets))
    instance, _ = lto.import_orders("site.xlsx", problem="sorting")
    assert (instance.points, instance.pieces) == ({"P": 3}, ("y", "x"))


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"sample": 4}, "sample=4 is more than the 3 orders"),
        ({"content": "order,sku\nA,a\n", "sortable": True}, "no order is sortable"),
        ({"content": "order,sku,quantity\nA,a,200001\n"}, "the limit is 200,000; sortable="),
        ({"own_files": {"pieces.csv": "sku\na\n"}}, "pieces.csv: no plan can sort SKU 'a'"),
        ({"own_files": {"pieces.csv": "sku\na\nz\n"}}, "row 3.*'z' is not in the orders"),
        ({"own_files": {"pieces.csv": "piece,sku\n1,a\n1,b\n"}}, "row 3.*'1' is repeated"),
        ({"own_files": {"points.csv": "point,round_trip\nP,0\n"}}, "must take 1 to 100,000 slots"),
        ({"own_files": {"warehouse.csv": "robot,2\n"}}, "did you mean 'robots'"),
        ({"periods": 3}, "unknown key 'periods'"),
    ],
)
def test_bad_input_is_named(options, message):
    with pytest.raises(lto.InputError, match=message):
        imported_wave(**options)
