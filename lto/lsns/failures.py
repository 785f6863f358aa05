"""A memory of the repairs that found nothing, so that none is repeated in vain."""

from collections.abc import Hashable

import numpy as np

from lto.arrays import Ints
from lto.lsns.space import AnchorT, Neighbourhood

# A failure is forgotten after so many iterations. By then, what lies around it may have changed.
MEMORY = 200


class Failures:
    """Knows the neighbourhoods that were proven to hold nothing better, and have not changed since.

    A neighbourhood has changed if a repair that changed the solution has had one of its keys,
    which are all below `key_count`.

    Attributes
    ----------
    iteration
        How many have ended.
    """

    def __init__(self, key_count: int) -> None:
        self.iteration = 0
        self._changed_in = np.zeros(key_count, np.int64)
        # By a neighbourhood's signature: the iteration whose solution it failed on.
        self._failed_on: dict[Hashable, int] = {}

    def would_fail_again(self, neighbourhood: Neighbourhood[AnchorT], shape: int) -> bool:
        """Whether a repair of this neighbourhood, of this `shape`, would only repeat a failure."""
        failed_on = self._failed_on.get(_signature(neighbourhood, shape))
        if failed_on is None or self.iteration - failed_on > MEMORY:
            return False
        return bool((self._changed_in[_all_keys(neighbourhood)] <= failed_on).all())

    def count_iteration(self) -> None:
        """Let the memory age."""
        self.iteration += 1

    def note_change(self, neighbourhood: Neighbourhood[AnchorT]) -> None:
        """Its keys have changed in this iteration."""
        self._changed_in[_all_keys(neighbourhood)] = self.iteration

    def note_failure(self, neighbourhood: Neighbourhood[AnchorT], shape: int, as_of: int) -> None:
        """Its repair has proven that it held nothing better after the iteration `as_of`.

        Others may have changed it while that repair was under way.
        """
        signature = _signature(neighbourhood, shape)
        self._failed_on.pop(signature, None)
        self._failed_on[signature] = as_of
        if len(self._failed_on) > MEMORY:
            oldest = next(iter(self._failed_on))
            del self._failed_on[oldest]


def _signature(neighbourhood: Neighbourhood[AnchorT], shape: int) -> Hashable:
    """Two anchors may have the same parts. One without a hash is known by its position."""
    keys = _all_keys(neighbourhood).tobytes()
    try:
        return shape, keys, frozenset([neighbourhood.anchor])
    except TypeError:
        return shape, keys, neighbourhood.position


def _all_keys(neighbourhood: Neighbourhood[AnchorT]) -> Ints:
    return np.concatenate((neighbourhood.parts, neighbourhood.keys))
