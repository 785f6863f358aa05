import lto
from experiments.pods.measures import measures
from experiments.pods.visits import consolidation
from tests.problems.pods.builders import TWO_STATIONS, plan, trip, warehouse


def test_the_measures_of_a_plan():
    orders = {"single": {"a": 1}, "pair": {"a": 2, "b": 1}, "other": {"a": 1}}
    instance = warehouse({"P": {"a": 4}, "Q": {"b": 1}}, orders, TWO_STATIONS)
    moves = trip("P", 0, ("W", 1), ("V", 2)) + trip("Q", 2, ("W", 3))
    picks = [
        ("single", "a", "P", "W", 1, 1),
        ("pair", "a", "P", "W", 1, 2),
        ("pair", "b", "Q", "W", 3, 1),
        ("other", "a", "P", "V", 2, 1),
    ]
    planned = plan(moves, picks)
    assert lto.check(instance, planned) == []

    assert measures(instance, planned) == {
        "metres_per_unit": (40 + 20) / 5,
        "single_unit_share": 2 / 3,
        "open_s_per_unit": 60 / 5,
        "stops_per_trip": 1.5,
        "units_per_trip": 2.5,
        "pods_with_several_stops": 0.5,
        "pods_with_several_trips": 0,
    }
    assert consolidation(instance, planned) == {
        "orders_per_visit": 4 / 3,
        "order_pairs": 1,
        "within_order": 1,
        "singles_riding_along": 0.5,
    }
