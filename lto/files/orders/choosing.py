"""Choosing a table's sheet, header and columns by their usual names, or by what the user asks."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass

from lto.errors import unknown
from lto.files.orders.export import NO_COLUMN
from lto.files.orders.usual_names import LINE_NUMBER_OR_SKU, UsualNames
from lto.files.tables.grid import Grid, Row
from lto.files.tables.headers import Header, best_header, key


@dataclass(frozen=True)
class Wanted:
    """A kind of table.

    Attributes
    ----------
    roles
        The usual names of each column, by what it holds.
    sheets
        What its sheet is usually called.
    asked
        The user's choices, by role. None where there are no keys to make them with.
    filled
        Optional roles that have a cell in every row, if the table has them at all.
    """

    roles: Mapping[str, UsualNames]
    required: Collection[str]
    sheets: UsualNames
    asked: Mapping[str, str] | None = None
    filled: Collection[str] = ()

    def header_in(self, grids: list[Grid]) -> Header:
        if grids[0].sheet is None:
            return best_header(grids, self.score)
        headers = [best_header([grid], self.score) for grid in grids]
        fitting = [header for header in headers if self.fits(header)]
        named = [header for header in fitting if self.names_sheet(header.grid)]
        if len(likely := named or fitting) > 1:
            sheets = ", ".join(repr(header.grid.sheet) for header in likely)
            advice = "FILE#SHEET" if self.asked is None else "sheet=NAME"
            raise likely[0].error(f"the sheets {sheets} all fit; choose one with {advice}")
        return likely[0] if likely else max(headers, key=lambda header: self.score(header.names))

    def names_sheet(self, grid: Grid) -> bool:
        return self.sheets.rank(grid.sheet or "") is not None

    def fits(self, header: Header) -> bool:
        return all(self._has(header.names, role) for role in self.required)

    def score(self, names: Row) -> int:
        return sum(self._has(names, role) for role in self.roles) if any(names) else 0

    def positions(self, header: Header) -> dict[str, int]:
        """The column of each role that the table has."""
        asked = self.asked or {}
        found = {r: position_of(header, r, name) for r, name in asked.items() if name != NO_COLUMN}
        if len(set(found.values())) < len(found):
            raise header.error("two of the columns.… keys name the same column")
        for role in self.roles:
            if role not in asked and (best := self._likeliest(header, role, found.values())):
                if len(best) > 1:
                    names = " or ".join(f"{header.names[at]!r} (column {at + 1})" for at in best)
                    raise header.error(f"the {role} may be {names}; {self._advice([role])}")
                found[role] = best[0]
        if missing := [role for role in self.required if role not in found]:
            raise header.error(
                f"no column has a usual name for the {' or the '.join(missing)}; "
                f"found {header.listing or 'no names'}; {self._advice(missing)}"
            )
        return {role: found[role] for role in (*self.roles, *found) if role in found}

    def _has(self, names: Row, role: str) -> bool:
        asked = (self.asked or {}).get(role)
        if asked and key(asked) and key(asked) in map(key, names):
            return True
        return any(self.roles[role].rank(name) is not None for name in names if name)

    def _likeliest(self, header: Header, role: str, taken: Collection[int]) -> list[int]:
        ranks = {
            at: (rank, key(name) == LINE_NUMBER_OR_SKU)
            for at, name in enumerate(header.names)
            if at not in taken and (rank := self.roles[role].rank(name)) is not None
        }
        return [at for at, rank in ranks.items() if rank == min(ranks.values())]

    def _advice(self, roles: list[str]) -> str:
        if self.asked is None:
            return "name " + " and ".join(f"one column {role!r}" for role in roles)
        return "say which with " + " ".join(f"columns.{role}=NAME" for role in roles)


def position_of(header: Header, role: str, name: str) -> int:
    exact = [at for at, cell in enumerate(header.names) if cell == name.strip()]
    alike = [at for at, cell in enumerate(header.names) if key(cell) == key(name) != ""]
    if len(matches := exact or alike) > 1:
        choices = " or ".join(f"columns.{role}={at + 1}" for at in matches)
        raise header.error(f"the column {name!r} is repeated; choose with {choices}")
    if matches:
        return matches[0]
    if name.isascii() and name.isdecimal() and 1 <= float(name) <= len(header.names):
        return int(name) - 1
    complaint = unknown("column", name, filter(None, header.names[:100]))
    raise header.error(f"columns.{role}: {complaint}")
