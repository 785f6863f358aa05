"""Writes a table in one of the many ways that people and their programs do."""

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


def zipped(content, name="export.csv"):
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr(name, content)
    return packed.getvalue()


PACKERS = [bytes, bytes, bytes, gzip.compress, bz2.compress, lzma.compress, zipped]


def workbook(**sheets):
    content = io.BytesIO()
    with xlsxwriter.Workbook(content, {"in_memory": True, "strings_to_formulas": False}) as book:
        dated = book.add_format({"num_format": "dd/mm/yyyy hh:mm"})
        for name, rows in sheets.items():
            sheet = book.add_worksheet(name)
            for r, row in enumerate(rows):
                for c, cell in enumerate(row):
                    sheet.write(r, c, cell, dated if hasattr(cell, "strftime") else None)
    return content.getvalue()


def parquet(header, rows):
    content = io.BytesIO()
    pq.write_table(pa.table(list(map(list, zip(*rows, strict=True))), names=header), content)
    return content.getvalue()


def spelt(rng, header, rows):
    """The bytes of a file that holds the table. Cells are text, numbers or None."""
    header, rows = _rearranged(rng, header, rows)
    kind = rng.random()
    if kind < 0.1:
        return parquet(header, rows)
    table = [*rng.sample(TITLES, rng.randint(0, 3)), header]
    for row in rows:
        table += [row] + [[]] * (rng.random() < 0.1) + [header] * (rng.random() < 0.03)
    if kind < 0.2:
        return workbook(Notes=[["See the next sheet"]], Data=[[None, *row] for row in table])
    return rng.choice(PACKERS)(_text(rng, table).encode(rng.choice(ENCODINGS)))


def _rearranged(rng, header, rows):
    case = rng.choice([str, str.upper, str.title])
    header = [case(name).replace("_", rng.choice("_ ")) for name in header]
    if rng.random() < 0.5:
        header = [*header, "Remark"]
        rows = [[*row, rng.choice(["", "a, b; c", 'a "b"', "two\nlines"])] for row in rows]
    order = rng.sample(range(len(header)), len(header))
    return [header[k] for k in order], [[row[k] for k in order] for row in rows]


def _text(rng, table):
    separator, ending = rng.choice(",;\t|"), rng.choice(["\n", "\r\n", "\r"])
    marks = str.maketrans(rng.choice([{",": ""}, {}, {".": ",", ",": ""}, {".": ",", ",": "."}]))
    padding, trailing = rng.choice(["", " "]), [""] * rng.randint(0, 2)
    quoting = rng.choice([csv.QUOTE_MINIMAL, csv.QUOTE_ALL])
    decimals = rng.choice([1, 2, 4])

    def cell(value):
        if isinstance(value, int | float):
            whole = isinstance(value, int) and abs(value) < 1000
            value = (str(value) if whole else f"{value:,.{decimals}f}").translate(marks)
        return padding + (value or "") + padding

    lines = [f"sep={separator}"] * (rng.random() < 0.2)
    for row in table:
        line = io.StringIO()
        csv.writer(line, delimiter=separator, quoting=quoting).writerow(
            [*map(cell, row), *trailing]
        )
        lines.append(line.getvalue().removesuffix("\r\n"))
    return ending.join(lines) + ending * rng.randint(0, 2)


def damaged(rng, content):
    """Cut short, or with bytes changed, added, dropped or repeated."""
    for _ in range(rng.randint(1, 4)):
        at, length = rng.randrange(len(content) + 1), rng.randint(1, 12)
        junk = rng.choice(
            [
                rng.randbytes(length),
                b'"',
                b"\0",
                b"\n",
                b",",
                b";",
                b"-",
                b"1e999",
                b"nan",
                b"[",
                b"&",
            ]
        )
        content = rng.choice(
            [
                content[:at],
                content[:at] + junk + content[at:],
                content[:at] + junk + content[at + len(junk) :],
                content[:at] + content[at + length :],
                content[:at] + content[at // 2 :],
            ]
        )
    return content
