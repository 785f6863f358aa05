"""Which orders and pods are in play for a block."""

from dataclasses import replace

import numpy as np

from lto.problems.pods.indexed.matches import Matches
from lto.problems.pods.instance import Terms
from lto.problems.pods.lsns import offers as module
from lto.problems.pods.lsns.offers import EVERYTHING, OfferLister, Sample
from lto.problems.pods.lsns.solution import Block
from tests.problems.pods.builders import trip, warehouse
from tests.problems.pods.lsns.builders import solution_of

BLOCK = Block(stations=(0,), first=1, last=2)


def lister_of(solution, sample):
    indexed = solution.indexed
    return OfferLister(indexed, Matches.of(indexed), sample, np.random.default_rng(0))


def crowd(units=1):
    """Twenty pods hold a unit of what thirty orders want. The first pod visits, for its own."""
    stock = {f"P{k}": {"a": 1} for k in range(20)}
    stock["P0"]["own"] = 1
    orders = {"own": {"own": 1}} | {f"O{k}": {"a": units} for k in range(30)}
    picks = [("own", "own", "P0", "W", 1, 1)]
    return solution_of(warehouse(stock, orders), trip("P0", 0, ("W", 1)), picks)


def test_a_sample_bounds_the_new_orders_and_the_pods_that_do_not_visit():
    solution = crowd()
    lister = lister_of(solution, Sample(orders=5, pods_per_line=3))
    seen = set()
    for _ in range(40):
        offers = lister.offers_for(solution, BLOCK)
        planned, *new = np.flatnonzero(offers.order_units)
        assert (planned, len(new)) == (0, 5)
        for order in new:
            pods = sorted(offers.pod[offers.order == order])
            assert (pods[0], len(pods)) == (0, 1 + 3)
        seen.update(new)
    assert len(seen) > 25


def test_a_line_gets_more_pods_if_it_needs_their_stock():
    solution = crowd(units=8)
    offers = lister_of(solution, Sample(orders=1, pods_per_line=3)).offers_for(solution, BLOCK)
    assert offers.units[(offers.order > 0) & (offers.pod > 0)].tolist() in ([1] * 7, [1] * 8)


def test_without_a_sample_every_offer_is_listed_however_little_room_there_was(monkeypatch):
    monkeypatch.setattr(module, "_FIRST_ROOM", 2)
    solution = crowd()
    offers = lister_of(solution, EVERYTHING).offers_for(solution, BLOCK)
    assert len(set(zip(offers.order, offers.pod, strict=True))) == len(offers.pod) == 1 + 30 * 20


def test_an_order_that_could_not_be_picked_in_the_block_is_not_in_play():
    stock = {"P": {"a": 99}, "far": {"f": 1}}
    orders = {"fits": {"a": 10}, "large": {"a": 11}, "later": {"a": 1}, "distant": {"a": 1, "f": 1}}
    instance = warehouse(stock, orders, homes={"far": (0, -70)})
    solution = solution_of(replace(instance, terms={"later": Terms(release_period=3)}))
    offers = lister_of(solution, EVERYTHING).offers_for(solution, BLOCK)
    assert offers.order_units.tolist() == [10, 0, 0, 0]
    assert offers.order.tolist() == [0]
