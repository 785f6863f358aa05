"""An encoding that the user names, and that doesn't fit the file."""

import encodings
import pkgutil
from contextlib import suppress
from pathlib import Path

import pytest

import lto
from lto.files.documents import validate
from lto.files.orders.export import ExportOptions
from lto.files.orders.reading import read_export
from tests.support.inputs import imported

WESTERN = "order,sku\n1,Café\n2,Größe\n".encode("cp1252")
ESCAPED_SURROGATE = b"order,sku\n1,\xe9\n2,\\ud800\n"


@pytest.mark.parametrize(
    ("content", "encoding", "line"),
    [
        (WESTERN, "utf-16", 1),
        (WESTERN, "utf-32", 1),
        (WESTERN, "punycode", 1),
        ("订单,sku\n1,a\n".encode("utf-16-le"), "utf-16", 1),
        (ESCAPED_SURROGATE, "unicode-escape", 3),
    ],
)
def test_the_file_and_the_encoding_are_named(content, encoding, line):
    with pytest.raises(lto.InputError, match=f"export, line {line}: not text in {encoding}"):
        imported(content, encoding=encoding)


@pytest.mark.slow
@pytest.mark.parametrize("content", [WESTERN, ESCAPED_SURROGATE])
def test_every_codec_gives_text_that_can_be_stored_or_else_an_input_error(content):
    path = Path("export.csv")
    path.write_bytes(content)
    for codec in pkgutil.iter_modules(encodings.__path__):
        with suppress(lto.InputError):
            options = validate(ExportOptions, {"encoding": codec.name})
            for lines in read_export(path, options, notes=[]).orders.values():
                "".join(lines).encode("utf-8")
