"""Tables that describe the user's warehouse, in files or on sheets of the export's workbook."""

from collections.abc import Collection
from pathlib import Path

from lto.files.orders import usual_names
from lto.files.orders.export import Export
from lto.files.orders.reading import note_guessed_encoding
from lto.files.orders.row_filter import RowFilter
from lto.files.orders.table_spec import TableSpec
from lto.files.tables.body import read_body
from lto.files.tables.column import Column
from lto.files.tables.headers import Header, refuse_misspelling
from lto.files.tables.sources import open_grids
from lto.words import counted


def stock_table(required: Collection[str]) -> TableSpec:
    """A table of stock, which must have the `required` ones of "pod", "sku" and "quantity"."""
    roles = {"pod": usual_names.LOCATION, "sku": usual_names.SKU, "quantity": usual_names.STOCK}
    return TableSpec(roles=roles, required=required, sheets=usual_names.STOCK_SHEETS)


class OwnTables:
    """Finds and reads the tables that come with an `export`, such as stock or stations.

    In each method, `spec` is the kind of table, and `thing` is what the notes call one of its
    rows, such as "station".
    """

    def __init__(self, export: Export, notes: list[str]) -> None:
        self._export = export
        self._notes = notes

    def header(self, spec: TableSpec, path: Path | None) -> Header | None:
        """Find a table's header in the file at `path`, or without one on a sheet of the export.

        It is None if the user has no such table.
        """
        if path is not None:
            return spec.find_header(open_grids(path, self._export.hints))

        sheets = [grid for grid in self._export.other_sheets if spec.has_usual_sheet_name(grid)]
        if not sheets:
            return None
        header = spec.find_header(sheets)
        if not spec.fits(header):
            needed = " and ".join(spec.required)
            self._notes.append(f"Ignored {header.grid.place}, where no {needed} column was found.")
            return None
        return header

    def read_rows(self, spec: TableSpec, header: Header, thing: str) -> RowFilter:
        """Read the rows below a header, so that the caller can leave some of them out."""
        positions = spec.find_positions(header)
        taken = set(positions.values())
        extra_names = [name for position, name in enumerate(header.names) if position not in taken]
        for role in spec.roles:
            if role not in positions:
                refuse_misspelling(header, extra_names, absent=role)

        filled = [role for role in positions if role in spec.required or role in spec.filled]
        body = read_body(header, positions, filled)

        any_column = next(iter(body.columns.values()))
        rows = counted(len(any_column.cells), thing)
        self._notes.append(f"Read {rows} from {header.grid.place}: {header.describe(positions)}.")
        note_guessed_encoding(header.grid, self._notes)
        return RowFilter(body, self._notes)

    def read_columns(self, spec: TableSpec, header: Header, thing: str) -> dict[str, Column]:
        """By role: the columns below a header, with all their rows. An empty table is refused."""
        rows = self.read_rows(spec, header, thing)
        if not rows:
            raise header.error(f"there is no {thing}")
        return rows.columns
