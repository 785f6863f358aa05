import gzip
import io
import tracemalloc
import zipfile
from pathlib import Path

import pytest
import xlsxwriter

import lto
from lto.files.tables import limits
from lto.files.tables.ids import identifier
from lto.files.tables.numbers import count, metres, whole
from lto.files.tables.table import read_table
from tests.support.spellings import parquet, workbook, zipped

TEA = "чай"


def read(content, **columns):
    Path("t.csv").write_bytes(content.encode() if isinstance(content, str) else content)
    return list(read_table(Path("t.csv"), columns or {"sku": identifier, "quantity": count}))


def numbers(parser, separator, cells):
    text = "".join(f'a{separator}"{cell}"\n' for cell in ["n", *cells])
    return [value for (value,) in read(text, n=parser)]


@pytest.mark.parametrize(
    ("parser", "separator", "cells", "values"),
    [
        (metres, ",", ["1.234", "2"], [1.234, 2]),
        (metres, ";", ["1,234", "2"], [1.234, 2]),
        (metres, ",", ["1,234", "2,5"], [1.234, 2.5]),
        (metres, ";", ["1,234", "2.5"], [1234, 2.5]),
        (metres, "\t", ["1.234", "1.234,5", "0,125"], [1234, 1234.5, 0.125]),
        (
            metres,
            ",",
            ["1\u00a0234,5", "\u22122 m", "1'000", "\uff11\uff12"],
            [1234.5, -2, 1000, 12],
        ),
        (whole, ",", ["1,234", "2"], [1234, 2]),
        (whole, ";", ["1.000", "2"], [1000, 2]),
        (whole, "\t", ["1.234", "1.234.567"], [1234, 1234567]),
        (whole, ",", ["1.000", "12.000"], [1, 12]),
        (whole, ",", ["1.200E+03", "3 pcs", "2.0", "(3)", "4-", "+5"], [1200, 3, 2, -3, -4, 5]),
        (whole, ",", ["12,34,567"], [1234567]),
    ],
)
def test_a_column_settles_its_numbers(parser, separator, cells, values):
    assert numbers(parser, separator, cells) == values


@pytest.mark.parametrize(
    ("parser", "separator", "cells", "message"),
    [
        (whole, ",", ["1,234"], "row 2, column n: '1,234' is ambiguous: 1.234, or 1234"),
        (whole, ";", ["2", "1,234"], "row 3, column n: '1,234' is ambiguous"),
        (whole, ",", ["1,234", "5000"], "ambiguous"),
        (metres, "\t", ["1,234", "2"], "ambiguous"),
        (metres, ",", ["1,234", "2,5", "2.5"], "ambiguous"),
        (whole, ";", ["1,234", "2,0"], "'1,234' is not a whole number"),
        *((metres, ",", [cell], "not a number") for cell in ("inf", "1_0", "2²", "3 cm", "1.2.3")),
        (metres, ",", ["1e999"], "beyond the limit"),
    ],
)
def test_doubtful_numbers_are_refused(parser, separator, cells, message):
    with pytest.raises(lto.InputError, match=message):
        numbers(parser, separator, cells)


def test_a_stored_number_is_never_thousands():
    assert read(workbook(Sheet=[["x"], [1.125], ["2,5"]]), x=metres) == [(1.125,), (2.5,)]


@pytest.mark.parametrize(
    ("encoding", "names"),
    [
        ("cp1252", ["Café", "Größe 5 €", "blåbær"]),
        ("cp1250", ["Mąka", "Masło", "Śmietana", "książka"]),
        ("cp1250", ["Příliš", "žluťoučký", "kůň"]),
        ("cp1251", ["Молоко", "Хлеб"]),
        ("cp1253", ["Γάλα", "Ψωμί", "Τυρί"]),
        ("cp932", ["りんご", "バナナ", "注文"]),
        ("gbk", ["订单号", "商品", "牛奶", "面包"]),
    ],
)
def test_code_pages(encoding, names):
    text = "sku,quantity\n" + "".join(f"{name},1\n" for name in names)
    assert read(text.encode(encoding)) == [(name, 1) for name in names]


def test_an_unclear_code_page_matters_only_in_a_column_that_is_used():
    assert read(f"sku,quantity,note\na,1,{TEA}\n".encode("cp1251")) == [("a", 1)]
    with pytest.raises(lto.InputError, match="row 2, column sku: the encoding is unclear"):
        read(f"sku,quantity\n{TEA},1\n".encode("cp1251"))


def test_an_accent_stored_apart_is_the_same_id():
    assert read("sku,quantity\nCafe\u0301,1") == [("Caf\u00e9", 1)]


