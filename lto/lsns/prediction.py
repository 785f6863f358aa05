"""A model's prediction, as weights on anchors, on elements and on pairs of elements."""

from typing import Any, NamedTuple

import numpy as np

from lto.arrays import Flags, Floats, Ints, ints
from lto.learn.model import Model
from lto.lsns.space import Anchors, Menu


class Weights(NamedTuple):
    singles: Floats
    first: Ints
    second: Ints
    pairs: Floats

    def total(self, chosen: Flags) -> float:
        both = chosen[self.first] & chosen[self.second]
        return float(self.singles[chosen].sum() + self.pairs[both].sum())

    def marginal(self, chosen: Flags) -> Floats:
        """What each element would add to a choice."""
        count = len(self.singles)
        return (
            self.singles
            + np.bincount(self.first, self.pairs * chosen[self.second], count)
            + np.bincount(self.second, self.pairs * chosen[self.first], count)
        )

    def less(self, penalties: Floats, required: Flags) -> "Weights":
        """Penalties count in typical differences between elements, so they suit any model."""
        marginal = self.marginal(required)[~required]
        spread = np.std(marginal) if len(marginal) else 0.0
        spread += np.abs(self.pairs).mean() if len(self.pairs) else 0.0
        return self._replace(singles=self.singles - (spread or 1.0) * penalties * ~required)


def anchor_gains(model: Model, anchors: Anchors[Any]) -> Floats:
    """Each anchor's own part of the predicted gain."""
    gains = -anchors.values if model.label == "value" else np.zeros(len(anchors.values))
    for name, values, places, _ in anchors.features:
        gains = gains + np.bincount(places, model.weigh(name, values), len(gains))
    return gains


def menu_weights(model: Model, menu: Menu) -> Weights:
    count = len(menu.keys)
    singles, codes, pairs = np.zeros(count), [ints([])], [np.zeros(0)]
    for name, values, elements, partners in menu.features:
        if name not in model.terms:
            continue
        if partners is None:
            singles += np.bincount(elements, model.weigh(name, values), count)
        else:
            codes.append((elements * count + partners)[values != 0])
            pairs.append(model.weigh(name, values[values != 0]))
    distinct, position = np.unique(np.concatenate(codes), return_inverse=True)
    merged = np.bincount(position, np.concatenate(pairs), len(distinct)).astype(float)
    return Weights(singles, *np.divmod(distinct, max(1, count)), merged)
