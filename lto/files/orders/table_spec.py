"""Choosing a table's sheet, header and columns by their usual names, or by what the user asks."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass

from lto.errors import unknown
from lto.files.orders.export import NO_COLUMN
from lto.files.orders.usual_names import LINE_NUMBER_OR_SKU, UsualNames
from lto.files.tables.grid import Grid, Row, filled_cells
from lto.files.tables.headers import Header, best_header, name_key

_NAMES_SUGGESTED = 100


@dataclass(frozen=True)
class TableSpec:
    """A kind of table to look for, such as order lines or stock.

    Attributes
    ----------
    roles
        By role: the usual names of its column. An earlier role has first claim to a column.
    required
        The roles that the table must have.
    sheets
        What its sheet is usually called.
    asked
        By role: the column that the user chose. None where there are no keys to choose with.
    filled
        Optional roles that have a cell in every row, if the table has them at all.
    """

    roles: Mapping[str, UsualNames]
    required: Collection[str]
    sheets: UsualNames
    asked: Mapping[str, str] | None = None
    filled: Collection[str] = ()

    def find_header(self, grids: list[Grid]) -> Header:
        """The likeliest header of this table in a file. Two sheets that both fit are refused."""
        is_workbook = grids[0].sheet is not None
        if not is_workbook:
            return best_header(grids, self.count_roles)

        headers = [best_header([grid], self.count_roles) for grid in grids]
        fitting = [header for header in headers if self.fits(header)]
        if not fitting:
            return max(headers, key=lambda header: self.count_roles(header.names))

        well_named = [header for header in fitting if self.has_usual_sheet_name(header.grid)]
        likely = well_named or fitting
        if len(likely) > 1:
            sheets = ", ".join(repr(header.grid.sheet) for header in likely)
            advice = "FILE#SHEET" if self.asked is None else "sheet=NAME"
            raise likely[0].error(f"the sheets {sheets} all fit; choose one with {advice}")
        return likely[0]

    def find_positions(self, header: Header) -> dict[str, int]:
        """By role: the position of its column, for those that the table has.

        Two columns that are equally likely are refused, as is a required role without one.
        """
        positions = self._asked_positions(header)
        for role in self.roles:
            if role in (self.asked or {}):
                continue
            likeliest = self._likeliest_positions(header, role, taken=positions.values())
            if len(likeliest) > 1:
                choices = " or ".join(
                    f"{header.names[position]!r} (column {position + 1})" for position in likeliest
                )
                raise header.error(f"the {role} may be {choices}; {self._advice([role])}")
            if likeliest:
                positions[role] = likeliest[0]

        if missing := [role for role in self.required if role not in positions]:
            raise header.error(
                f"no column has a usual name for the {' or the '.join(missing)}; "
                f"found {header.listing or 'no names'}; {self._advice(missing)}"
            )

        # The user may also choose a role that has no usual names here. It comes last.
        in_order_of_roles = {role: positions[role] for role in self.roles if role in positions}
        return in_order_of_roles | positions

    def has_usual_sheet_name(self, grid: Grid) -> bool:
        """Whether a sheet is called what this table's sheet usually is."""
        return self.sheets.matches(grid.sheet or "")

    def fits(self, header: Header) -> bool:
        """Whether a header names a column for every required role."""
        return all(self._names_role(header.names, role) for role in self.required)

    def count_roles(self, names: Row) -> int:
        """For how many roles a row names a column. The more, the likelier it is the header."""
        return sum(self._names_role(names, role) for role in self.roles)

    def _names_role(self, names: Row, role: str) -> bool:
        if self.asked and role in self.asked:
            asked_key = name_key(self.asked[role])
            if asked_key and asked_key in map(name_key, names):
                return True
        return any(self.roles[role].matches(name) for name in names if name)

    def _asked_positions(self, header: Header) -> dict[str, int]:
        positions = {
            role: _asked_position(header, role, name)
            for role, name in (self.asked or {}).items()
            if name != NO_COLUMN
        }
        if len(set(positions.values())) < len(positions):
            raise header.error("two of the columns.… keys name the same column")
        return positions

    def _likeliest_positions(self, header: Header, role: str, taken: Collection[int]) -> list[int]:
        """Those of the free columns whose names rank best for a role."""
        ranks = {}
        for position, name in enumerate(header.names):
            rank = self.roles[role].rank(name)
            if rank is not None and position not in taken:
                loses_ties = name_key(name) == LINE_NUMBER_OR_SKU
                ranks[position] = (rank, loses_ties)
        best_rank = min(ranks.values(), default=None)
        return [position for position in ranks if ranks[position] == best_rank]

    def _advice(self, roles: list[str]) -> str:
        """How the user can say which columns have these roles."""
        if self.asked is None:
            return "name " + " and ".join(f"one column {role!r}" for role in roles)
        return "say which with " + " ".join(f"columns.{role}=NAME" for role in roles)


def _asked_position(header: Header, role: str, asked: str) -> int:
    """The column that the user means: by its exact name, its name's key, or its number from 1."""
    numbered = list(enumerate(header.names))
    matches = [position for position, name in numbered if name == asked.strip()]
    if not matches and name_key(asked):
        matches = [position for position, name in numbered if name_key(name) == name_key(asked)]

    if len(matches) > 1:
        choices = " or ".join(f"columns.{role}={position + 1}" for position in matches)
        raise header.error(f"the column {asked!r} is repeated; choose with {choices}")
    if matches:
        return matches[0]
    # Unlike int, float takes any number of digits.
    if asked.isascii() and asked.isdecimal() and 1 <= float(asked) <= len(header.names):
        return int(asked) - 1

    complaint = unknown("column", asked, filled_cells(header.names[:_NAMES_SUGGESTED]))
    raise header.error(f"columns.{role}: {complaint}")
