import pytest

import lto


@pytest.mark.parametrize(
    ("size", "orders", "robots", "pickers", "racks"),
    [("isg1", 10, 2, 1, 5), ("isg4x10", 400, 80, 40, 150)],
)
def test_generated_sizes_survive_the_disk(size, orders, robots, pickers, racks):
    instance = lto.generate(size, problem="pickers")
    assert len(instance.orders) == orders
    assert len(instance.robots) == robots
    assert len(instance.pickers) == pickers
    assert len(instance.racks) == racks

    lto.write_instance(instance, "instance")
    assert lto.read_instance("instance") == instance
