"""A fading memory of where the search has been: the last term of equation (22)."""

from typing import Any

import numpy as np

from lto.arrays import Floats, Ints
from lto.search.space import Anchors, Neighbourhood
from lto.search.knobs import K


class Tabu:
    """Penalties are in the units of the problem's values."""

    def __init__(self, key_count: int) -> None:
        self._uses = np.zeros(key_count)

    def remember(self, neighbourhood: Neighbourhood[Any]) -> None:
        menu = neighbourhood.menu
        self._uses *= K["fade"]
        self._uses[neighbourhood.anchors.parts[neighbourhood.position]] += 1
        self._uses[menu.keys[neighbourhood.chosen & ~menu.required]] += 1

    def of_anchors(self, anchors: Anchors[Any]) -> Floats:
        penalties: Floats = K["anchor"] * self._uses[anchors.parts].sum(axis=1)
        return penalties

    def of_elements(self, keys: Ints) -> Floats:
        return K["element"] * self._uses[keys]
