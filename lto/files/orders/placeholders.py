"""What systems write in a cell that has no value."""

from dataclasses import replace

from lto.files.tables.column import Column

# In lower case. Database dumps write \N.
_PLACEHOLDERS = {"-", "n/a", "#n/a", "na", "nan", "nat", "null", "none", "\\n", "0000-00-00"}


def without_placeholders(column: Column) -> Column:
    """The column with cells such as NULL made empty. That suits dates and numbers, never ids."""
    cells = column.map(lambda cell: "" if cell.lower() in _PLACEHOLDERS else cell)
    return replace(column, cells=cells)
