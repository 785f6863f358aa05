from dataclasses import replace

import pytest

import lto
from lto.problems.pickers.instance import Site
from tests.problems.pickers import figure_2

VALID = figure_2.plan()

# For each way to go wrong: the one rule that it breaks, and the plan.
BROKEN_PLANS = {
    "an order without a robot": (1, replace(VALID, assignments=VALID.assignments[1:])),
    "a turn taken twice": (
        1,
        replace(VALID, stops=tuple(stop._replace(turn=1) for stop in VALID.stops)),
    ),
    "a second batch": (
        1,
        replace(VALID, walks=tuple(walk._replace(batch=2) for walk in VALID.walks)),
    ),
    "an unknown rack": (1, figure_2.plan(picker_route=("K1", "K2", "nowhere"))),
    "a missing pick": (3, figure_2.plan(without_picks=["R2 K4 C 1"])),
    "an empty pick": (3, figure_2.plan(more_picks=["R1 K1 B 0"])),
    "a pick without a stop": (
        3,
        figure_2.plan(without_picks=["R2 K4 A 1"], more_picks=["R2 K1 A 1"]),
    ),
    "more than the stock": (
        4,
        figure_2.plan(without_picks=["R1 K2 B 2"], more_picks=["R1 K2 B 1", "R1 K3 B 1"]),
    ),
    "a rack without a picker": (5, figure_2.plan(picker_route=("K1", "K2"))),
    "a rack with two pickers": (5, figure_2.plan(picker_route=("K1", "K2", "K4", "K3"))),
}


def broken_rules(instance, plan):
    return {fault.rule for fault in lto.check(instance, plan)}


def with_settings(**settings):
    return replace(figure_2.INSTANCE, warehouse=replace(figure_2.INSTANCE.warehouse, **settings))


@pytest.mark.parametrize("mistake", BROKEN_PLANS)
def test_each_rule_is_checked(mistake):
    rule, plan = BROKEN_PLANS[mistake]
    assert broken_rules(figure_2.INSTANCE, plan) == {rule}


@pytest.mark.parametrize(
    ("key", "enough", "too_little"),
    [("robot_orders", 2, 1), ("robot_kg", 6, 5.999), ("robot_dm3", 12, 11.9)],
)
def test_each_limit_of_a_robot_is_checked(key, enough, too_little):
    assert broken_rules(with_settings(**{key: enough}), VALID) == set()
    assert broken_rules(with_settings(**{key: too_little}), VALID) == {2}


def test_a_picker_keeps_to_its_zone():
    pickers = figure_2.INSTANCE.pickers | {"P2": Site(0, 0, zone="back")}
    (fault,) = lto.check(replace(figure_2.INSTANCE, pickers=pickers), VALID)
    assert fault.detail == "rack K3 is in another zone"


def test_a_deadlock_is_found_and_named():
    plan = figure_2.plan(first_robot="R1", picker_route=("K4", "K1", "K2"))
    (fault,) = lto.check(figure_2.INSTANCE, plan)
    assert fault.rule == 6
    assert fault.name == "deadlock"
    assert fault.detail.count("robot") == 5
