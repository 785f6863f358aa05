import pytest

import lto
from tests.problems.energy.builders import solve
from tests.support.inputs import imported

EXPORT = "order,sku\n1,a\n2,b\n3,a\n3,c\n"


@pytest.mark.slow
def test_an_export_is_cut_into_waves_that_solve():
    rows = ["order,sku,qty"]
    for order in range(25):
        line_count = 1 + order % 9
        rows += [f"{order},sku{order * line % 37},2" for line in range(1, line_count + 1)]

    instance, notes = imported("\n".join(rows), problem="energy", wave=10)
    assert [len(orders) for orders in instance.arrivals] == [10, 10, 5]
    assert "3 waves of up to 10" in notes

    lto.write_instance(instance, "instance")
    result = solve(lto.read_instance("instance"), "anneal", scenarios=1)
    assert len(result.plan.assignments) == 25


def test_own_stock_and_settings():
    own_files = {
        "inventory.csv": "Shelf;Article;On hand\nX;a;5\nX;b;0\nY;c;1\n",
        "warehouse.yaml": "lift_kj: 2",
    }
    instance, notes = imported(EXPORT, own_files, problem="energy")
    assert instance.inventory == {"X": ("a",), "Y": ("c",)}
    assert list(instance.orders) == ["1", "3"]
    assert instance.warehouse.lift_kj == 2
    assert "Left out 1 order with a SKU that no pod holds, as '2' wants 'b'." in notes


@pytest.mark.parametrize(
    ("own_files", "message"),
    [
        ({"inventory.csv": "pod,sku\nX,z\n"}, "every order wants a SKU that no pod holds"),
        ({"warehouse.yaml": "waves: 2"}, "waves: the orders fill 3"),
    ],
)
def test_bad_input_is_named(own_files, message):
    with pytest.raises(lto.InputError, match=message):
        imported(EXPORT, own_files, problem="energy", wave=1)
