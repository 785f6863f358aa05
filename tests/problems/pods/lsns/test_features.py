import numpy as np
import pytest

from lto.lsns.space import Neighbourhood, Size
from lto.problems.pods.indexed import IndexedInstance
from lto.problems.pods.lsns.features import FEATURES
from lto.problems.pods.lsns.offers import offers_for
from lto.problems.pods.lsns.repair import repair
from lto.problems.pods.lsns.solution import Block, Solution
from lto.problems.pods.lsns.space import PodSpace
from lto.problems.pods.lsns.views import FeatureList, MenuView, per_order
from lto.runtime.effort import Effort
from tests.problems.pods.builders import warehouse


def whole_menu(instance):
    """The neighbourhood of every order and pod, once the first pod has brought the first order."""
    indexed = IndexedInstance(instance)
    first_period = Block(stations=(0,), first=1, last=1)
    solution = repair(
        Solution(indexed), first_period, orders=[0], pods=[0], effort=Effort(1)
    ).solution

    space = PodSpace(indexed)
    size = Size(shape=0, scale=1)
    anchors = space.anchors(solution, size)
    menu = space.menu(solution, anchors.places[0], size)
    return Neighbourhood(anchors, position=0, menu=menu, chosen=np.ones(len(menu.keys), bool))


@pytest.fixture
def everything():
    """P brings order A in period 1. Q could replace it, and R holds what order B then lacks."""
    stock = {"P": {"a": 2, "b": 1, "x": 1}, "Q": {"a": 1}, "R": {"c": 3, "d": 1}, "S": {"x": 1}}
    orders = {"A": {"a": 2}, "B": {"b": 1, "c": 2, "d": 1}, "short": {"d": 2}}
    return whole_menu(warehouse(stock, orders, homes={"R": (10, 0)}, periods=2))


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
            "completed_units": 4,
            "ready_units": 0,
            "fitting_units": 4,
            "excess_work": 0,
        }
    )
    assert totals["order_size__square"] == 2**2 + 4**2


def test_an_order_that_outgrows_the_idle_time_fits_in_part():
    # 15 s are idle. B needs 25 s, and C needs 20 s and a visit of 5 s.
    stock = {"P": {"a": 2, "b": 5}, "Q": {"c": 4}}
    orders = {"A": {"a": 2}, "B": {"b": 5}, "C": {"c": 4}}
    totals = whole_menu(warehouse(stock, orders, periods=1)).feature_totals()
    assert totals["ready_units__linear"] == 5
    assert totals["fitting_units__linear"] == pytest.approx((5 + 4) * 20 / 25)
    assert totals["excess_work__linear"] == pytest.approx(2 * 10 / 30)


def test_a_function_that_is_added_to_a_list_becomes_a_feature():
    features = FeatureList()

    @features.add(per_order)
    def order_lines(view):
        return np.diff(view.indexed.demand.order_lines)[view.orders]

    indexed = IndexedInstance(
        warehouse({"P": {"a": 2, "b": 1}}, {"A": {"a": 1}, "B": {"a": 1, "b": 1}})
    )
    empty = Solution(indexed)
    block = Block.whole(indexed)
    view = MenuView(empty, block, offers_for(empty, block), orders=np.arange(2), pods=np.arange(1))
    (feature,) = features.describe(view)
    assert features.names == [feature.name] == ["order_lines"]
    assert feature.values.tolist() == [1, 2]
    assert feature.elements.tolist() == [0, 1]
