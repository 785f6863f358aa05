"""A fading memory of where the search has been: the last term of equation (22)."""

from typing import Any

import numpy as np

from lto.arrays import Floats, Ints
from lto.lsns.space import Anchors, Neighbourhood

FADING = 0.95
ANCHOR_PENALTY = 0.5
ELEMENT_PENALTY = 0.15


class Tabu:
    def __init__(self, key_count: int) -> None:
        self._uses = np.zeros(key_count)

    def remember(self, neighbourhood: Neighbourhood[Any]) -> None:
        menu = neighbourhood.menu
        self._uses *= FADING
        self._uses[neighbourhood.anchors.parts[neighbourhood.position]] += 1
        self._uses[menu.keys[neighbourhood.chosen & ~menu.required]] += 1

    def of_anchors(self, anchors: Anchors[Any]) -> Floats:
        """In the units of the problem's values."""
        penalties: Floats = ANCHOR_PENALTY * self._uses[anchors.parts].sum(axis=1)
        return penalties

    def of_elements(self, keys: Ints) -> Floats:
        """In typical differences between elements."""
        return ELEMENT_PENALTY * self._uses[keys]
