"""Parquet files, of which only the columns in use are read."""

from collections.abc import Collection, Iterator
from contextlib import contextmanager
from functools import partial
from pathlib import Path
from typing import Any

import pyarrow as pa
import pyarrow.parquet as pq

from lto.errors import InputError
from lto.files.tables.grid import HEAD_ROWS, Grid, Row, Spelling, head_of
from lto.files.tables.limits import check_rows, check_size
from lto.files.tables.typed_cells import as_text

_BATCH_ROWS = 100_000


def parquet_grid(path: Path, spelling: Spelling) -> Grid:
    head = head_of(_rows(path, HEAD_ROWS, None))
    return Grid(str(path), head, partial(_rows, path, _BATCH_ROWS), spelling, typed=True)


def _rows(path: Path, batch_rows: int, needed: Collection[int] | None) -> Iterator[Row]:
    with _opened(path) as file:
        names = file.schema_arrow.names
        yield names
        wanted = names if needed is None else [names[at] for at in needed]
        for batch in file.iter_batches(batch_rows, columns=list(dict.fromkeys(wanted))):
            texts = dict(zip(batch.schema.names, map(_texts, batch.columns), strict=True))
            empty = [""] * len(batch)
            yield from map(list, zip(*(texts.get(name, empty) for name in names), strict=True))


@contextmanager
def _opened(path: Path) -> Iterator[Any]:
    try:
        with path.open("rb") as raw:
            about = pq.read_metadata(raw)
            check_rows(path, about.num_rows)
            groups = map(about.row_group, range(about.num_row_groups))
            check_size(path, sum(group.total_byte_size for group in groups))
            # As dictionaries, texts that repeat take their memory only once.
            columns = [about.schema.column(k).path for k in range(about.num_columns)]
            yield pq.ParquetFile(raw, read_dictionary=columns, page_checksum_verification=True)
    except InputError:
        raise
    except (pa.ArrowException, OSError, ValueError, OverflowError) as error:
        reason = " ".join(str(error).split())
        raise InputError(f"{path}: the Parquet file is damaged ({reason:.200})") from error


def _texts(column: Any) -> list[str]:
    column.validate(full=True)
    if not pa.types.is_dictionary(column.type):
        return list(map(as_text, column.to_pylist()))
    texts = _texts(column.dictionary)
    return ["" if at is None else texts[at] for at in column.indices.to_pylist()]
