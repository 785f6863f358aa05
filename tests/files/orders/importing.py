"""Importing an export whose content a test gives."""

from pathlib import Path
from typing import NamedTuple

import lto
from lto.problems.pods.instance import Instance

TWO_ORDERS = {"1": {"a": 2, "b": 1}, "2": {"a": 3}}
LINES = [["1", "a", "2"], ["1", "b", "1"], ["2", "a", "3"]]


class Imported(NamedTuple):
    instance: Instance
    notes: str


def imported(content, **options):
    """Import a file with this text or these bytes. The notes are joined, to be searched."""
    Path("export").write_bytes(content.encode() if isinstance(content, str) else content)
    instance, notes = lto.import_orders("export", **options)
    return Imported(instance=instance, notes="\n".join(notes))
