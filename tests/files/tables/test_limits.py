"""A file that is too large is refused before the memory for it is spent."""

import gzip
import io
import tracemalloc
import zipfile

import pytest
import xlsxwriter

import lto
from lto.files.tables import limits
from tests.files.tables.reading import read
from tests.support.spellings import parquet, workbook


def far_apart_cells(corner):
    content = io.BytesIO()
    with xlsxwriter.Workbook(content) as book:
        sheet = book.add_worksheet()
        sheet.write("A1", "sku")
        sheet.write(corner, 1)
    return content.getvalue()


def padded_workbook():
    content = io.BytesIO(workbook(Sheet=[["sku", "quantity"]]))
    with zipfile.ZipFile(content, "a", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/filler.xml", b" " * 90_000_000)
    return content.getvalue()


def gzip_of_repeats(line, megabytes):
    one_megabyte = line * (10**6 // len(line))
    return gzip.compress(one_megabyte) * megabytes


@pytest.mark.slow
@pytest.mark.parametrize(
    ("make_content", "message"),
    [
        (lambda: gzip_of_repeats(b"a,1\n", 900), "limit of 5,000,000 rows"),
        (lambda: gzip_of_repeats(b"a", 900), "line 1: longer than the limit"),
        (lambda: gzip_of_repeats(b"a" * 999 + b"\n", 900), "unpacked size is past the limit"),
        (lambda: far_apart_cells("XFD1048576"), "its cells need more than the limit"),
        (lambda: far_apart_cells("CA1048576"), "its cells need more than the limit"),
        (padded_workbook, "unpacked size is past the limit"),
    ],
)
def test_what_is_past_a_limit_is_refused_in_little_memory(make_content, message):
    content = make_content()
    tracemalloc.start()
    with pytest.raises(lto.InputError, match=message):
        read(content)
    _, peak = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    assert peak < 20_000_000


@pytest.mark.parametrize(
    "kind", ["text", "parquet", pytest.param("workbook", marks=pytest.mark.slow)]
)
def test_the_limit_on_rows_holds_for_every_format(monkeypatch, kind):
    def table(rows):
        header = ["sku", "quantity"]
        body = [["a", 1]] * rows
        if kind == "text":
            return "sku,quantity\n" + "a,1\n" * rows
        return parquet(header, body) if kind == "parquet" else workbook(Sheet=[header, *body])

    monkeypatch.setattr(limits, "MOST_ROWS", 3)
    assert len(read(table(3))) == 3
    with pytest.raises(lto.InputError, match="limit of 3 rows"):
        read(table(4))
