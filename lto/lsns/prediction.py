"""A model's prediction, equation (21), as weights on anchors, on elements and on their pairs.

The model is linear, so the gain that it predicts is the sum of the weights in a neighbourhood.
"""

from typing import NamedTuple

import numpy as np

from lto.arrays import Flags, Floats, Ints, ints, sums
from lto.learn.model import Model
from lto.lsns.space import Anchors, AnchorT, Menu


class Weights(NamedTuple):
    """What each element of a menu, and each pair of them, adds to the predicted gain.

    Attributes
    ----------
    singles
        By element: its own weight.
    first, second, pairs
        By pair, sorted by its elements: those two elements, and its weight.
    """

    singles: Floats
    first: Ints
    second: Ints
    pairs: Floats

    def total(self, chosen: Flags) -> float:
        """The weight of the `chosen` elements, and of the pairs among them."""
        has_both = chosen[self.first] & chosen[self.second]
        return float(self.singles[chosen].sum() + self.pairs[has_both].sum())

    def marginal(self, chosen: Flags) -> Floats:
        """By element: what it would add to the `chosen` ones."""
        elements = len(self.singles)
        as_first = sums(self.first, self.pairs * chosen[self.second], elements)
        as_second = sums(self.second, self.pairs * chosen[self.first], elements)
        return self.singles + as_first + as_second

    def of_pairs(self, first: Ints, second: Ints) -> Floats:
        """The weight of each given pair of elements, which is zero for a pair that has none."""
        elements = len(self.singles)
        # A last code above all others gives every look-up a place to land.
        known = np.append(self.first * elements + self.second, elements * elements)
        weights = np.append(self.pairs, 0.0)
        wanted = first * elements + second
        found = np.searchsorted(known, wanted)
        return np.where(known[found] == wanted, weights[found], 0.0)

    def less(self, penalties: Floats, required: Flags) -> "Weights":
        """The same, less a penalty on each element that is not `required`.

        Penalties count in typical differences between elements, so that they suit any model.
        """
        return self._replace(singles=self.singles - self.spread(required) * penalties * ~required)

    def spread(self, required: Flags) -> float:
        """A typical difference between the elements that are not `required`, or else 1."""
        marginal = self.marginal(required)[~required]
        spread = np.std(marginal) if len(marginal) else 0.0
        spread += np.abs(self.pairs).mean() if len(self.pairs) else 0.0
        return float(spread) or 1.0

    def plus(self, other: "Weights", times: float) -> "Weights":
        """These weights, and so many `times` the `other` ones of the same menu."""
        elements = len(self.singles)
        codes = [weights.first * elements + weights.second for weights in (self, other)]
        return _gathered(
            self.singles + times * other.singles, codes, [self.pairs, times * other.pairs]
        )


def anchor_gains(model: Model, anchors: Anchors[AnchorT]) -> Floats:
    """By anchor: its own part of the predicted gain."""
    count = len(anchors.values)
    # Such a model predicts the value after the repair, so the present value comes off, as in (22).
    gains = -anchors.values if model.label == "value" else np.zeros(count)
    for feature in anchors.features:
        gains = gains + sums(feature.elements, model.weigh(feature.name, feature.values), count)
    return gains


def menu_weights(model: Model, menu: Menu) -> Weights:
    """The weights that a model gives the elements of a menu, summed over its features."""
    elements = len(menu.keys)
    singles = np.zeros(elements)
    # A pair's code is ``first * elements + second``.
    pair_codes = [ints([])]
    pair_weights = [np.zeros(0)]

    for feature in menu.features:
        if feature.name not in model.terms:
            continue
        if feature.partners is None:
            singles += sums(feature.elements, model.weigh(feature.name, feature.values), elements)
        else:
            matters = feature.values != 0
            pair_codes.append((feature.elements * elements + feature.partners)[matters])
            pair_weights.append(model.weigh(feature.name, feature.values[matters]))

    return _gathered(singles, pair_codes, pair_weights)


def _gathered(singles: Floats, pair_codes: list[Ints], pair_weights: list[Floats]) -> Weights:
    """Weights in which each pair has the sum of all that are given for its code."""
    codes, pair_of_entry = np.unique(np.concatenate(pair_codes), return_inverse=True)
    first, second = np.divmod(codes, max(1, len(singles)))
    pairs = sums(pair_of_entry, np.concatenate(pair_weights), len(codes))
    return Weights(singles=singles, first=first, second=second, pairs=pairs)
