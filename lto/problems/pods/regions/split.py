"""Giving each order to at most one region: equations (38) to (42)."""

import numpy as np
from ortools.sat.python import cp_model

from lto.arrays import Flags, Floats, Ints, ints, totals
from lto.learn.model import Model
from lto.problems.pods.indexed import IndexedInstance
from lto.problems.pods.lsns.features import overlaps
from lto.problems.pods.lsns.offers import offers_for
from lto.problems.pods.lsns.solution import Block, Solution
from lto.problems.pods.regions.borders import Regions
from lto.runtime.cp_sat import solve
from lto.runtime.effort import Effort

NO_REGION = -1
# The paper's ξ, as a part of a region's fair share of the units.
BALANCE_TOLERANCE = 0.05
_RESOLUTION = 10_000
_ENOUGH = 1e-3


def synergies(indexed: IndexedInstance, regions: Regions, model: Model) -> Floats:
    """By order and region: the model's terms for the order with each of the region's pods."""
    everything = Block(tuple(range(len(indexed.stations))), 1, indexed.floor.periods)
    orders, pods = np.arange(len(indexed.orders)), np.arange(len(indexed.pods))
    scores = np.zeros((len(orders), len(regions.stations)))
    for feature in overlaps(offers_for(Solution(indexed), everything), orders, pods)[1]:
        if feature.partners is not None:
            pairs = feature.elements, regions.of_pod[feature.partners - len(orders)]
            np.add.at(scores, pairs, model.weigh(feature.name, feature.values))
    return scores


def split_orders(
    indexed: IndexedInstance, regions: Regions, scores: Floats, effort: Effort
) -> Ints:
    """Each order's region, for the highest total score."""
    fits, units = _fits(indexed, regions), indexed.demand.order_units
    hint = _balance_greedily(fits, units, regions.stations)
    fair = units[hint != NO_REGION].sum() * regions.stations / regions.stations.sum()
    # Where stock rules an even split out, the hint shows what can be asked for.
    least = np.minimum(ints((1 - BALANCE_TOLERANCE) * fair), _loads(hint, units, len(fair)))

    model, (order, region) = cp_model.CpModel(), np.nonzero(fits)
    goes = np.empty(fits.shape, object)
    for pair in zip(order.tolist(), region.tolist(), strict=True):
        goes[pair] = model.new_bool_var("")
        model.add_hint(goes[pair], bool(hint[pair[0]] == pair[1]))
    for options, fitting in zip(goes, fits, strict=True):
        model.add_at_most_one(options[fitting].tolist())
    for members, fitting, needed in zip(goes.T, fits.T, least.tolist(), strict=True):
        model.add(_total(members[fitting].tolist(), units[fitting]) >= needed)
    model.maximize(_total(goes[fits].tolist(), _positive_weights(scores)[fits]))

    outcome = solve(model, effort, relative_gap_limit=_ENOUGH)
    if not outcome.found:
        return hint
    chosen = np.array([outcome.solver.boolean_value(choice) for choice in goes[fits]], bool)
    split = np.full(len(units), NO_REGION)
    split[order[chosen]] = region[chosen]
    return split


def _fits(indexed: IndexedInstance, regions: Regions) -> Flags:
    """By order and region: whether the region has the stock for every line."""
    demand, skus = indexed.demand, len(indexed.skus)
    stock = np.zeros((skus, len(regions.stations)), np.int64)
    bin_sku = np.repeat(np.arange(skus), np.diff(demand.sku_bins))
    np.add.at(stock, (bin_sku, regions.of_pod[demand.bin_pod]), demand.bin_units)
    enough = stock[demand.line_sku] >= demand.line_units[:, None]
    fits: Flags = np.logical_and.reduceat(enough, demand.order_lines[:-1])
    return fits


def _balance_greedily(fits: Flags, units: Ints, stations: Ints) -> Ints:
    """The orders with the fewest options go first, each to the region with the least to do."""
    split, loads = np.full(len(units), NO_REGION), np.zeros(len(stations))
    for order in np.lexsort((-units, fits.sum(axis=1))):
        if fits[order].any():
            split[order] = np.where(fits[order], loads / stations, np.inf).argmin()
            loads[split[order]] += units[order]
    return split


def _loads(split: Ints, units: Ints, count: int) -> Ints:
    return totals(split[split != NO_REGION], units[split != NO_REGION], count)


def _positive_weights(scores: Floats) -> Ints:
    """So that leaving out an order that fits is never best, whatever the model's signs."""
    gains = scores - scores.min(axis=1, keepdims=True)
    return 1 + ints(_RESOLUTION * gains / (gains.max() or 1))


def _total(variables: list[cp_model.IntVar], weights: Ints) -> cp_model.LinearExpr:
    return cp_model.LinearExpr.weighted_sum(variables, weights.tolist())
