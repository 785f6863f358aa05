"""Filling a menu's quotas without a solver: at random, or greedily by weight.

Both add a *bundle* at a time: an element, with an option for each of its needs that is unmet.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from lto.annealing.compiler.kernels import entry_point, inlined, kernel
from lto.annealing.compiler.references import by_reference
from lto.annealing.scalars import scalar
from lto.arrays import NONE, Flags, Floats, Ints, ints
from lto.errors import InputError
from lto.lsns.prediction import Weights
from lto.lsns.space import Menu

_RANDOM_TRIES_PER_PLACE = 8


class Choice(NamedTuple):
    """A valid choice from a menu, for kernels.

    Attributes
    ----------
    kinds, element_needs, need_options, options
        As in `Menu`.
    chosen
        By element.
    places
        By kind: those that the quotas still have.
    bundle, bundle_size
        The elements that are being added. They count as chosen already.
    """

    kinds: Ints
    element_needs: Ints
    need_options: Ints
    options: Ints
    chosen: Flags
    places: Ints
    bundle: Ints
    bundle_size: Ints

    @classmethod
    def of(cls, menu: Menu, chosen: Flags, quotas: Ints) -> "Choice":
        """It has a copy of `chosen`."""
        return cls(
            kinds=menu.kinds,
            element_needs=menu.element_needs,
            need_options=menu.need_options,
            options=menu.options,
            chosen=np.array(chosen, bool),
            places=ints(quotas - menu.counts(chosen)),
            bundle=np.empty(len(chosen), np.int64),
            bundle_size=scalar(),
        )


class _Gains(NamedTuple):
    """What a greedy filling goes by.

    Attributes
    ----------
    weights
        Those of the model.
    marginal
        By element: what it would add to the choice, less what the last place of its kind brings.
    option_pair
        By option: the weight of its pair with the element that has the need.
    is_refused
        By element: whether its bundle was too large.
    """

    weights: Weights
    marginal: Floats
    option_pair: Floats
    is_refused: Flags


def fill_at_random(menu: Menu, rng: np.random.Generator) -> Flags:
    """A random valid choice. Elements with needs go first, while there is room for options."""
    choice = Choice.of(menu, menu.required, menu.quotas)
    has_needs = np.diff(menu.element_needs) > 0
    tries = _RANDOM_TRIES_PER_PLACE * int(menu.quotas.sum())
    option_counts = np.diff(menu.need_options)
    drawn_options = menu.need_options[:-1] + rng.integers(np.maximum(1, option_counts))
    for group in (has_needs, ~has_needs):
        shuffled = rng.permutation(np.flatnonzero(group & ~choice.chosen))
        _add_in_turn(choice, shuffled[:tries], drawn_options)
    return choice.chosen


def fill_by_score(menu: Menu, scores: ArrayLike) -> Flags:
    """A valid choice that favours high `scores`, of which each of ``menu.keys`` has one."""
    singles = np.array(scores, float)
    if singles.shape != menu.keys.shape or not np.isfinite(singles).all():
        raise InputError("fill_by_score needs a finite score for each of menu.keys")
    no_pairs = ints([])
    weights = Weights(singles=singles, first=no_pairs, second=no_pairs, pairs=np.zeros(0))
    return fill_greedily(menu, weights, menu.required, menu.quotas)


def fill_greedily(menu: Menu, weights: Weights, chosen: Flags, quotas: Ints) -> Flags:
    """Add to the valid choice `chosen`, up to `quotas`.

    Each time, it takes the bundle that brings the most weight for each place that it fills.
    """
    choice = Choice.of(menu, chosen, quotas)
    need_element = np.repeat(np.arange(len(chosen)), np.diff(menu.element_needs))
    option_element = np.repeat(need_element, np.diff(menu.need_options))
    marginal = weights.marginal(chosen)
    gains = _Gains(
        weights=weights,
        marginal=marginal - _last_place_gains(menu, marginal, quotas),
        option_pair=weights.of_pairs(option_element, choice.options),
        is_refused=np.zeros(len(chosen), bool),
    )
    _add_best_bundles(choice, gains)
    return choice.chosen


def _last_place_gains(menu: Menu, gain: Floats, quotas: Ints) -> Floats:
    """By element: what the last place of its kind would bring anyway.

    Only gains above that can be compared between kinds.
    """
    by_kind = np.zeros(len(quotas))
    for kind, quota in enumerate(quotas):
        ascending = np.sort(gain[(menu.kinds == kind) & ~menu.required])
        if len(ascending):
            by_kind[kind] = ascending[-quota:].min()
    return by_kind[menu.kinds]


@entry_point
def _add_in_turn(whole_choice: Choice, elements: Ints, drawn_options: Ints) -> None:
    """Add each of the `elements` whose bundle fits. A need that is unmet gets its drawn option."""
    choice = by_reference(whole_choice)
    for element in elements:
        if choice.chosen[element] or choice.places[choice.kinds[element]] <= 0:
            continue
        if _lacks_options(choice, element):
            continue
        _begin_bundle(choice, element)
        for need in needs_of(choice, element):
            if not is_met(choice, need):
                _add_to_bundle(choice, choice.options[drawn_options[need]])
        _keep_bundle_if_it_fits(choice)


@entry_point
def _add_best_bundles(whole_choice: Choice, whole_gains: _Gains) -> None:
    choice = by_reference(whole_choice)
    gains = by_reference(whole_gains)
    while True:
        element = _best_element(choice, gains)
        if element == NONE:
            return
        _begin_bundle(choice, element)
        for need in needs_of(choice, element):
            if not is_met(choice, need):
                _add_to_bundle(choice, choice.options[_best_option(choice, gains, need)])

        if _keep_bundle_if_it_fits(choice):
            for at in range(choice.bundle_size[0]):
                _count_pairs_with(gains, choice.bundle[at])
        else:
            gains.is_refused[element] = True


@kernel
def _best_element(choice: Choice, gains: _Gains) -> int:
    """The one whose bundle brings the most for each place, or `NONE`."""
    best = NONE
    best_merit = -np.inf
    for element in range(len(choice.chosen)):
        if not _is_open(choice, gains, element) or choice.places[choice.kinds[element]] <= 0:
            continue
        gain = gains.marginal[element]
        size = 1
        for need in needs_of(choice, element):
            if not is_met(choice, need):
                gain += _gain_of_meeting(choice, gains, need)
                size += 1
        if gain / size > best_merit:
            best = element
            best_merit = gain / size
    return best


@inlined
def _gain_of_meeting(choice: Choice, gains: _Gains, need: int) -> float:
    option = _best_option(choice, gains, need)
    if option == NONE or choice.places[choice.kinds[choice.options[option]]] <= 0:
        return -np.inf
    return float(gains.marginal[choice.options[option]] + gains.option_pair[option])


@inlined
def _best_option(choice: Choice, gains: _Gains, need: int) -> int:
    """A position in `Choice.options`, or `NONE`. Kinds that have a place left come first."""
    best = NONE
    best_merit = (False, -np.inf)
    for option in options_of(choice, need):
        element = choice.options[option]
        has_place = bool(choice.places[choice.kinds[element]] > 0)
        merit = (has_place, gains.marginal[element] + gains.option_pair[option])
        if _is_open(choice, gains, element) and (best == NONE or merit > best_merit):
            best = option
            best_merit = merit
    return best


@inlined
def _is_open(choice: Choice, gains: _Gains, element: int) -> bool:
    return not (choice.chosen[element] or gains.is_refused[element])


@inlined
def _count_pairs_with(gains: _Gains, element: int) -> None:
    """Add to its partners' gains, now that an element is chosen."""
    weights = gains.weights
    for pair in range(len(weights.pairs)):
        if weights.first[pair] == element:
            gains.marginal[weights.second[pair]] += weights.pairs[pair]
        elif weights.second[pair] == element:
            gains.marginal[weights.first[pair]] += weights.pairs[pair]


