"""The text of a cell that a workbook or a Parquet file stores with a type."""

from datetime import timedelta
from decimal import Decimal
from math import isnan

# Spreadsheets keep 15 digits, and the rest is noise from formulas.
_SIGNIFICANT_DIGITS = 15


def as_text(value: object) -> str:
    """A stored value as it would stand in a text file. None and NaN are empty cells."""
    if isinstance(value, str):
        return value
    if isinstance(value, float):
        if value.is_integer():
            return str(int(value))
        return "" if isnan(value) else f"{value:.{_SIGNIFICANT_DIGITS}g}"
    if isinstance(value, Decimal):
        return f"{value.normalize():f}"
    if isinstance(value, timedelta):
        all_minutes, seconds = divmod(round(value.total_seconds()), 60)
        hours, minutes = divmod(all_minutes, 60)
        return f"{hours}:{minutes:02}:{seconds:02}"
    if isinstance(value, bytes):
        return value.decode(errors="backslashreplace")
    if isinstance(value, list):
        return "|".join(map(as_text, value))
    return "" if value is None else str(value)
