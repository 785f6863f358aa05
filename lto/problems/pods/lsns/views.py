"""What a feature is computed from, and how its values are tied to a neighbourhood.

A neighbourhood is chosen in two steps: first a block, and then orders and pods from that block's
*menu*. Each step has a *view*, which holds all that its features may read. The functions named
``per_...`` say what a feature has one value for, and so what array its formula must return.
"""

from collections.abc import Callable, Container
from dataclasses import dataclass
from functools import cached_property
from typing import Generic, NamedTuple, TypeVar

import numpy as np
from numpy.typing import ArrayLike

from lto.arrays import Flags, Floats, Ints, sums
from lto.lsns.space import Feature
from lto.problems.pods.indexed import IndexedInstance
from lto.problems.pods.lsns.catalogue import Catalogue
from lto.problems.pods.lsns.offers import Offers
from lto.problems.pods.lsns.solution import Block, Solution


@dataclass(frozen=True)
class BlockView:
    """All blocks of one shape, of which the search is about to choose one.

    Attributes
    ----------
    solution
        The present plan.
    catalogue
        What is known of the instance's stations.
    looks
        By station and period: as `Looks` counts them.
    stations, periods
        A row for each block, with its stations or its periods.
    """

    solution: Solution
    catalogue: Catalogue
    looks: Ints
    stations: Ints
    periods: Ints

    @property
    def indexed(self) -> IndexedInstance:
        """The instance."""
        return self.solution.indexed


class Pairs(NamedTuple):
    """The pairs of an order and a pod on a menu, for which the pod holds something of the order.

    Attributes
    ----------
    order, pod
        By pair: the positions in `MenuView.orders` and `MenuView.pods`.
    of_offer
        By offer: its pair.
    """

    order: Ints
    pod: Ints
    of_offer: Ints


class Lines(NamedTuple):
    """The lines that have an offer on a menu.

    Attributes
    ----------
    order
        By line: the position in `MenuView.orders`.
    units_on_hand
        By line of a new order: the most that a pod could supply which visits the block anyway.
    is_uncovered
        By line: whether it belongs to a new order, and no such pod holds its SKU.
    of_offer
        By offer: its line.
    """

    order: Ints
    units_on_hand: Floats
    is_uncovered: Flags
    of_offer: Ints


@dataclass(frozen=True)
class MenuView:
    """The orders and pods that could join one block. Those that are not in it yet are *new*.

    "By order" and "by pod" here mean by position in `orders` and `pods`.

    Attributes
    ----------
    solution
        The present plan.
    block
        The block that has been chosen.
    catalogue
        What is known of the instance's pods.
    offers
        What each pod could give each order there.
    orders, pods
        The numbers of those on the menu, sorted. The menu lists the orders and then the pods.
    """

    solution: Solution
    block: Block
    catalogue: Catalogue
    offers: Offers
    orders: Ints
    pods: Ints

    @property
    def indexed(self) -> IndexedInstance:
        """The instance."""
        return self.solution.indexed

    @cached_property
    def is_new_pod(self) -> Flags:
        """By pod: whether it does not visit the block yet."""
        return ~self.offers.visiting[self.pods]

    @cached_property
    def new_units(self) -> Ints:
        """By order: its units if it is new, and otherwise 0."""
        return self.offers.order_units[self.orders] * ~self.offers.planned[self.orders]

    @cached_property
    def offer_pods(self) -> Ints:
        """By offer: its pod's position."""
        return np.searchsorted(self.pods, self.offers.pod)

    @cached_property
    def pairs(self) -> Pairs:
        """The orders and pods that have a SKU in common."""
        order = np.searchsorted(self.orders, self.offers.order)
        codes, of_offer = np.unique(order * len(self.pods) + self.offer_pods, return_inverse=True)
        pair_order, pair_pod = np.divmod(codes, max(1, len(self.pods)))
        return Pairs(order=pair_order, pod=pair_pod, of_offer=of_offer)

    @cached_property
    def lines(self) -> Lines:
        """The orders' lines, and how far the pods that visit anyway cover them."""
        offers = self.offers
        _, first_offer, of_offer = np.unique(offers.line, return_index=True, return_inverse=True)
        is_for_new_order = ~offers.planned[offers.order]

        on_hand = np.zeros(len(first_offer))
        offered = offers.units * offers.visiting[offers.pod] * is_for_new_order
        np.maximum.at(on_hand, of_offer, offered)
        return Lines(
            order=np.searchsorted(self.orders, offers.order[first_offer]),
            units_on_hand=on_hand,
            is_uncovered=(on_hand == 0) & is_for_new_order[first_offer],
            of_offer=of_offer,
        )

    @cached_property
    def uncovered_lines(self) -> Floats:
        """By order: how many of its lines are uncovered."""
        return sums(self.lines.order, self.lines.is_uncovered, len(self.orders))

    def sum_by_pair(self, offer_values: ArrayLike) -> Floats:
        """By pair: the sum of a value over its offers."""
        return sums(self.pairs.of_offer, offer_values, len(self.pairs.order))