@inlined
def needs_of(choice: Choice, element: int) -> range:
    """The numbers of an element's needs."""
    return range(choice.element_needs[element], choice.element_needs[element + 1])


@inlined
def options_of(choice: Choice, need: int) -> range:
    """The positions in `Choice.options` of those of a need."""
    return range(choice.need_options[need], choice.need_options[need + 1])


@inlined
def is_met(choice: Choice, need: int) -> bool:
    """Whether one of a need's options is chosen."""
    for option in options_of(choice, need):  # noqa: SIM110 (numba has no generators)
        if choice.chosen[choice.options[option]]:
            return True
    return False


@inlined
def _lacks_options(choice: Choice, element: int) -> bool:
    """Whether an element has a need that nothing can meet."""
    for need in needs_of(choice, element):  # noqa: SIM110 (numba has no generators)
        if not len(options_of(choice, need)):
            return True
    return False


@inlined
def _begin_bundle(choice: Choice, element: int) -> None:
    choice.bundle_size[0] = 0
    _add_to_bundle(choice, element)


@inlined
def _add_to_bundle(choice: Choice, element: int) -> None:
    choice.bundle[choice.bundle_size[0]] = element
    choice.bundle_size[0] += 1
    choice.chosen[element] = True
    choice.places[choice.kinds[element]] -= 1


@kernel
def _keep_bundle_if_it_fits(choice: Choice) -> bool:
    """Otherwise take it out again. Returns which."""
    fits = True
    for at in range(choice.bundle_size[0]):
        fits = fits and choice.places[choice.kinds[choice.bundle[at]]] >= 0
    if not fits:
        for at in range(choice.bundle_size[0]):
            choice.chosen[choice.bundle[at]] = False
            choice.places[choice.kinds[choice.bundle[at]]] += 1
    return fits
