"""Tables that describe the user's warehouse, in files or on sheets of the export's workbook."""

from pathlib import Path

from lto.files.orders.choosing import Wanted
from lto.files.orders.export import Export
from lto.files.orders.reading import note_encoding
from lto.files.orders.sifting import Sieve
from lto.files.tables.body import read_body
from lto.files.tables.column import Column
from lto.files.tables.headers import Header, refuse_near_miss
from lto.files.tables.sources import open_grids
from lto.words import counted


class OwnTables:
    def __init__(self, export: Export, notes: list[str]) -> None:
        self._export, self._notes = export, notes

    def header(self, wanted: Wanted, path: Path | None) -> Header | None:
        """None if the user has no such table."""
        if path is not None:
            return wanted.header_in(open_grids(path, self._export.spelling))
        sheets = list(filter(wanted.names_sheet, self._export.other_sheets))
        if not sheets:
            return None
        if not wanted.fits(header := wanted.header_in(sheets)):
            needed = " and ".join(wanted.required)
            self._notes.append(f"Ignored {header.grid.place}, where no {needed} column was found.")
            return None
        return header

    def sieve(self, wanted: Wanted, header: Header, thing: str) -> Sieve:
        positions = wanted.positions(header)
        spare = [name for at, name in enumerate(header.names) if at not in positions.values()]
        for role in wanted.roles.keys() - positions.keys():
            refuse_near_miss(header, spare, role)
        filled = [role for role in positions if role in (*wanted.required, *wanted.filled)]
        body = read_body(header, positions, filled)
        rows = counted(len(body.columns[next(iter(positions))].cells), thing)
        self._notes.append(f"Read {rows} from {header.grid.place}: {header.roles(positions)}.")
        note_encoding(header.grid, self._notes)
        return Sieve(body, self._notes)

    def listing(self, wanted: Wanted, header: Header, thing: str) -> dict[str, Column]:
        if not (sieve := self.sieve(wanted, header, thing)):
            raise header.error(f"there is no {thing}")
        return sieve.columns
