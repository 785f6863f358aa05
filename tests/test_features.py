import numpy as np
import pytest
from builders import warehouse

from lto.problems.pods.layout import Layout
from lto.problems.pods.lsns.bookings import Block, Bookings
from lto.problems.pods.lsns.features import FEATURES
from lto.problems.pods.lsns.repair import repair
from lto.problems.pods.lsns.space import PodSpace
from lto.search.space import Effort, Neighbourhood, Size


@pytest.fixture
def everything():
    """P brings order A in period 1. Q could replace it, and R holds what order B then lacks."""
    stock = {"P": {"a": 2, "b": 1, "x": 1}, "Q": {"a": 1}, "R": {"c": 3, "d": 1}, "S": {"x": 1}}
    orders = {"A": {"a": 2}, "B": {"b": 1, "c": 2, "d": 1}, "short": {"d": 2}}
    layout = Layout(warehouse(stock, orders, homes={"R": (10, 0)}, periods=2))
    solution = repair(Bookings(layout), Block((0,), 1, 1), [0], [0], Effort(1)).solution
    space = PodSpace(layout)
    anchors = space.anchors(solution, Size(0, 1))
    menu = space.menu(solution, anchors.places[0], Size(0, 1))
    return Neighbourhood(anchors, 0, menu, np.ones(len(menu.keys), bool))


def test_the_menu_requires_what_the_block_has_and_a_pod_for_each_new_line(everything):
    names = np.array(["A", "B", "P", "Q", "R", "S"])[everything.menu.keys]
    assert list(names) == ["A", "B", "P", "Q", "R"]
    assert list(names[everything.menu.required]) == ["A", "P"]
    assert [list(names[pods]) for pods in everything.menu.needs_of(1)] == [["P"], ["R"], ["R"]]


def test_features_match_a_count_by_hand(everything):
    totals = everything.feature_totals()
    assert {name: totals[f"{name}__linear"] for name in FEATURES} == pytest.approx(
        {
            "order_size": 2 + 4,
            "requested_share": 0.75 + 1 + 1,
            "mean_station_distance": 10 + 10 + 20,
            "stations": 1,
            "centrality": 1,
            "periods": 2,
            "item_overlap": 2 + 1 + 1 + 3,
            "mean_inventory": 2 + 1 + 1 + 2,
            "x_distance": 10,
            "y_distance": 30,
            "queue_congestion": 1,
            "local_congestion": 1,
            "semi_local_congestion": 0,
            "idle": 0.5 + 1,
            "visits": 1,
            "open_orders": 0,
            "blocking": 0,
            "trip_congestion": 0,
            "relief": 0.5,
            "covered_units": 1,
            "uncovered_lines": 2,
            "uncovered_overlap": 2,
            "completion": 1,
        }
    )
    assert totals["order_size__square"] == 2**2 + 4**2
