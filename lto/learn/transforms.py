"""Transforms of a feature's value on one element. Each maps zero to zero."""

from collections.abc import Callable

import numpy as np

from lto.arrays import Floats

TRANSFORMS: dict[str, Callable[[Floats], Floats]] = {
    "linear": lambda values: values,
    "log": lambda values: np.sign(values) * np.log1p(np.abs(values)),
    "square": np.square,
}
_SEPARATOR = "__"


def column_name(feature: str, transform: str) -> str:
    return f"{feature}{_SEPARATOR}{transform}"


def split_column(column: str) -> tuple[str, str]:
    feature, _, transform = column.rpartition(_SEPARATOR)
    return feature, transform


def feature_columns(columns: list[str]) -> list[str]:
    return [column for column in columns if _SEPARATOR in column]


def transformed_totals(feature: str, values: Floats) -> dict[str, float]:
    """Transforming comes before summing, which keeps a prediction linear in the elements."""
    return {column_name(feature, name): float(f(values).sum()) for name, f in TRANSFORMS.items()}
