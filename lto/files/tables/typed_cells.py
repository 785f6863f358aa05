"""The text of a cell that a workbook or a Parquet file stores with a type."""

from datetime import timedelta
from decimal import Decimal
from typing import Any

# Spreadsheets keep 15 digits, and the rest is noise from formulas.
_DIGITS = 15


def as_text(value: Any) -> str:
    if isinstance(value, str):
        return value
    if isinstance(value, float):
        if value.is_integer():
            return str(int(value))
        return "" if value != value else f"{value:.{_DIGITS}g}"
    if isinstance(value, Decimal):
        return f"{value.normalize():f}"
    if isinstance(value, timedelta):
        minutes, seconds = divmod(round(value.total_seconds()), 60)
        return f"{minutes // 60}:{minutes % 60:02}:{seconds:02}"
    if isinstance(value, bytes):
        return value.decode(errors="backslashreplace")
    if isinstance(value, list):
        return "|".join(map(as_text, value))
    return "" if value is None else str(value)
