"""Giving each order to at most one region: equations (38) to (42).

A *split* is an array by order, which holds its region or `NO_REGION`.
"""

import numpy as np
from ortools.sat.python.cp_model import CpModel, CpSolver, IntVar, LinearExpr

from lto.arrays import Flags, Floats, Ints, ints, totals
from lto.learn.model import Model
from lto.problems.pods.indexed import IndexedInstance
from lto.problems.pods.lsns.catalogue import Catalogue
from lto.problems.pods.lsns.features import MENU_FEATURES
from lto.problems.pods.lsns.offers import EVERYTHING, OfferLister
from lto.problems.pods.lsns.solution import Block, Solution
from lto.problems.pods.lsns.views import MenuView, per_order_and_pod
from lto.problems.pods.regions.borders import Regions
from lto.runtime.cp_sat import flag, solve
from lto.runtime.effort import Effort

NO_REGION = -1
# The paper's ξ, as a part of a region's fair share of the units.
BALANCE_TOLERANCE = 0.05
# Scores become whole numbers up to this one.
_RESOLUTION = 10_000
# CP-SAT stops once its split is proven to be within this share of the best.
_GAP_LIMIT = 1e-3


def synergies(indexed: IndexedInstance, regions: Regions, model: Model) -> Floats:
    """By order and region: the model's terms for the order with each of the region's pods.

    These are the coefficients of equation (38).
    """
    empty = Solution(indexed)
    block = Block.whole(indexed)
    catalogue = Catalogue(indexed)
    lister = OfferLister(indexed, catalogue.matches, EVERYTHING, np.random.default_rng(0))
    everything = MenuView(
        solution=empty,
        block=block,
        catalogue=catalogue,
        offers=lister.offers_for(empty, block),
        orders=np.arange(len(indexed.orders)),
        pods=np.arange(len(indexed.pods)),
    )
    pair_order = everything.pairs.order
    pair_region = regions.of_pod[everything.pairs.pod]

    scores = np.zeros((len(indexed.orders), len(regions.stations)))
    for feature in MENU_FEATURES.describe(
        everything, only=MENU_FEATURES.names_per(per_order_and_pod)
    ):
        np.add.at(scores, (pair_order, pair_region), model.weigh(feature.name, feature.values))
    return scores


def split_orders(
    indexed: IndexedInstance, regions: Regions, scores: Floats, effort: Effort
) -> Ints:
    """The balanced split with the highest total of `scores`, which are by order and region."""
    units = indexed.demand.order_units
    is_in_stock = _is_in_stock(indexed, regions)
    greedy_split = _balance_greedily(is_in_stock, units, regions.stations)

    problem = _Split(is_in_stock, units, regions.stations, scores, hint=greedy_split)
    outcome = solve(problem.model, effort, relative_gap_limit=_GAP_LIMIT)
    return problem.read(outcome.solver) if outcome.found else greedy_split


class _Split:
    """The CP-SAT model of a split.

    Parameters
    ----------
    is_in_stock, scores
        By order and region: whether the order may go there, and what that is worth.
    units
        By order.
    stations
        By region: how many it has.
    hint
        A split that is as even as stock readily allows.
    """

    def __init__(
        self, is_in_stock: Flags, units: Ints, stations: Ints, scores: Floats, hint: Ints
    ) -> None:
        self._units = units
        self.model = CpModel()
        # By order and region: whether it goes there, which is the paper's x.
        self._is_assigned = np.empty(is_in_stock.shape, object)
        self._is_in_stock = is_in_stock

        self._orders_go_only_where_their_stock_is(hint)
        self._order_has_at_most_one_region()
        self._regions_are_balanced(stations, hint)
        self._maximize_score(scores)

    def read(self, solver: CpSolver) -> Ints:
        """The split that the solver has found."""
        split = np.full(len(self._units), NO_REGION)
        for order, region in np.argwhere(self._is_in_stock):
            if solver.boolean_value(self._is_assigned[order, region]):
                split[order] = region
        return split

    def _orders_go_only_where_their_stock_is(self, hint: Ints) -> None:
        """Equations (40) and (42): there is a Boolean for each region that could serve an order."""
        for order, region in np.argwhere(self._is_in_stock):
            self._is_assigned[order, region] = flag(self.model, bool(hint[order] == region))

    def _order_has_at_most_one_region(self) -> None:
        """Equation (39), which asks for exactly one. But an order's stock may lie in several."""
        for is_assigned, is_possible in zip(self._is_assigned, self._is_in_stock, strict=True):
            self.model.add_at_most_one(is_assigned[is_possible].tolist())

    def _regions_are_balanced(self, stations: Ints, hint: Ints) -> None:
        """Equation (41): a region gets nearly its fair share of the units, by its stations."""
        has_region = hint != NO_REGION
        hinted_loads = totals(hint[has_region], self._units[has_region], len(stations))
        fair_loads = hinted_loads.sum() * stations / stations.sum()
        # Where stock rules an even split out, the hint shows what can be asked for.
        least_loads = np.minimum(ints((1 - BALANCE_TOLERANCE) * fair_loads), hinted_loads)

        for region, least in enumerate(least_loads.tolist()):
            orders = self._is_in_stock[:, region]
            load = _total(self._is_assigned[orders, region].tolist(), self._units[orders])
            self.model.add(load >= least)

    def _maximize_score(self, scores: Floats) -> None:
        """Equation (38). All weights are made positive, so that no order is best left out."""
        gains = scores - scores.min(axis=1, keepdims=True)
        weights = 1 + ints(_RESOLUTION * gains / (gains.max() or 1))
        choices = self._is_assigned[self._is_in_stock].tolist()
        self.model.maximize(_total(choices, weights[self._is_in_stock]))


def _total(variables: list[IntVar], weights: Ints) -> LinearExpr:
    return LinearExpr.weighted_sum(variables, weights.tolist())


def _is_in_stock(indexed: IndexedInstance, regions: Regions) -> Flags:
    """By order and region: whether the region has the stock for every line."""
    demand = indexed.demand
    bin_sku = np.repeat(np.arange(len(indexed.skus)), np.diff(demand.sku_bins))
    bin_region = regions.of_pod[demand.bin_pod]
    stock = np.zeros((len(indexed.skus), len(regions.stations)), np.int64)
    np.add.at(stock, (bin_sku, bin_region), demand.bin_units)

    by_line = stock[demand.line_sku] >= demand.line_units[:, None]
    by_order: Flags = np.logical_and.reduceat(by_line, demand.order_lines[:-1])
    return by_order


def _balance_greedily(is_in_stock: Flags, units: Ints, stations: Ints) -> Ints:
    """A split in which each order in turn goes where a station has least to do.

    The orders with the fewest regions to choose from go first, and among those the largest.
    """
    split = np.full(len(units), NO_REGION)
    loads = np.zeros(len(stations))
    for order in np.lexsort((-units, is_in_stock.sum(axis=1))):
        if is_in_stock[order].any():
            region = np.where(is_in_stock[order], loads / stations, np.inf).argmin()
            split[order] = region
            loads[region] += units[order]
    return split
