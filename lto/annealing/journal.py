"""Undoing a move. A chain writes to its plan through a journal, which notes the old values."""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from lto.annealing.compiler.kernels import inlined, kernel
from lto.annealing.scalars import scalar
from lto.arrays import Ints, ints, starts_of

_FIRST_CAPACITY = 2**22  # Pages that are never written cost nothing.


class JournalFull(Exception):
    """A move made more writes than the journal holds. Go on with `Journal.enlarged`."""


class Journal(NamedTuple):
    """One block of memory, and the writes to it that can still be undone.

    Attributes
    ----------
    memory
        A plan's arrays are views of this one, so a copy of it is a snapshot of them all.
    entries
        Two numbers for each write: its index in `memory`, and the value that it replaced.
    length
        How much of `entries` is in use.
    """

    memory: Ints
    entries: Ints
    length: Ints

    @classmethod
    def over(cls, arrays: Mapping[str, ArrayLike]) -> tuple["Journal", dict[str, Ints]]:
        """A journal whose memory starts as the given arrays, and their views of it by name."""
        parts = [ints(array) for array in arrays.values()]
        memory = np.concatenate(parts)
        starts = starts_of([len(part) for part in parts])
        views = np.split(memory, starts[1:-1])
        journal = cls(memory=memory, entries=np.zeros(_FIRST_CAPACITY, np.int64), length=scalar())
        return journal, dict(zip(arrays, views, strict=True))

    def enlarged(self) -> "Journal":
        """Undo the unfinished move, and return a longer journal over the same memory."""
        indices, old_values = self.entries[: self.length[0]].reshape(-1, 2).T
        written, first_write = np.unique(indices, return_index=True)
        self.memory[written] = old_values[first_write]
        entries = np.zeros(4 * len(self.entries), np.int64)
        return Journal(memory=self.memory, entries=entries, length=scalar())


@inlined
def put(journal: Journal, array: Ints, index: int, value: int) -> None:
    """Set ``array[index]`` so that it can be undone. `array` is a view of the journal's memory."""
    used = journal.length[0]
    if used == len(journal.entries):
        raise JournalFull
    # The distance between the two addresses, in words of eight bytes.
    offset = (np.int64(array.ctypes.data) - np.int64(journal.memory.ctypes.data)) >> 3
    journal.entries[used] = offset + index
    journal.entries[used + 1] = array[index]
    journal.length[0] = used + 2
    array[index] = value


@inlined
def add(journal: Journal, array: Ints, index: int, amount: int) -> None:
    """Add `amount` to ``array[index]`` so that it can be undone."""
    put(journal, array, index, array[index] + amount)


@inlined
def checkpoint(journal: Journal) -> int:
    """The present point in the journal, to which `undo` can return."""
    return int(journal.length[0])


@kernel
def undo(journal: Journal, to_checkpoint: int) -> None:
    """Take back every write since a `checkpoint`. Checkpoint 0 is the last `commit`."""
    memory = journal.memory
    entries = journal.entries
    for at in range(journal.length[0] - 2, to_checkpoint - 2, -2):
        memory[entries[at]] = entries[at + 1]
    journal.length[0] = to_checkpoint


@inlined
def commit(journal: Journal) -> None:
    """Keep every write so far for good."""
    journal.length[0] = 0


@kernel
def unlink(journal: Journal, heads: Ints, head: int, following: Ints, item: int) -> None:
    """Take `item` out of the list that starts at ``heads[head]`` and is linked by `following`."""
    at = heads[head]
    if at == item:
        put(journal, heads, head, following[item])
        return
    while following[at] != item:
        at = following[at]
    put(journal, following, at, following[item])
