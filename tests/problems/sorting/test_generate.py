from collections import Counter

import numpy as np
import pytest

from tests.problems.sorting.builders import generated


def test_the_round_trips_of_the_corridor():
    trips = list(generated("eq-100").points.values())
    assert trips[:10] == [7, 8, 8, 9, 9, 10, 10, 10, 11, 11]
    assert trips[-1] == 47


@pytest.mark.parametrize(("kind", "share_of_top_skus"), [("abc", 0.76), ("eq", 0.2)])
def test_small_orders_follow_their_distributions(kind, share_of_top_skus):
    instance = generated(f"{kind}-2000")
    orders = instance.orders.values()

    orders_by_lines = Counter(len(lines) for lines in orders)
    assert orders_by_lines[2] == pytest.approx(1000, abs=70)
    assert {pieces for lines in orders for pieces in lines.values()} == {1, 2, 3}

    is_top_sku = np.isin(instance.pieces, ["S1", "S2", "S3", "S4"])
    assert is_top_sku.mean() == pytest.approx(share_of_top_skus, abs=0.02)
    assert instance.warehouse.robots == 5


@pytest.mark.slow
def test_real_orders_have_the_papers_mean_size():
    assert len(generated("rw-2000").pieces) / 2000 == pytest.approx(4.4, abs=0.15)


@pytest.mark.parametrize(("orders", "robots"), [(50, 5), (200, 15), (350, 22)])
def test_the_fleet_grows_with_a_wave_of_real_orders(orders, robots):
    assert generated(f"rw-{orders}").warehouse.robots == robots
