"""Ids stay the text that they are."""

import csv
import random
from pathlib import Path

import pytest

from lto.files.tables.ids import identifier
from lto.files.tables.table import read_table, write_table
from tests.files.tables.reading import read


def test_an_accent_stored_apart_is_the_same_id():
    assert read("sku,quantity\nCafe\u0301,1") == [("Caf\u00e9", 1)]


@pytest.mark.parametrize("seed", range(10))
def test_any_id_reads_back_and_starts_no_formula(seed):
    rng = random.Random(seed)
    pieces = [*"'=+-@\t\r\n ,;|\"#a1é\u00a0", "Total", "sep=", "```", "order"]
    ids = ["".join(rng.choices(pieces, k=rng.randint(1, 4))) for _ in range(400)]
    rows = list(zip(ids[::2], ids[1::2], strict=True))
    write_table(Path("ids.csv"), ["pod", "sku"], rows)
    assert list(read_table(Path("ids.csv"), {"pod": identifier, "sku": identifier})) == rows

    with Path("ids.csv").open(newline="", encoding="utf-8") as file:
        first_characters = {cell[0] for row in csv.reader(file) for cell in row}
    assert first_characters.isdisjoint("=+-@\t\r\n ")
