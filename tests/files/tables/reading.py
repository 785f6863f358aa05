"""Reading a table whose content a test gives."""

from pathlib import Path

from lto.files.tables.ids import identifier
from lto.files.tables.numbers import count
from lto.files.tables.table import read_table


def read(content, **parsers):
    """The rows of t.csv with this text or these bytes. By default, a SKU and a quantity each."""
    path = Path("t.csv")
    path.write_bytes(content.encode() if isinstance(content, str) else content)
    return list(read_table(path, parsers or {"sku": identifier, "quantity": count}))