def per_station(view: BlockView, name: str, values: Floats) -> Feature:
    """For an array by station of the warehouse. A block gets the values of its stations."""
    return _by_row(name, values[view.stations])


def per_period(view: BlockView, name: str, values: Floats) -> Feature:
    """For an array by period, from 0 on. A block gets the values of its periods."""
    return _by_row(name, values[view.periods])


def per_slot(view: BlockView, name: str, values: Floats) -> Feature:
    """For an array by station and period. A block gets the values of all its slots."""
    in_blocks = values[view.stations[:, :, None], view.periods[:, None, :]]
    return _by_row(name, in_blocks.reshape(len(in_blocks), -1))


def per_order(view: MenuView, name: str, values: Floats) -> Feature:
    """For an array with a value for each of `view.orders`."""
    return Feature(name, values, np.arange(len(view.orders)))


def per_pod(view: MenuView, name: str, values: Floats) -> Feature:
    """For an array with a value for each of `view.pods`."""
    return Feature(name, values, len(view.orders) + np.arange(len(view.pods)))


def per_pod_and_station(view: MenuView, name: str, values: Floats) -> Feature:
    """For an array with a row for each of `view.pods`, and a column for each block station."""
    return _by_row(name, values, first_position=len(view.orders))


def per_order_and_pod(view: MenuView, name: str, values: Floats) -> Feature:
    """For an array with a value for each of `view.pairs`. It counts if both are chosen."""
    return Feature(name, values, view.pairs.order, len(view.orders) + view.pairs.pod)


def _by_row(name: str, values: Floats, first_position: int = 0) -> Feature:
    """A feature in which each row of values belongs to one block, or to one element of a menu."""
    rows, columns = values.shape
    return Feature(name, values.ravel(), first_position + np.arange(rows).repeat(columns))


ViewT = TypeVar("ViewT", BlockView, MenuView)
# Computes a feature's values, and has the feature's name.
Formula = Callable[[ViewT], ArrayLike]
# One of the functions named ``per_...``.
Per = Callable[[ViewT, str, Floats], Feature]


class FeatureList(Generic[ViewT]):
    """The features that are computed from one kind of view, in the sequence of their adding."""

    def __init__(self) -> None:
        self._formulas: dict[Formula[ViewT], Per[ViewT]] = {}

    def add(self, per: Per[ViewT]) -> Callable[[Formula[ViewT]], Formula[ViewT]]:
        """A decorator that makes a function a feature, with one value `per` order, pod or such."""

        def register(formula: Formula[ViewT]) -> Formula[ViewT]:
            self._formulas[formula] = per
            return formula

        return register

    @property
    def names(self) -> list[str]:
        """The features' names, as samples and model files have them."""
        return [formula.__name__ for formula in self._formulas]

    def names_per(self, per: Per[ViewT]) -> list[str]:
        """Those that were added with this ``per_...`` function."""
        return [formula.__name__ for formula, its in self._formulas.items() if its is per]

    def describe(self, view: ViewT, only: Container[str] | None = None) -> list[Feature]:
        """Compute every feature, or `only` those of some names."""
        return [
            per(view, formula.__name__, np.asarray(formula(view), float))
            for formula, per in self._formulas.items()
            if only is None or formula.__name__ in only
        ]
