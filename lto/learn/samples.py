"""Samples, which are solved subproblems, on disk: a folder of Parquet files, called *shards*.

A row is one sample. It holds `instance`, `value` (the neighbourhood's objective after its repair),
`gain`, and a column for each transform of each feature. An `alternative` has the solution and the
anchor of the row before it. A shard's metadata names its format and problem.
"""

from collections.abc import Collection, Iterable, Mapping
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
from pyarrow import ArrowException
from pyarrow.parquet import read_metadata

from lto.errors import InputError
from lto.files.documents import check_format
from lto.files.output.atomic import replacing_file
from lto.learn.transforms import feature_columns, features_in, split_column

FORMAT = 1
COLUMNS = ("instance", "alternative", "value", "gain")


def write_shard(rows: pd.DataFrame, path: Path, problem: str) -> None:
    """Write samples of a `problem` as one shard, whole or not at all."""
    rows = rows.copy()
    rows.attrs = {"format": FORMAT, "problem": problem}
    with replacing_file(path) as draft, draft.open("wb") as file:
        rows.to_parquet(file, index=False)


def count_rows(path: Path) -> int:
    """The samples in a shard, which is zero for one that is missing or damaged."""
    try:
        with path.open("rb") as file:
            return int(read_metadata(file).num_rows)
    except (OSError, ArrowException):
        return 0


def read_samples(folders: Iterable[Path], problem: str | None = None) -> pd.DataFrame:
    """The samples of every shard in the `folders` and below them, which must have equal columns.

    All must be of this `problem`, or else of the first shard's. ``attrs["problem"]`` names it.
    """
    return joined(read_shards(folders, problem))


def read_shards(folders: Iterable[Path], problem: str | None = None) -> dict[Path, pd.DataFrame]:
    """By file: the samples that `read_samples` joins. Each names its problem in ``attrs``."""
    paths: list[Path] = []
    for folder in folders:
        found = sorted(folder.rglob("*.parquet"))
        if not found:
            raise InputError(f"{folder}: there are no samples here; run lto collect first")
        paths += found
    shards = [_read_shard(path) for path in paths]
    problem = problem or str(shards[0].attrs.get("problem"))
    for path, shard in zip(paths, shards, strict=True):
        if (its_problem := shard.attrs.get("problem")) != problem:
            raise InputError(f"{path}: these samples are for {its_problem!r}, not {problem!r}")
    return dict(zip(paths, shards, strict=True))


def joined(shards: Mapping[Path, pd.DataFrame], optional: Collection[str] = ()) -> pd.DataFrame:
    """One table of the `shards`, without those `optional` features that some of them lack.

    A problem only ever gains features. So each shard must have all columns of any narrower one.
    """
    narrowest = min(shards, key=lambda path: len(shards[path].columns))
    shared = shards[narrowest].columns
    dispensable = set(optional) - set(features_in(shared))
    for path, shard in shards.items():
        odd_columns = set(shard.columns) ^ set(shared)
        for column in sorted(odd_columns):
            if split_column(column).feature not in dispensable:
                raise InputError(
                    f"{path}: its columns differ from those of {narrowest}: "
                    f"only one of them has {column}"
                )
    samples = pd.concat([shard[shared] for shard in shards.values()], ignore_index=True)
    samples.attrs = {"problem": shards[narrowest].attrs["problem"]}
    return samples


def stored_features(path: Path) -> list[str]:
    """The features in a shard. One that is missing or damaged has none."""
    try:
        with path.open("rb") as file:
            return features_in(read_metadata(file).schema.names)
    except (OSError, ArrowException):
        return []


def check_column_names(table: pd.DataFrame) -> None:
    """Refuse a user's table whose columns can't be told apart."""
    if not all(isinstance(column, str) for column in table.columns) or not table.columns.is_unique:
        raise InputError("samples: each column needs a name of its own")


def without_partial_features(table: pd.DataFrame, optional: Collection[str]) -> pd.DataFrame:
    """A user's table, without the `optional` features that only a part of its samples came with.

    Joining tables leaves every column of such a feature empty in the same rows.
    """
    columns_of: dict[str, list[str]] = {}
    for column in feature_columns(list(table.columns)):
        columns_of.setdefault(split_column(column).feature, []).append(column)

    partial = []
    for feature, columns in columns_of.items():
        is_empty = table[columns].isna().to_numpy()
        if feature in optional and is_empty.any() and (is_empty == is_empty[:, :1]).all():
            partial += columns
    return table.drop(columns=partial)


def checked_samples(table: pd.DataFrame) -> pd.DataFrame:
    """A copy of a user's table of samples, whose rows they may have filtered or shuffled.

    A row stays an `alternative` only if it still follows the sample that it belongs to.
    """
    check_column_names(table)
    _check_columns(table, "samples")
    is_alternative = table["alternative"].to_numpy()
    instances, _ = pd.factorize(table["instance"], use_na_sentinel=False)
    value_before_repair = table["value"].to_numpy(float) - table["gain"].to_numpy(float)

    follows_its_sample = np.zeros(len(table), bool)
    follows_its_sample[1:] = (
        ~is_alternative[:-1]
        & (np.diff(instances) == 0)
        & np.isclose(value_before_repair[1:], value_before_repair[:-1])
    )
    if pd.api.types.is_integer_dtype(table.index):
        follows_its_sample[1:] &= np.diff(table.index) == 1
    return table.assign(alternative=is_alternative & follows_its_sample).reset_index(drop=True)


def _read_shard(path: Path) -> pd.DataFrame:
    try:
        with path.open("rb") as file:
            shard = pd.read_parquet(file)
    except (OSError, ValueError, ArrowException) as error:
        raise InputError(f"{path}: not a readable Parquet file ({error})") from error

    about: dict[Any, Any] = shard.attrs
    check_format(about.get("format"), FORMAT, path)
    _check_columns(shard, path)
    if shard["alternative"][:1].any():
        raise InputError(f"{path}, column alternative: it must start false")
    return shard


def _check_columns(shard: pd.DataFrame, path: Path | str) -> None:
    features = feature_columns(list(shard.columns))
    if not features or not set(COLUMNS) <= set(shard.columns):
        raise InputError(f"{path}: samples need features, and the columns {', '.join(COLUMNS)}")
    if shard["alternative"].dtype != bool:
        raise InputError(f"{path}, column alternative: it must be true or false")
    for column in ("value", "gain", *features):
        if not np.isfinite(pd.to_numeric(shard[column], errors="coerce")).all():
            raise InputError(f"{path}, column {column}: not every cell is a finite number")
