import csv
from dataclasses import replace
from pathlib import Path

import pytest

import lto
from lto.problems.pods.instance import Station, Terms
from lto.problems.pods.unserved import unserved
from tests.problems.pods.builders import plan, solve, warehouse


def test_each_unserved_order_has_its_true_reason():
    stock = {"P": {"a": 6, "b": 30}}
    orders = {
        "served": {"a": 5},
        "beaten": {"a": 2},
        "=unknown": {"b": 1, "c": 1},
        "huge": {"b": 11},
        "tomorrow": {"b": 1},
        "crowded out": {"b": 1},
        "nothing": {"b": 0},
    }
    terms = {"served": Terms(priority=1), "tomorrow": Terms(release_period=3)}
    instance = replace(warehouse(stock, orders, periods=1), terms=terms)
    lto.write_plan(solve(instance, "exact"), "plan")

    _header, *rows = csv.reader(Path("plan/unserved.csv").read_text().splitlines())
    assert rows == [
        ["beaten", "2", "short of stock", "a", "wants 2 of a, with 1 left by the planned orders"],
        ["'=unknown", "2", "short of stock", "c", "wants 1 of c, with 0 in stock"],
        ["huge", "11", "no time left", "", "takes 3 periods or more at a station, and has 1"],
        ["tomorrow", "1", "no time left", "", "is released in period 3, and the last is 1"],
        [
            "crowded out",
            "1",
            "no time left",
            "",
            "is in stock, but this plan has no place for it by period 1",
        ],
        ["nothing", "0", "empty", "", "wants no units"],
    ]


@pytest.mark.parametrize(
    "settings",
    [
        {"robots": 0},
        {"intersection_capacity": 0.5},
        {"pod_s": 26},
        {"stations": {"W": Station(0, 10, 0)}},
    ],
)
def test_more_time_is_not_blamed_where_it_would_not_help(settings):
    instance = warehouse({"P": {"a": 6}}, {"O": {"a": 6}}, **settings)
    assert [row.reason for row in unserved(instance, plan([]))] == ["impossible"]
