import doctest

import pytest

import lto
from lto.problems.sorting.baselines.msa import sorter as sorter_module
from lto.problems.sorting.plan import Delivery
from tests.problems.sorting.builders import generated, solve


@pytest.mark.parametrize("method", ["msa", "msa-single", "rule", "rnd"])
def test_a_sorter_decides_piece_by_piece_as_solve_does(method):
    instance = generated("eq-10")
    robots = instance.warehouse.robots
    sorter = lto.Sorter(
        instance.orders, instance.points, robots, method=method, scenarios=5, seed=4
    )

    deliveries = tuple(
        sorter.place(sku, upcoming=instance.pieces[piece + 1 : piece + 6])
        for piece, sku in enumerate(instance.pieces)
    )
    assert deliveries == solve(instance, method, lookahead=6, seed=4).plan.deliveries


def test_a_sorter_keeps_its_state_when_it_refuses_a_piece():
    sorter = lto.Sorter({"O": {"a": 2}, "N": {"b": 1}}, {"C": 3}, robots=1)
    assert sorter.place("a") == Delivery(piece=1, order="O", point="C", robot=1, slot=1)

    with pytest.raises(lto.InputError, match="gridlock"):
        sorter.place("b")
    with pytest.raises(lto.InputError, match="lack 0"):
        sorter.place("x")
    with pytest.raises(lto.InputError, match="lack 1"):
        sorter.place("a", upcoming=["a"])

    assert sorter.place("a") == Delivery(piece=2, order="O", point="C", robot=1, slot=4)
    assert sorter.place("b") == Delivery(piece=3, order="N", point="C", robot=1, slot=7)


def test_a_sorter_refuses_an_offline_method():
    with pytest.raises(lto.InputError, match="method"):
        lto.Sorter({}, {}, robots=1, method="dec")


def test_the_example_in_the_docstring():
    results = doctest.testmod(sorter_module, verbose=False)
    assert results.attempted > 0
    assert results.failed == 0
