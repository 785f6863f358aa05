"""Reading an order export, of whichever layout."""

from dataclasses import replace
from pathlib import Path

from lto.errors import InputError
from lto.files.orders.baskets import basket_grid, is_basket_header, looks_like_baskets, read_baskets
from lto.files.orders.export import Columns, Export, ExportOptions
from lto.files.orders.order_lines import order_lines_table, read_order_lines
from lto.files.tables.grid import Grid
from lto.files.tables.headers import Header
from lto.files.tables.numbers import is_number
from lto.files.tables.sources import open_grids

_OTHER_LAYOUTS = (
    "If each row is a whole order, set layout=baskets. "
    "If the file has no header, set layout=headerless and name the columns 1, 2, 3"
)


def read_export(path: Path, options: ExportOptions, notes: list[str]) -> Export:
    """Read the orders in a file, and add to `notes` all that was chosen, guessed or left out."""
    grids = open_grids(path, options.hints, options.sheet)
    header = order_lines_table(options).find_header(grids)

    grid_as_baskets = basket_grid(grids)
    if _holds_baskets(header, grid_as_baskets, options):
        export = read_baskets(grid_as_baskets, notes)
    elif options.layout == "headerless":
        export = read_order_lines(_numbered_header(header.grid), options, notes)
    else:
        if options.layout is None:
            _refuse_doubtful_header(header, options)
        export = read_order_lines(header, options, notes)
    note_guessed_encoding(header.grid, notes)

    other_sheets = [grid for grid in grids if grid.sheet not in (None, header.grid.sheet)]
    return replace(export, other_sheets=other_sheets, hints=options.hints)


def note_guessed_encoding(grid: Grid, notes: list[str]) -> None:
    """Say which code page a file was read in, if that was a guess."""
    if grid.encoding.guessed:
        notes.append(
            f"{grid.place} is not in UTF-8, and was read as {grid.encoding.name}; "
            "encoding= sets another."
        )


def _holds_baskets(header: Header, grid_as_baskets: Grid, options: ExportOptions) -> bool:
    """Whether each row is a whole order. `header` is the best that it has as a table."""
    if options.layout or options.columns != Columns():
        return options.layout == "baskets"
    if is_basket_header(header.names):
        return True

    # One usual name may be a product, such as a ticket, unless it heads the widest of the rows.
    is_first_and_widest = header.row == 1 and len(header.names) == _width(header.grid)
    roles_needed = 1 if is_first_and_widest else 2
    is_table = order_lines_table(options).count_roles(header.names) >= roles_needed
    return not is_table and looks_like_baskets(grid_as_baskets)


def _numbered_header(grid: Grid) -> Header:
    """For a table that has no header, one that calls its columns 1, 2, 3."""
    names = [str(number) for number in range(1, _width(grid) + 1)]
    return Header(grid=grid, row=0, names=names)


def _width(grid: Grid) -> int:
    return max(map(len, grid.head), default=0)


def _refuse_doubtful_header(header: Header, options: ExportOptions) -> None:
    """A row in which nothing is a usual name may not be a header at all."""
    by_usual_names = order_lines_table(ExportOptions())
    if by_usual_names.count_roles(header.names):
        return

    table = order_lines_table(options)
    chosen_names = list((table.asked or {}).values())
    if not chosen_names:
        try:
            table.find_positions(header)
        except InputError as error:
            raise InputError(f"{error}. {_OTHER_LAYOUTS}") from error

    chosen_by_position = all(name.isdecimal() for name in chosen_names)
    if chosen_by_position and any(is_number(name) for name in header.names):
        raise header.error(
            f"row {header.row} may be a header or data; set layout=table or layout=headerless"
        )
