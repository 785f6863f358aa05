import pytest

import lto
from lto.problems.pickers.baselines.crg.master import Master
from lto.problems.pickers.baselines.crg.routes import first_routes
from lto.problems.pickers.baselines.crg.run import generate_routes
from lto.problems.pickers.baselines.nearest import nearest
from lto.problems.pickers.batching.batcher import first_batch
from lto.runtime.monitor import Limits, Monitor
from tests.problems.pickers.builders import aisle, solve


@pytest.mark.parametrize("method", ["crg", "cg"])
def test_generation_finds_a_rack_that_the_start_passed_over(method):
    instance = aisle([(-20, "A"), (30, "A")], ["A"], pickers=(30,), packing_m=(30, 0))
    assert solve(instance, "nearest").objective == 110
    assert solve(instance, method).objective == 40


def test_generation_ends_with_no_column_that_would_help():
    batch = first_batch(lto.generate("isg1", problem="pickers"))
    master = Master(batch)
    master.add(first_routes(nearest(batch)))
    monitor = Monitor(Limits(iterations=200), maximize=False)

    generate_routes(batch, master, monitor)

    assert 1 < monitor.iteration < 200
    assert min(master.reduced_costs().values()) > -1e-4
