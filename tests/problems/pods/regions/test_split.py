import numpy as np

from lto.learn.model import Model, Term
from lto.problems.pods.indexed import IndexedInstance
from lto.problems.pods.regions.borders import draw_borders
from lto.problems.pods.regions.split import NO_REGION, split_orders, synergies
from lto.runtime.effort import Effort
from tests.problems.pods.regions.builders import two_sides


def split(instance, scores):
    indexed = IndexedInstance(instance)
    regions = draw_borders(indexed, 2)
    return split_orders(indexed, regions, np.array(scores, float), Effort(10)).tolist()


def test_an_order_goes_only_where_all_its_units_are():
    orders = {"left": {"a": 2}, "right": {"b": 1}, "neither": {"a": 2, "b": 1}}
    instance = two_sides({"P": {"a": 2}}, {"Q": {"a": 1, "b": 1}}, orders)
    assert split(instance, [[0, 9], [9, 0], [9, 9]]) == [0, 1, NO_REGION]


def test_the_split_has_the_best_score_that_keeps_the_balance():
    instance = two_sides({"P": {"a": 99}}, {"Q": {"a": 99}}, {k: {"a": 5} for k in "ABCD"})
    assert split(instance, [[4, 0], [1, 0], [3, 0], [2, 0]]) == [0, 1, 0, 1]
    assert split(instance, [[-9, -5], [-9, -8], [-9, -6], [-9, -7]]) == [1, 0, 1, 0]


def test_a_synergy_sums_the_models_pair_terms_over_a_regions_pods():
    left = {"P": {"a": 1, "b": 1}}
    right = {"Q": {"a": 1}, "R": {"b": 1}}
    indexed = IndexedInstance(two_sides(left, right, {"O": {"a": 1, "b": 1}}))
    terms = {"item_overlap": Term("square", 3), "order_size": Term("linear", 100)}
    scores = synergies(indexed, draw_borders(indexed, 2), Model("pods", terms))
    assert scores.tolist() == [[12, 6]]
