from collections import Counter

import pytest

import lto


@pytest.mark.parametrize(
    ("size", "stations", "pods", "skus", "units", "orders", "capacity", "mean_lines"),
    [
        ("small-tight", 2, 288, 1_000, 20, 131, 2, 2.43),
        ("small-moderate", 2, 288, 1_000, 20, 131, 3, 2.43),
        ("medium-tight", 3, 720, 7_500, 50, 200, 4, 2.11),
        ("medium-moderate", 3, 720, 7_500, 50, 200, 5, 2.11),
        pytest.param("full-tight", 20, 3_360, 200_000, 200, 1_500, 4, 2.11, marks=pytest.mark.slow),
        pytest.param(
            "full-moderate", 20, 3_360, 200_000, 200, 1_500, 5, 2.11, marks=pytest.mark.slow
        ),
    ],
)
def test_generated_sizes(size, stations, pods, skus, units, orders, capacity, mean_lines):
    instance = lto.generate(size, seed=1)
    assert (len(instance.stations), len(instance.pods)) == (stations, pods)
    assert set(Counter(instance.pods.values()).values()) == {24}
    assert {sum(shelf.values()) for shelf in instance.inventory.values()} == {units}
    assert len({sku for shelf in instance.inventory.values() for sku in shelf}) == skus
    assert (len(instance.orders), instance.warehouse.intersection_capacity) == (orders, capacity)
    lines = sum(map(len, instance.orders.values())) / orders
    assert lines == pytest.approx(mean_lines, abs=5 / orders**0.5)


@pytest.mark.parametrize(
    "size",
    ["small-tight", "medium-moderate", pytest.param("full-moderate", marks=pytest.mark.slow)],
)
def test_generated_floors_match_the_reference_instances(shared, size):
    ours = lto.generate(size)
    theirs = lto.read_instance(shared / "instances" / f"{size}-1")
    for part in ("warehouse", "stations", "pods"):
        assert getattr(ours, part) == getattr(theirs, part)
