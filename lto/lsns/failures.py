"""A memory of the repairs that found nothing, so that none is repeated in vain."""

import numpy as np

from lto.arrays import Ints
from lto.lsns.space import AnchorT, Neighbourhood

# A failure is forgotten after so many iterations. By then, what lies around it may have changed.
MEMORY = 200


class Failures:
    """Knows the neighbourhoods that were proven to hold nothing better, and have not changed since.

    A neighbourhood has changed if a repair that changed the solution has had one of its keys,
    which are all below `key_count`.
    """

    def __init__(self, key_count: int) -> None:
        self._iteration = 0
        self._changed_in = np.zeros(key_count, np.int64)
        # By a neighbourhood's signature: the iteration. The oldest is first.
        self._failed_in: dict[tuple[int, bytes], int] = {}

    def would_fail_again(self, neighbourhood: Neighbourhood[AnchorT], shape: int) -> bool:
        """Whether a repair of this neighbourhood, of this `shape`, would only repeat a failure."""
        keys = _all_keys(neighbourhood)
        failed_in = self._failed_in.get((shape, keys.tobytes()))
        if failed_in is None or self._iteration - failed_in > MEMORY:
            return False
        return bool((self._changed_in[keys] < failed_in).all())

    def count_iteration(self) -> None:
        """Let the memory age."""
        self._iteration += 1

    def note_change(self, neighbourhood: Neighbourhood[AnchorT]) -> None:
        """Its keys have changed in this iteration."""
        self._changed_in[_all_keys(neighbourhood)] = self._iteration

    def note_failure(self, neighbourhood: Neighbourhood[AnchorT], shape: int) -> None:
        """Its repair has proven in this iteration that it holds nothing better."""
        signature = (shape, _all_keys(neighbourhood).tobytes())
        self._failed_in.pop(signature, None)
        self._failed_in[signature] = self._iteration
        if len(self._failed_in) > MEMORY:
            del self._failed_in[next(iter(self._failed_in))]


def _all_keys(neighbourhood: Neighbourhood[AnchorT]) -> Ints:
    parts = neighbourhood.anchors.parts[neighbourhood.position]
    return np.concatenate((parts, neighbourhood.keys))
