"""A fading memory of where the search has been: the last term of equation (22).

Without it, a model would select its favourite neighbourhood again after a repair that failed.
"""

import numpy as np

from lto.arrays import Floats, Ints
from lto.lsns.space import Anchors, AnchorT, Neighbourhood

# What is left of a use after each iteration.
FADING = 0.95

# For each use.
ANCHOR_PENALTY = 0.5
ELEMENT_PENALTY = 0.15


class Tabu:
    """Counts the recent uses of each key below `key_count`, and turns them into penalties."""

    def __init__(self, key_count: int) -> None:
        self._uses = np.zeros(key_count)

    def remember(self, neighbourhood: Neighbourhood[AnchorT]) -> None:
        """Count a use of its anchor's parts, and of the elements that were freely chosen."""
        menu = neighbourhood.menu
        self._uses *= FADING
        self._uses[neighbourhood.anchors.parts[neighbourhood.position]] += 1
        self._uses[menu.keys[neighbourhood.chosen & ~menu.required]] += 1

    def of_anchors(self, anchors: Anchors[AnchorT]) -> Floats:
        """The penalty of each anchor, in the units of the problem's gains."""
        penalties: Floats = ANCHOR_PENALTY * self._uses[anchors.parts].sum(axis=1)
        return penalties

    def of_elements(self, keys: Ints) -> Floats:
        """The penalty of each element, in typical differences between elements."""
        return ELEMENT_PENALTY * self._uses[keys]
