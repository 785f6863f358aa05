"""A solution's picks and legs, kept in columns that both Python and kernels can read."""

from collections.abc import Iterator, Mapping, Sequence
from itertools import compress
from typing import Generic, NamedTuple, TypeVar

import numpy as np

from lto.annealing.compiler.kernels import inlined
from lto.arrays import Flags, Ints, ints
from lto.problems.pods.indexed.schedule import IndexedPick, Leg

RowT = TypeVar("RowT", IndexedPick, Leg)


class PickColumns(NamedTuple):
    """The fields of every `IndexedPick`, with its order, by which they are sorted."""

    order: Ints
    line: Ints
    bin: Ints
    station: Ints
    period: Ints
    units: Ints


class LegColumns(NamedTuple):
    """The fields of every `Leg`, sorted by pod and then by period."""

    pod: Ints
    period: Ints
    origin: Ints
    target: Ints


class Table(Mapping[int, Sequence[RowT]], Generic[RowT]):
    """Rows by their *owner*: an order's picks, or a pod's legs. It never changes once it is made.

    Attributes
    ----------
    owners
        By row, ascending.
    columns
        By field and row.
    """

    def __init__(self, row_type: type[RowT], owners: Ints, columns: Ints) -> None:
        self._row_type: type[RowT] = row_type
        self.owners = owners
        self.columns = columns

    @staticmethod
    def empty(row_type: type[RowT]) -> "Table[RowT]":
        """One without rows."""
        return Table(row_type, ints([]), np.zeros((len(row_type._fields), 0), np.int64))

    def rows(self, which: Flags | slice = slice(None)) -> list[RowT]:
        """Some rows, or by default all."""
        return [self._row_type(*row) for row in self.columns[:, which].T.tolist()]

    def rows_without(self, owner: int, is_left_out: Ints) -> list[RowT]:
        """An owner's rows, but for those at which `is_left_out` is set."""
        span = self._span_of(owner)
        return list(compress(self.rows(span), is_left_out[span] == 0))

    def replace(self, rows_by_owner: Mapping[int, Sequence[RowT]]) -> "Table[RowT]":
        """A table in which some owners have other rows."""
        if not rows_by_owner:
            return self
        is_kept = np.ones(len(self.owners), bool)
        new_owners = []
        new_rows: list[RowT] = []
        for owner, rows in rows_by_owner.items():
            is_kept[self._span_of(owner)] = False
            new_owners += [owner] * len(rows)
            new_rows += rows

        owners = np.concatenate((self.owners, ints(new_owners)))
        new_columns = ints(new_rows).reshape(-1, len(self.columns)).T
        columns = np.concatenate((self.columns, new_columns), axis=1)
        kept = np.append(np.flatnonzero(is_kept), np.arange(len(is_kept), len(owners)))
        in_sequence = kept[np.argsort(owners[kept], kind="stable")]
        return Table(self._row_type, owners[in_sequence], ints(columns.take(in_sequence, axis=1)))

    def __getitem__(self, owner: int) -> Sequence[RowT]:
        rows = self.rows(self._span_of(owner))
        if not rows:
            raise KeyError(owner)
        return rows

    def __iter__(self) -> Iterator[int]:
        yield from np.unique(self.owners).tolist()

    def __len__(self) -> int:
        return len(np.unique(self.owners))

    def _span_of(self, owner: int) -> slice:
        return slice(*self.owners.searchsorted((owner, owner + 1)).tolist())


@inlined
def rows_of(owners: Ints, owner: int) -> range:
    """The rows of one owner, in a table with these `owners`."""
    first = 0
    end = len(owners)
    while first < end:
        middle = (first + end) // 2
        if owners[middle] < owner:
            first = middle + 1
        else:
            end = middle
    while end < len(owners) and owners[end] == owner:
        end += 1
    return range(first, end)
