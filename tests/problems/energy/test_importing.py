"""Making an energy instance from an order export."""

from pathlib import Path

import pytest

import lto
from tests.problems.energy.builders import solve


@pytest.mark.slow
def test_an_export_is_cut_into_waves_that_solve():
    lines = (f"{k},sku{k * j % 37},2" for k in range(25) for j in range(1, 1 + k % 9 + 1))
    Path("orders.csv").write_text("\n".join(["order,sku,qty", *lines]))
    instance, notes = lto.import_orders("orders.csv", problem="energy", wave=10)
    assert [len(orders) for orders in instance.arrivals] == [10, 10, 5]
    assert any("3 waves of up to 10" in note for note in notes)
    lto.write_instance(instance, "house")
    assert len(solve(lto.read_instance("house"), "anneal", scenarios=1).plan.assignments) == 25


def test_an_import_takes_the_users_stock_and_settings():
    Path("orders.csv").write_text("order,sku\n1,a\n2,b\n3,a\n3,c\n")
    Path("stock.csv").write_text("Shelf;Article;On hand\nX;a;5\nX;b;0\nY;c;1\n")
    Path("house.yaml").write_text("lift_kj: 2")
    own = {"problem": "energy", "inventory": "stock.csv", "warehouse": "house.yaml"}
    instance, notes = lto.import_orders("orders.csv", **own)
    assert (instance.inventory, [*instance.orders]) == ({"X": ("a",), "Y": ("c",)}, ["1", "3"])
    assert instance.warehouse.lift_kj == 2
    assert "Left out 1 order with a SKU that no pod holds, as '2' wants 'b'." in notes
    Path("stock.csv").write_text("pod,sku\nX,z\n")
    with pytest.raises(lto.InputError, match="every order wants a SKU that no pod holds"):
        lto.import_orders("orders.csv", **own)
