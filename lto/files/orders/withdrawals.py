"""Columns that mark a row as cancelled or returned."""

import re

from lto.files.orders.sifting import Sieve, without_placeholders
from lto.files.tables.column import Column
from lto.files.tables.headers import Header, key

_CANCELLED = (
    "cancel+(ed|ation)?|void(ed)?|deleted|storn(o|iert)|annul+(e|ee|ato)|(cancel|anul)ad[oa]"
    "|geannuleerd"
)
_RETURNED = "return(ed)?|refund(ed)?|credit(note|memo)|retoure?|gutschrift|devolucion|devuelto"
_KINDS = {"cancelled": _CANCELLED, "returned": _RETURNED}
_STATUS_NAME = re.compile(
    r".*status(code|name)?|statut|estado|stato|(order|line)?state"
    r"|(order|line|transaction|document|doc|invoice)?type"
)
_FLAG_NAME = "(is|order|line)?({})(flag|at|on|date)?"
_SET_FLAG = re.compile(r"y|yes|true|t|x|ja|oui|si|1|10|\d*[1-9]\d{3}.*")
# These hold for a whole order, though an export may fill them on its first row only.
_OF_THE_ORDER = re.compile(r"order.*|financialstatus|cancel+ed(at|on)")


def status_positions(header: Header) -> dict[str, int]:
    flag = re.compile(_FLAG_NAME.format("|".join(_KINDS.values())))
    return {
        f"status {at}": at
        for at, name in enumerate(map(key, header.names))
        if _STATUS_NAME.fullmatch(name) or flag.fullmatch(name)
    }


def drop_withdrawn(sieve: Sieve) -> None:
    for role in [role for role in sieve.columns if role.startswith("status")]:
        for kind, pattern in _KINDS.items():
            column = sieve.columns[role]
            marks = _marks(column, pattern)
            if any(marks) and _OF_THE_ORDER.fullmatch(key(column.name)):
                rows = list(zip(sieve.columns["order"].cells, column.cells, marks, strict=True))
                orders = {order for order, _, mark in rows if mark}
                marks = [mark or (not cell and order in orders) for order, cell, mark in rows]
            sieve.drop(f"that {column.name!r} marks as {kind}", marks)


def _marks(column: Column, pattern: str) -> list[bool]:
    word = re.compile(f"(wc|order|line|fully)?({pattern})(by[a-z]+)?")
    is_flag = bool(re.fullmatch(_FLAG_NAME.format(pattern), key(column.name)))
    return without_placeholders(column).map(
        lambda cell: bool(word.fullmatch(key(cell)) or (is_flag and _SET_FLAG.fullmatch(key(cell))))
    )
