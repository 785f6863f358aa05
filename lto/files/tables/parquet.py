"""Parquet files, of which only the columns in use are read."""

from collections.abc import Collection, Iterator
from contextlib import contextmanager
from functools import partial
from pathlib import Path

import pyarrow as pa
import pyarrow.parquet as pq

from lto.errors import InputError
from lto.files.tables.grid import HEAD_ROWS, FormatHints, Grid, Row, head_of
from lto.files.tables.limits import check_rows, check_size
from lto.files.tables.typed_cells import as_text

_BATCH_ROWS = 100_000


def parquet_grid(path: Path, hints: FormatHints) -> Grid:
    """The file as rows of text, of which the first holds the names of its columns."""
    return Grid(
        place=str(path),
        head=head_of(_rows(path, needed=None, batch_rows=HEAD_ROWS)),
        rows=partial(_rows, path, batch_rows=_BATCH_ROWS),
        hints=hints,
        typed=True,
    )


def _rows(path: Path, needed: Collection[int] | None, batch_rows: int) -> Iterator[Row]:
    """Every row. Only the columns at the `needed` positions are filled, or with None all."""
    with _open_parquet(path) as file:
        names = file.schema_arrow.names
        yield names

        needed_names = names if needed is None else [names[position] for position in needed]
        distinct_names = list(dict.fromkeys(needed_names))
        for batch in file.iter_batches(batch_rows, columns=distinct_names):
            texts = dict(zip(batch.schema.names, map(_texts, batch.columns), strict=True))
            empty = [""] * len(batch)
            columns = [texts.get(name, empty) for name in names]
            yield from map(list, zip(*columns, strict=True))


@contextmanager
def _open_parquet(path: Path) -> Iterator[pq.ParquetFile]:
    """Open a file that is within the limits. Damage that shows later is an `InputError` too."""
    try:
        with path.open("rb") as raw:
            metadata = pq.read_metadata(raw)
            check_rows(path, metadata.num_rows)
            groups = map(metadata.row_group, range(metadata.num_row_groups))
            check_size(path, sum(group.total_byte_size for group in groups))

            # As dictionaries, texts that repeat take their memory only once.
            columns = [metadata.schema.column(index).path for index in range(metadata.num_columns)]
            yield pq.ParquetFile(raw, read_dictionary=columns, page_checksum_verification=True)
    except InputError:  # It is a ValueError, and already says what is wrong.
        raise
    except (pa.ArrowException, OSError, ValueError, OverflowError) as error:
        reason = " ".join(str(error).split())
        raise InputError(f"{path}: the Parquet file is damaged ({reason:.200})") from error


def _texts(column: pa.Array) -> list[str]:
    column.validate(full=True)
    if not pa.types.is_dictionary(column.type):
        return list(map(as_text, column.to_pylist()))
    distinct = _texts(column.dictionary)
    return ["" if index is None else distinct[index] for index in column.indices.to_pylist()]
