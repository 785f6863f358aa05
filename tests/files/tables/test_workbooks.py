"""What only a workbook has."""

import io
import zipfile

import pytest
import xlsxwriter

import lto
from lto.files.tables.ids import identifier
from tests.files.tables.reading import read


@pytest.mark.slow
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


@pytest.mark.slow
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
