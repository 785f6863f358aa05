"""A fading memory of where the search has been: the last term of equation (22).

Without it, a model would select its favourite neighbourhood again after a repair that failed.
"""

import numpy as np

from lto.arrays import Floats, Ints
from lto.lsns.space import Anchors, AnchorT, Neighbourhood
from lto.runtime.search_settings import DEFAULT_SEARCH, TabuSettings

# For each part that is under repair. It outweighs any gain.
_HELD_PENALTY = 1e9


class Tabu:
    """Counts the recent uses of each key below `key_count`, and turns them into penalties.

    Those of anchors are in multiples of the `usual_gain` of a repair.
    """

    def __init__(
        self, key_count: int, settings: TabuSettings = DEFAULT_SEARCH.tabu, usual_gain: float = 1.0
    ) -> None:
        self._settings = settings
        self._usual_gain = usual_gain
        self._uses = np.zeros(key_count)
        # By key: how many repairs that are under way have it in their anchor.
        self._holds = np.zeros(key_count, np.int64)

    def remember(self, neighbourhood: Neighbourhood[AnchorT]) -> None:
        """Count a use of its anchor's parts, and of the elements that were freely chosen."""
        menu = neighbourhood.menu
        self._uses *= self._settings.fading
        self._uses[neighbourhood.parts] += 1
        self._uses[menu.keys[neighbourhood.chosen & ~menu.required]] += 1

    def hold(self, neighbourhood: Neighbourhood[AnchorT]) -> None:
        """Keep other neighbourhoods away from its anchor, until it is released."""
        self._holds[neighbourhood.parts] += 1

    def release(self, neighbourhood: Neighbourhood[AnchorT]) -> None:
        """Take back a `hold`."""
        self._holds[neighbourhood.parts] -= 1

    def release_all(self) -> None:
        """Take back every `hold`."""
        self._holds[:] = 0

    def freest(self, anchors: Anchors[AnchorT]) -> Ints:
        """The positions of the anchors that have the fewest parts under repair."""
        held = self._held_parts(anchors)
        return np.flatnonzero(held == held.min())

    def of_anchors(self, anchors: Anchors[AnchorT]) -> Floats:
        """The penalty of each anchor, in the units of the problem's gains."""
        per_use = self._settings.anchor_penalty * self._usual_gain
        penalties: Floats = per_use * self._uses[anchors.parts].sum(axis=1)
        penalties += _HELD_PENALTY * self._held_parts(anchors)
        return penalties

    def of_elements(self, keys: Ints) -> Floats:
        """The penalty of each element, in typical differences between elements."""
        return self._settings.element_penalty * self._uses[keys]

    def _held_parts(self, anchors: Anchors[AnchorT]) -> Ints:
        held: Ints = self._holds[anchors.parts].sum(axis=1)
        return held
