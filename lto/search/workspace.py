"""What a compiled local search works with: undo, small sets and random numbers."""

from collections.abc import Mapping
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from lto.arrays import Ints, ints, starts_of
from lto.search.kernels import inlined, kernel

NONE = -1
_FIRST_ENTRIES = 2**22  # Pages that are never written cost nothing.


def cell(value: int = 0) -> Ints:
    """One number with a cache line to itself, so that threads don't slow each other through it."""
    return np.full(17, value, np.int64)[8:9]


class JournalFull(Exception):
    """Nothing is lost: go on with `Journal.enlarged`."""


class Journal(NamedTuple):
    """One block of memory, and the writes to it that can still be undone.

    A solution's arrays are views of `memory`, so a copy of it is a snapshot of them all.
    """

    memory: Ints
    entries: Ints  # Pairs: an index into memory, and the value that it had.
    length: Ints

    @classmethod
    def over(cls, arrays: Mapping[str, ArrayLike]) -> tuple["Journal", dict[str, Ints]]:
        """A journal whose memory starts as the given arrays, and their views of it."""
        parts = [ints(array) for array in arrays.values()]
        memory = np.concatenate(parts)
        views = np.split(memory, starts_of([len(part) for part in parts])[1:-1])
        journal = cls(memory, np.zeros(_FIRST_ENTRIES, np.int64), cell())
        return journal, dict(zip(arrays, views, strict=True))

    def enlarged(self) -> "Journal":
        """Undoes the unfinished step, and returns a longer journal over the same memory."""
        indices, values = self.entries[: self.length[0]].reshape(-1, 2).T
        written, oldest = np.unique(indices, return_index=True)
        self.memory[written] = values[oldest]
        return Journal(self.memory, np.zeros(4 * len(self.entries), np.int64), cell())


@inlined
def put(journal: Journal, array: Ints, index: int, value: int) -> None:
    used = journal.length[0]
    if used == len(journal.entries):
        raise JournalFull
    offset = (np.int64(array.ctypes.data) - np.int64(journal.memory.ctypes.data)) >> 3
    journal.entries[used] = offset + index
    journal.entries[used + 1] = array[index]
    journal.length[0] = used + 2
    array[index] = value


@inlined
def add(journal: Journal, array: Ints, index: int, amount: int) -> None:
    put(journal, array, index, array[index] + amount)


@inlined
def checkpoint(journal: Journal) -> int:
    return int(journal.length[0])


@kernel
def undo(journal: Journal, to_checkpoint: int) -> None:
    memory, entries = journal.memory, journal.entries
    for at in range(journal.length[0] - 2, to_checkpoint - 2, -2):
        memory[entries[at]] = entries[at + 1]
    journal.length[0] = to_checkpoint


@inlined
def commit(journal: Journal) -> None:
    journal.length[0] = 0


@kernel
def unlink(journal: Journal, heads: Ints, head: int, following: Ints, item: int) -> None:
    """Take an item out of the linked list that starts at ``heads[head]``."""
    at = heads[head]
    if at == item:
        put(journal, heads, head, following[item])
        return
    while following[at] != item:
        at = following[at]
    put(journal, following, at, following[item])


class Bag(NamedTuple):
    """A set of small numbers, which are ``items[:size[0]]``."""

    items: Ints
    size: Ints
    holds: Ints

    @classmethod
    def below(cls, limit: int) -> "Bag":
        return cls(np.zeros(limit, np.int64), cell(), np.zeros(limit, np.int64))


@inlined
def include(bag: Bag, item: int) -> None:
    if not bag.holds[item]:
        bag.holds[item] = 1
        bag.items[bag.size[0]] = item
        bag.size[0] += 1


@kernel
def clear(bag: Bag) -> None:
    for at in range(bag.size[0]):
        bag.holds[bag.items[at]] = 0
    bag.size[0] = 0


class Lists(NamedTuple):
    """Row ``k`` is ``items[starts[k]:starts[k + 1]]``."""

    starts: Ints
    items: Ints

    @classmethod
    def of(cls, sparse_table: Any) -> "Lists":
        rows = sparse_table.tocsr()
        return cls(ints(rows.indptr), ints(rows.indices))

    @classmethod
    def by(cls, row_of_item: Ints) -> "Lists":
        return cls(
            starts_of(np.bincount(row_of_item)), ints(np.argsort(row_of_item, kind="stable"))
        )


@inlined
def span(lists: Lists, row: int) -> range:
    return range(lists.starts[row], lists.starts[row + 1])


@inlined
def length(lists: Lists, row: int) -> int:
    return int(lists.starts[row + 1] - lists.starts[row])


Dice = NDArray[np.uint64]


def new_dice(rng: np.random.Generator) -> Dice:
    return cell(int(rng.integers(2**63))).view(np.uint64)


@inlined
def uniform(dice: Dice) -> float:
    """A number in [0, 1), from the top bits of Knuth's 64-bit linear congruential generator."""
    dice[0] = dice[0] * np.uint64(6364136223846793005) + np.uint64(1442695040888963407)
    return float(np.int64(dice[0] >> np.uint64(32))) * 2.0**-32


@inlined
def below(dice: Dice, limit: int) -> int:
    return int(uniform(dice) * limit)


@inlined
def happens(dice: Dice, chance: float) -> bool:
    return uniform(dice) < chance


@inlined
def any_of(dice: Dice, lists: Lists, row: int) -> int:
    return int(lists.items[lists.starts[row] + below(dice, length(lists, row))])


@inlined
def draw(dice: Dice, bag: Bag, at: int) -> int:
    """Move a random one of the items from position `at` on to that position, and return it."""
    other = at + below(dice, bag.size[0] - at)
    bag.items[at], bag.items[other] = bag.items[other], bag.items[at]
    return int(bag.items[at])


@kernel
def shuffle(dice: Dice, bag: Bag) -> None:
    for at in range(bag.size[0] - 1):
        draw(dice, bag, at)
