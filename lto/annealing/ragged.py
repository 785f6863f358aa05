"""Rows of different lengths, for kernels."""

from typing import Any, NamedTuple

import numpy as np

from lto.annealing.compiler.kernels import inlined
from lto.arrays import Ints, ints, starts_of


class RaggedArray(NamedTuple):
    """Row ``k`` is ``items[starts[k]:starts[k + 1]]``."""

    starts: Ints
    items: Ints

    @classmethod
    def of(cls, sparse_table: Any) -> "RaggedArray":
        """For each row of a SciPy sparse array, the columns in which it has an entry."""
        rows = sparse_table.tocsr()
        return cls(starts=ints(rows.indptr), items=ints(rows.indices))

    @classmethod
    def by(cls, row_of_item: Ints) -> "RaggedArray":
        """The numbers from 0 up, each in the row that `row_of_item` gives it."""
        return cls(
            starts=starts_of(np.bincount(row_of_item)),
            items=ints(np.argsort(row_of_item, kind="stable")),
        )


@inlined
def row_range(rows: RaggedArray, row: int) -> range:
    """The positions of a row's items in ``rows.items``."""
    return range(rows.starts[row], rows.starts[row + 1])


@inlined
def row_length(rows: RaggedArray, row: int) -> int:
    """How many items a row has."""
    return int(rows.starts[row + 1] - rows.starts[row])
