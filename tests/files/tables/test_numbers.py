"""Numbers, and how a column settles their decimal mark."""

import pytest

import lto
from lto.files.tables.numbers import metres, whole
from tests.files.tables.reading import read
from tests.support.spellings import workbook


def read_numbers(parser, separator, cells):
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
    assert read_numbers(parser, separator, cells) == values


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
        read_numbers(parser, separator, cells)


@pytest.mark.slow
def test_a_stored_number_is_never_thousands():
    assert read(workbook(Sheet=[["x"], [1.125], ["2,5"]]), x=metres) == [(1.125,), (2.5,)]
