"""Writes a table in one of the many ways that people and their programs do.

Each `rng` is a `random.Random`. A cell is text, a number or None.
"""

import bz2
import csv
import gzip
import io
import lzma
import zipfile

import pyarrow as pa
import pyarrow.parquet as pq
import xlsxwriter

ENCODINGS = ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"]
TITLES = [["Open orders, by line"], ["# Exported: 2026-03-04"], ["Site", "North; hall 2"], []]
REMARKS = ["", "a, b; c", 'a "b"', "two\nlines"]
# Each turns 1,234.5 into the spelling beside it.
NUMBER_STYLES = [
    {",": ""},  # 1234.5
    {},  # 1,234.5
    {".": ",", ",": ""},  # 1234,5
    {".": ",", ",": "."},  # 1.234,5
]
TROUBLESOME_BYTES = [b'"', b"\0", b"\n", b",", b";", b"-", b"1e999", b"nan", b"[", b"&"]


def zipped(content, name="export.csv"):
    """The bytes of a zip archive that holds one file."""
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr(name, content)
    return packed.getvalue()


def workbook(**sheets):
    """The bytes of an xlsx file, from the rows of each sheet by name."""
    content = io.BytesIO()
    with xlsxwriter.Workbook(content, {"in_memory": True, "strings_to_formulas": False}) as book:
        date_format = book.add_format({"num_format": "dd/mm/yyyy hh:mm"})
        for name, rows in sheets.items():
            sheet = book.add_worksheet(name)
            for row_index, row in enumerate(rows):
                for column, cell in enumerate(row):
                    is_date = hasattr(cell, "strftime")
                    sheet.write(row_index, column, cell, date_format if is_date else None)
    return content.getvalue()


def parquet(header, rows):
    """The bytes of a Parquet file."""
    columns = [list(column) for column in zip(*rows, strict=True)]
    content = io.BytesIO()
    pq.write_table(pa.table(columns, names=header), content)
    return content.getvalue()


def spelt(rng, header, rows):
    """The bytes of a file that holds the table: Parquet, a workbook, or most often text."""
    header, rows = _rearranged(rng, header, rows)
    kind = rng.random()
    if kind < 0.1:
        return parquet(header, rows)

    table = _with_clutter(rng, header, rows)
    if kind < 0.2:
        indented = [[None, *row] for row in table]
        return workbook(Notes=[["See the next sheet"]], Data=indented)

    pack = rng.choice([bytes, bytes, bytes, gzip.compress, bz2.compress, lzma.compress, zipped])
    text = _as_text(rng, table)
    return pack(text.encode(rng.choice(ENCODINGS)))


def damaged(rng, content):
    """The content cut short, or with bytes changed, added, dropped or repeated."""
    for _ in range(rng.randint(1, 4)):
        position = rng.randrange(len(content) + 1)
        length = rng.randint(1, 12)
        junk = rng.choice([rng.randbytes(length), *TROUBLESOME_BYTES])

        before = content[:position]
        after = content[position:]
        content = rng.choice(
            [
                before,
                before + junk + after,
                before + junk + after[len(junk) :],
                before + after[length:],
                before + content[position // 2 :],
            ]
        )
    return content


def _rearranged(rng, header, rows):
    """With the names spelt otherwise, the columns shuffled, and perhaps one more."""
    case = rng.choice([str, str.upper, str.title])
    header = [case(name).replace("_", rng.choice("_ ")) for name in header]
    if rng.random() < 0.5:
        header = [*header, "Remark"]
        rows = [[*row, rng.choice(REMARKS)] for row in rows]

    positions = rng.sample(range(len(header)), len(header))

    def shuffled(row):
        return [row[position] for position in positions]

    return shuffled(header), [shuffled(row) for row in rows]


def _with_clutter(rng, header, rows):
    """All rows of a file: titles, the header, and data among empty rows and repeated headers."""
    table = rng.sample(TITLES, rng.randint(0, 3))
    table.append(header)
    for row in rows:
        table.append(row)
        if rng.random() < 0.1:
            table.append([])
        if rng.random() < 0.03:
            table.append(header)
    return table


def _as_text(rng, table):
    separator = rng.choice(",;\t|")
    line_ending = rng.choice(["\n", "\r\n", "\r"])
    number_style = str.maketrans(rng.choice(NUMBER_STYLES))
    padding = rng.choice(["", " "])
    trailing_cells = [""] * rng.randint(0, 2)
    quoting = rng.choice([csv.QUOTE_MINIMAL, csv.QUOTE_ALL])
    decimals = rng.choice([1, 2, 4])

    def cell_text(value):
        if isinstance(value, int) and abs(value) < 1000:
            value = str(value)
        elif isinstance(value, int | float):
            value = f"{value:,.{decimals}f}".translate(number_style)
        return padding + (value or "") + padding

    lines = [f"sep={separator}"] if rng.random() < 0.2 else []
    for row in table:
        line = io.StringIO()
        writer = csv.writer(line, delimiter=separator, quoting=quoting)
        writer.writerow([*map(cell_text, row), *trailing_cells])
        lines.append(line.getvalue().removesuffix("\r\n"))
    return line_ending.join(lines) + line_ending * rng.randint(0, 2)