@pytest.mark.parametrize(
    "text",
    [
        "sku,quantity\na,1\nb,2\nTotal,3",
        "sku,quantity\na,1\nb,2\nGrand total:,",
        "note,sku,quantity\n,a,1\nSubtotal,,1\n,b,2\nSumme,,3",
        "sku,quantity\n,[pcs]\na,1\nb,2",
        "```csv\nsku,quantity\na,1\nb,2\n```",
        "| sku | quantity |\n|---|---|\n| a | 1 |\n| b | 2 |",
        "sku,quantity\na,1\n\ufeffsku,quantity\nb,2\n(2 rows affected)\n\x1a",
        '"sku" , "quantity" \n"a" , 1\nb, "2"',
        "sku   quantity\na     1\nb     2",
    ],
)
def test_rows_and_marks_that_are_not_data(text):
    assert read(text) == [("a", 1), ("b", 2)]


def test_a_row_called_total_that_adds_nothing_up_is_data():
    assert read("sku,quantity\na,1\nb,2\nTotal,7")[-1] == ("Total", 7)


def test_an_open_document_spreadsheet():
    cell = '<table:table-cell office:value-type="string"><text:p>{}</text:p></table:table-cell>'
    row = f"<table:table-row>{cell}{cell}</table:table-row>"
    rows = row.format("sku", "quantity") + row.format("a", 2)
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w") as archive:
        archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        archive.writestr("META-INF/manifest.xml", "<manifest:manifest/>")
        archive.writestr("content.xml", f'<table:table table:name="S">{rows}</table:table>')
    assert read(content.getvalue()) == [("a", 2)]


def test_a_merged_cell_stands_in_each_of_its_rows():
    content = io.BytesIO()
    with xlsxwriter.Workbook(content) as book:
        sheet = book.add_worksheet()
        sheet.write_row("C3", ["sku", "quantity"])
        sheet.merge_range("C4:C5", "a")
        sheet.write_column("D4", [1, 2, "x"])
        sheet.write("C6", "b")
    rows = read(content.getvalue(), sku=identifier, quantity=identifier)
    assert rows == [("a", "1"), ("a", "2"), ("b", "x")]
    with pytest.raises(lto.InputError, match="sheet 'Sheet1', row 6, column quantity: 'x'"):
        read(content.getvalue())


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ('sku,quantity\n"a,1\nb,2\n"c",3', "row 2: a quote is not closed"),
        ("title\n\nsku,quantity\na,1\n\nb,x", "row 6, column quantity"),
        ("sku,SKU,quantity\na,a,1", "'sku' is repeated"),
        ("sku,quantity\né,1\n".encode() + b"\xe9,2", "line 3: not text in utf-8"),
        (gzip.compress(b"sku,quantity\na,1\n")[:-6], "damaged"),
        (parquet(["sku", "quantity"], [["a", 1]])[:-20], "Parquet file is damaged"),
        (zipped("<x/>", "xl/workbook.xml"), "workbook is damaged"),
        (workbook(Sheet=[]), "workbook is empty"),
    ],
    ids=range(8),
)
def test_faults_are_named(content, message):
    with pytest.raises(lto.InputError, match=f"t.csv.*{message}"):
        read(content)


def test_only_files_are_read():
    with pytest.raises(lto.InputError, match="this is a folder"):
        read_table(Path(), {"sku": identifier})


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


def repeated(line, megabytes):
    return gzip.compress(line * (10**6 // len(line))) * megabytes


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: repeated(b"a,1\n", 900), "limit of 5,000,000 rows"),
        (lambda: repeated(b"a", 900), "line 1: longer than the limit"),
        (lambda: repeated(b"a" * 999 + b"\n", 900), "unpacked size is past the limit"),
        (lambda: far_apart_cells("XFD1048576"), "its cells need more than the limit"),
        (lambda: far_apart_cells("CA1048576"), "its cells need more than the limit"),
        (padded_workbook, "unpacked size is past the limit"),
    ],
)
def test_what_is_past_a_limit_is_refused_in_little_memory(make, message):
    content = make()
    tracemalloc.start()
    with pytest.raises(lto.InputError, match=message):
        read(content)
    _, peak = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    assert peak < 20_000_000


@pytest.mark.parametrize("kind", ["text", "parquet", "workbook"])
def test_the_limit_on_rows_holds_for_every_format(monkeypatch, kind):
    def table(rows):
        header, body = ["sku", "quantity"], [["a", 1]] * rows
        if kind == "text":
            return "sku,quantity\n" + "a,1\n" * rows
        return parquet(header, body) if kind == "parquet" else workbook(Sheet=[header, *body])

    monkeypatch.setattr(limits, "MOST_ROWS", 3)
    assert len(read(table(3))) == 3
    with pytest.raises(lto.InputError, match="limit of 3 rows"):
        read(table(4))
