from dataclasses import replace

import pytest

import lto
from lto.problems.energy.instance import Warehouse
from lto.problems.energy.plan import Assignment, Plan, Visit
from tests.problems.energy.builders import TWO_WAVES, TWO_WAVES_PLAN

O1, O2, O3 = TWO_WAVES_PLAN.assignments
P1_FIRST, P2_FIRST, P2_SECOND = TWO_WAVES_PLAN.visits


def changed(without=(), adding=()):
    """The valid plan, with some rows taken out and some added."""
    rows = [row for row in TWO_WAVES_PLAN.rows if row not in without] + list(adding)
    return Plan(
        assignments=tuple(row for row in rows if isinstance(row, Assignment)),
        visits=tuple(row for row in rows if isinstance(row, Visit)),
    )


# Each case has the one rule that it breaks, and its plan.
BROKEN_PLANS = {
    "an order without a row": (1, changed(without=[O1])),
    "an order with two rows": (1, changed(adding=[O1])),
    "an unknown slot": (1, changed(adding=[P1_FIRST._replace(wave=2, slot="nowhere")])),
    "an order in the wrong wave": (
        2,
        changed(
            without=[O1],
            adding=[O1._replace(wave=2, station="W2"), P1_FIRST._replace(wave=2, station="W2")],
        ),
    ),
    "a visit after the last wave": (2, changed(adding=[P1_FIRST._replace(wave=3)])),
    "all lines at one station": (
        4,
        changed(
            without=[O2, P2_FIRST],
            adding=[O2._replace(station="W1"), P2_FIRST._replace(station="W1")],
        ),
    ),
    "a line without a pod": (5, changed(without=[P2_SECOND])),
    "two visits of a pod": (6, changed(adding=[P2_SECOND._replace(station="W2")])),
    "two pods in a slot": (7, changed(without=[P2_SECOND], adding=[P2_SECOND._replace(slot="L2")])),
}


def test_a_valid_plan_has_no_faults():
    assert lto.check(TWO_WAVES, TWO_WAVES_PLAN) == []


@pytest.mark.parametrize(("rule", "plan"), BROKEN_PLANS.values(), ids=BROKEN_PLANS)
def test_each_rule_is_checked(rule, plan):
    instance = replace(TWO_WAVES, warehouse=Warehouse(waves=2, balance_lines=2))
    assert {fault.rule for fault in lto.check(instance, plan)} == {rule}


def test_a_full_station():
    closed = TWO_WAVES.stations["W2"]._replace(capacity=0)
    instance = replace(TWO_WAVES, stations=TWO_WAVES.stations | {"W2": closed})
    assert [str(fault) for fault in lto.check(instance, TWO_WAVES_PLAN)] == [
        "rule 3 (capacity), station W2, wave 1: has 1 orders, and the limit is 0"
    ]


def test_a_plan_that_waits_keeps_the_sizes_of_the_waves():
    instance = replace(TWO_WAVES, warehouse=Warehouse(waves=2))

    def waiting_plan(wave_of_o3):
        return Plan(
            assignments=(
                Assignment(order="O1", wave=2, station="W1"),
                Assignment(order="O3", wave=wave_of_o3, station="W2"),
                Assignment(order="O2", wave=3, station="W2"),
            ),
            visits=(
                Visit(wave=2, pod="P1", station="W1", slot="L1"),
                Visit(wave=2, pod="P2", station="W2", slot="L2"),
                Visit(wave=3, pod="P2", station="W2", slot="L2"),
            ),
        )

    assert lto.check(instance, waiting_plan(wave_of_o3=2)) == []
    assert [fault.rule for fault in lto.check(instance, waiting_plan(wave_of_o3=3))] == [2, 2]
