import numpy as np
import pytest

from lto.lsns.space import Neighbourhood, Size
from lto.problems.pods.indexed import IndexedInstance
from lto.problems.pods.lsns.catalogue import Catalogue
from lto.problems.pods.lsns.features import FEATURES
from lto.problems.pods.lsns.offers import EVERYTHING, OfferLister
from lto.problems.pods.lsns.repair import repair
from lto.problems.pods.lsns.solution import Block, Solution
from lto.problems.pods.lsns.space import PodSpace
from lto.problems.pods.lsns.views import FeatureList, MenuView, per_order
from lto.runtime.effort import Effort
from tests.problems.pods.builders import trip, warehouse
from tests.problems.pods.lsns.builders import solution_of


def whole_menu(instance):
    """The neighbourhood of every order and pod, once the first pod has brought the first order."""
    indexed = IndexedInstance(instance)
    first_period = Block(stations=(0,), first=1, last=1)
    solution = repair(
        Solution(indexed), first_period, orders=[0], pods=[0], effort=Effort(1)
    ).solution
    return first_block(solution)


def first_block(solution, earlier_looks=0):
    """The neighbourhood of every order and pod, in the first three periods."""
    space = PodSpace(solution.indexed)
    size = Size(shape=0, scale=1)
    for _ in range(1 + earlier_looks):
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
            "extra_visits": 0,
            "room_for_visit": 2,
            "no_open_place": 0,
            "looks": 0,
            "fresh_room": 0.5 + 1,
            "fresh_visits": 0,
            "free_share": 1 + 1,
            "planned_overlap": 1,
            "guest_units": 0,
            "new_orders": 1,
            "units_per_call": 4 / 3,
            "covered_share": 1 / 4,
            "crowded_calls": 0,
            "waiting_overlap": 2,
            "further_lines": 1,
            "uncovered_share": 1,
            "relieving_overlap": 0,
        }
    )
    assert totals["order_size__square"] == 2**2 + 4**2


def test_features_of_a_crowded_block_that_was_tried_before():
    # N could replace half of P's visit, and holds all that G brings later. F is two periods away.
    stock = {"P": {"a": 2}, "Q": {"b": 1}, "T": {"c": 1, "t": 1}, "G": {"g": 2}}
    stock |= {"N": {"a": 1, "n": 2, "g": 2}, "F": {"f": 1}}
    orders = {"A": {"a": 2, "b": 1, "c": 1}, "later": {"g": 2}, "new": {"n": 2, "f": 1, "t": 1}}
    picks = [("A", "a", "P", "W", 1, 2), ("A", "b", "Q", "W", 1, 1), ("A", "c", "T", "W", 2, 1)]
    picks.append(("later", "g", "G", "W", 5, 2))
    moves = []
    for _, _, pod, station, period, _ in picks:
        moves += trip(pod, period - 1, (station, period))
    solution = solution_of(warehouse(stock, orders, homes={"F": (0, -40)}, periods=6), moves, picks)

    expected = {
        "extra_visits": 1,
        "room_for_visit": 2,
        "no_open_place": 1,
        "looks": 3 * 3,
        "fresh_room": (1 / 6 + 2 / 3 + 1) / 2,
        "fresh_visits": 1 / 2,
        "free_share": 1 + 2 / 3,
        "planned_overlap": 1,
        "guest_units": 2,
        "crowded_calls": 2 * 1 / 3,
        "waiting_overlap": 1 + 1,
        "further_lines": 0,
        "uncovered_share": 1 / 2 + 1 / 2,
        "relieving_overlap": 2 * 1 / 2,
    }
    totals = first_block(solution, earlier_looks=3).feature_totals()
    assert {name: totals[f"{name}__linear"] for name in expected} == pytest.approx(expected)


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
    catalogue = Catalogue(indexed)
    lister = OfferLister(indexed, catalogue.matches, EVERYTHING, np.random.default_rng(0))
    offers = lister.offers_for(empty, block)
    view = MenuView(empty, block, catalogue, offers, orders=np.arange(2), pods=np.arange(1))
    (feature,) = features.describe(view)
    assert features.names == [feature.name] == ["order_lines"]
    assert feature.values.tolist() == [1, 2]
    assert feature.elements.tolist() == [0, 1]
