"""How large a file may be. Each limit is checked before the memory for it is spent."""

from lto.errors import InputError

MOST_ROWS = 5_000_000
MOST_UNPACKED_BYTES = 1_000_000_000
MOST_LINE_BYTES = 1_000_000


def check_rows(place: object, rows: int) -> None:
    if rows > MOST_ROWS:
        raise InputError(f"{place}: it has more than the limit of {MOST_ROWS:,} rows")


def check_size(place: object, size: int, limit: int = MOST_UNPACKED_BYTES) -> None:
    if size > limit:
        raise InputError(f"{place}: its unpacked size is past the limit of {limit:,} bytes")
