from pathlib import Path
from typing import NamedTuple

import pytest

import lto
from lto.files.tables.ids import identifier
from lto.files.tables.numbers import count
from lto.files.tables.records import IdTable, ListTable, RecordTable

HERE = Path()


class Shelf(NamedTuple):
    zone: str
    level: int


SHELVES = IdTable(
    "shelves.csv", thing="row", record=Shelf, fields={"level": count, "zone": identifier}, most=2
)


def test_fields_go_by_name_however_they_are_declared_or_stored():
    shelves = {"A": Shelf(zone="cold", level=2)}
    Path("shelves.csv").write_text("level,row,zone\n2,A,cold\n")
    assert SHELVES.read(HERE) == shelves

    SHELVES.write(HERE, shelves)
    assert Path("shelves.csv").read_text() == "row,zone,level\nA,cold,2\n"


@pytest.mark.parametrize("rows", [0, 3])
def test_too_few_or_too_many_things_are_refused(rows):
    SHELVES.write(HERE, {str(number): Shelf(zone="cold", level=1) for number in range(rows)})
    with pytest.raises(lto.InputError, match=f"it has {rows} rows, and 1 to 2 are allowed"):
        SHELVES.read(HERE)


def test_a_column_may_have_another_name_than_its_field():
    table = RecordTable("stops.csv", Shelf, column_names={"zone": "in"})
    stops = (Shelf(zone="cold", level=-1),)
    table.write(HERE, stops)
    assert Path("stops.csv").read_text() == "in,level\ncold,-1\n"
    assert table.read(HERE) == stops


def test_a_stricter_parser_holds_for_one_reading():
    table = ListTable("orders.csv", holder="order", item="shelf")
    table.write(HERE, {"O": ["A", "B", "A"]})
    with pytest.raises(lto.InputError, match=r"row 3, column shelf: 'B' is not in shelves\.csv"):
        table.read(HERE, shelf=SHELVES.known_ids({"A"}))
    assert table.read(HERE) == {"O": ("A", "B")}
