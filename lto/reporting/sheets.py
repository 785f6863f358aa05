"""The kind of pick list that several problems have."""

from collections.abc import Sequence

from lto.files.output.printed_sheets import Sheet


def grouped_sheet(
    name: str,
    header: Sequence[str],
    rows: Sequence[Sequence[str | float | None]],
    *,
    group_through: str,
) -> Sheet:
    """A sheet in which a line sets off each group of rows.

    The rows of a group agree in all columns from the first to the one headed `group_through`.
    """
    return Sheet(name=name, header=header, rows=rows, group_by=header.index(group_through) + 1)
