from collections import Counter
from hashlib import sha256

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


@pytest.mark.parametrize(
    ("size", "digest"),
    [
        ("varied", "2f15024e459cffff"),
        pytest.param("varied-full", "404d727f2481df22", marks=pytest.mark.slow),
    ],
)
def test_a_varied_size_and_seed_keep_their_instance(size, digest):
    instance = lto.generate(size, seed=1)
    assert sha256(repr(vars(instance)).encode()).hexdigest()[:16] == digest


def test_a_varied_warehouse_has_the_stock_for_all_its_orders():
    for seed in range(8):
        instance = lto.generate("varied", seed=seed)
        spare = Counter()
        for shelf in instance.inventory.values():
            spare.update(shelf)
        for lines in instance.orders.values():
            spare.subtract(lines)
        assert min(spare.values()) > 0


@pytest.mark.parametrize("counts", [(3, 2, 40, 7), (50, 300, 1, 1)])
def test_a_varied_size_takes_every_count_and_is_read_back_whole(counts):
    orders, skus, pods, stations = counts
    instance = lto.generate("varied", orders=orders, skus=skus, pods=pods, stations=stations)
    stocked = {sku for shelf in instance.inventory.values() for sku in shelf}
    assert tuple(map(len, (instance.orders, stocked, instance.pods, instance.stations))) == counts
    lto.write_instance(instance, "instance")
    assert lto.read_instance("instance") == instance


def test_a_varied_floor_follows_its_stations_and_not_its_orders():
    assert lto.generate("varied", orders=5, skus=9).pods == lto.generate("varied").pods
    assert len(lto.generate("varied", stations=12, skus=9).pods) >= 14 * 12


def test_a_varied_size_refuses_more_stock_than_could_be_read():
    with pytest.raises(lto.InputError, match="take fewer pods or skus"):
        lto.generate("varied", seed=1, skus=2_000_000)
