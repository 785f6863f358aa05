"""A table that can't be read is refused with its place and the reason."""

import gzip
from pathlib import Path

import pytest

import lto
from lto.files.tables.ids import identifier
from lto.files.tables.table import read_table
from tests.files.tables.reading import read
from tests.support.spellings import parquet, workbook, zipped


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ('sku,quantity\n"a,1\nb,2\n"c",3', "row 2: a quote is not closed"),
        ("title\n\nsku,quantity\na,1\n\nb,x", "row 6, column quantity"),
        ("sku,SKU,quantity\na,a,1", "'sku' is repeated"),
        ("sku,quantity\né,1\n".encode() + b"\xe9,2", "line 3: not text in utf-8"),
        (gzip.compress(b"sku,quantity\na,1\n")[:-6], "damaged"),
        (parquet(["sku", "quantity"], [["a", 1]])[:-20], "Parquet file is damaged"),
        pytest.param(
            zipped("<x/>", "xl/workbook.xml"), "workbook is damaged", marks=pytest.mark.slow
        ),
        pytest.param(workbook(Sheet=[]), "workbook is empty", marks=pytest.mark.slow),
    ],
    ids=range(8),
)
def test_faults_are_named(content, message):
    with pytest.raises(lto.InputError, match=f"t.csv.*{message}"):
        read(content)


def test_only_files_are_read():
    with pytest.raises(lto.InputError, match="this is a folder"):
        read_table(Path(), {"sku": identifier})
