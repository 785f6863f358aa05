import pytest
from ortools.sat.python.cp_model import CpModel

from lto.runtime.cp_sat import solve
from lto.runtime.effort import Effort
from lto.runtime.metering import Meter, metered


def work_of_a_call(most_work):
    model = CpModel()
    is_packed = [model.new_bool_var("") for _ in range(12)]
    model.add(sum((7 + item) * flag for item, flag in enumerate(is_packed)) <= 60)
    model.maximize(sum((9 + item**2 % 11) * flag for item, flag in enumerate(is_packed)))
    return solve(model, Effort(most_work)).solver.deterministic_time


def test_a_meter_adds_up_the_calls_of_its_own_block_whether_brief_or_long():
    outer = Meter()
    inner = Meter()
    with metered(outer):
        brief = work_of_a_call(0.01)
        with metered(inner):
            nested = work_of_a_call(0.01)
        long = work_of_a_call(100)
    work_of_a_call(0.01)

    assert min(brief, nested, long) > 0
    assert (outer.work, inner.work) == pytest.approx((brief + long, nested))
