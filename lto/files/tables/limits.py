"""How large a file may be. Each limit is checked before the memory for it is spent."""

from pathlib import Path

from lto.errors import InputError

MOST_ROWS = 5_000_000
MOST_COLUMNS = 16_384
MOST_UNPACKED_BYTES = 1_000_000_000
MOST_LINE_BYTES = 1_000_000
# Tables shrink 3 to 30 times. A large one that shrank far more holds filler.
_MOST_SHRINKAGE = 200
_HARMLESS_BYTES = 50_000_000


def check_rows(place: object, rows: int, what: str = "rows") -> None:
    if rows > MOST_ROWS:
        raise InputError(f"{place}: it has more than the limit of {MOST_ROWS:,} {what}")


def refuse_counts(place: object, count: int, things: str, fewest: int, most: int) -> None:
    if not fewest <= count <= most:
        raise InputError(
            f"{place}: it has {count:,} {things}, and {fewest} to {most:,} are allowed"
        )


def most_unpacked_bytes(path: Path) -> int:
    return min(MOST_UNPACKED_BYTES, _HARMLESS_BYTES + _MOST_SHRINKAGE * path.stat().st_size)


def check_size(place: object, size: int, limit: int = MOST_UNPACKED_BYTES) -> None:
    if size > limit:
        raise InputError(f"{place}: its unpacked size is past the limit of {limit:,} bytes")
