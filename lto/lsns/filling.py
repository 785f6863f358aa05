"""Filling a menu's quotas without a solver: at random, or greedily by weight."""

import numpy as np

from lto.arrays import Flags, Floats, Ints
from lto.lsns.prediction import Weights
from lto.lsns.space import Menu

_RANDOM_TRIES_PER_PLACE = 8


def fill_at_random(menu: Menu, rng: np.random.Generator) -> Flags:
    """Elements with needs go first, each with random options for those that are still unmet."""
    chosen, left = menu.required.copy(), menu.quotas.copy()
    needy = np.diff(menu.element_needs) > 0
    tries = _RANDOM_TRIES_PER_PLACE * int(left.sum())
    for group in (needy, ~needy):
        for element in rng.permutation(np.flatnonzero(group & ~chosen))[:tries].tolist():
            if left[menu.kinds[element]]:
                bundle = [element]
                for options in menu.needs_of(element):
                    if not chosen[options].any() and set(bundle).isdisjoint(options.tolist()):
                        bundle.append(options[rng.integers(len(options))])
                _take(menu, bundle, chosen, left)
    return chosen


def fill_greedily(menu: Menu, weights: Weights, chosen: Flags, quotas: Ints) -> Flags:
    """Add to a valid choice, each time the element that brings most along with what it needs."""
    chosen, left = chosen.copy(), quotas - menu.counts(chosen)
    owner = np.repeat(np.arange(len(chosen)), np.diff(menu.element_needs))
    option_owner = np.repeat(owner, np.diff(menu.need_options))
    synergy = _pair_weights(weights, option_owner, menu.options)
    par = _par(menu, weights.marginal(chosen), quotas)
    refused = chosen.copy()
    while (is_open := ~refused & ~chosen & (left[menu.kinds] > 0)).any():
        gain = weights.marginal(chosen) - par
        usable = np.where(is_open[menu.options], gain[menu.options] + synergy, -np.inf)
        unmet = _by_need(menu, chosen[menu.options].astype(float)) == 0
        brought = np.bincount(owner[unmet], _by_need(menu, usable)[unmet], len(gain))
        places = 1 + np.bincount(owner[unmet], minlength=len(gain))
        merit = np.where(is_open, (gain + brought) / places, -np.inf)
        if merit[element := int(merit.argmax())] == -np.inf:
            break
        bundle = [element]
        for need in np.flatnonzero(unmet & (owner == element)):
            span = slice(menu.need_options[need], menu.need_options[need + 1])
            if set(bundle).isdisjoint(menu.options[span].tolist()):
                bundle.append(menu.options[span][usable[span].argmax()])
        refused[element] = not _take(menu, bundle, chosen, left)
    return chosen


def _take(menu: Menu, bundle: list[int], chosen: Flags, left: Ints) -> bool:
    """Add all of the bundle if the quotas allow it, and otherwise none."""
    used = np.bincount(menu.kinds[bundle], minlength=len(left))
    if (used > left).any() or chosen[bundle[0]]:
        return False
    chosen[bundle] = True
    left -= used
    return True


def _by_need(menu: Menu, option_values: Floats) -> Floats:
    return np.maximum.reduceat(option_values, menu.need_options[:-1])


def _par(menu: Menu, gain: Floats, quotas: Ints) -> Floats:
    """What the last place of each kind would bring anyway. Only gains above it are comparable."""
    par = np.zeros(len(quotas))
    for kind, quota in enumerate(quotas):
        ranked = np.sort(gain[(menu.kinds == kind) & ~menu.required])
        par[kind] = ranked[-quota:][0] if len(ranked) else 0
    return par[menu.kinds]


def _pair_weights(weights: Weights, first: Ints, second: Ints) -> Floats:
    """The weights of the given pairs, where a pair that has none counts as zero."""
    count = len(weights.singles)
    known = np.append(weights.first * count + weights.second, count * count)
    wanted = first * count + second
    at = np.searchsorted(known, wanted)
    return np.where(known[at] == wanted, np.append(weights.pairs, 0.0)[at], 0.0)
