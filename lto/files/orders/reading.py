"""Reading an order export, of whichever layout."""

from dataclasses import replace
from pathlib import Path

from lto.errors import InputError
from lto.files.orders.baskets import basket_grid, is_basket_header, looks_like_baskets, read_baskets
from lto.files.orders.choosing import Wanted
from lto.files.orders.export import Columns, Export, ExportOptions
from lto.files.orders.lines import order_lines, read_lines
from lto.files.tables.grid import Grid
from lto.files.tables.headers import Header
from lto.files.tables.numbers import readings
from lto.files.tables.sources import open_grids

_OTHER_LAYOUTS = (
    "If each row is a whole order, set layout=baskets. "
    "If the file has no header, set layout=headerless and name the columns 1, 2, 3"
)


def read_export(path: Path, options: ExportOptions, notes: list[str]) -> Export:
    """Adds to `notes` all that was chosen, guessed or left out."""
    grids = open_grids(path, options.spelling, options.sheet)
    header = order_lines(options).header_in(grids)
    if _holds_baskets(header, basket_grid(grids), options):
        export = read_baskets(basket_grid(grids), notes)
    else:
        export = _read_table(header, options, notes)
    note_encoding(header.grid, notes)
    others = [grid for grid in grids if grid.sheet not in (None, header.grid.sheet)]
    return replace(export, other_sheets=others, spelling=options.spelling)


def note_encoding(grid: Grid, notes: list[str]) -> None:
    if grid.encoding.guessed:
        notes.append(
            f"{grid.place} is not in UTF-8, and was read as {grid.encoding.name}; "
            "encoding= sets another."
        )


def _holds_baskets(header: Header, grid: Grid, options: ExportOptions) -> bool:
    if options.layout or options.columns != Columns():
        return options.layout == "baskets"
    # One usual name may be a product, such as a ticket, unless it heads the widest of the rows.
    widest = header.row == 1 and len(header.names) == max(map(len, header.grid.head))
    is_table = order_lines(options).score(header.names) >= (1 if widest else 2)
    return is_basket_header(header.names) or (not is_table and looks_like_baskets(grid))


def _read_table(header: Header, options: ExportOptions, notes: list[str]) -> Export:
    wanted = order_lines(options)
    if options.layout == "headerless":
        width = max(map(len, header.grid.head), default=0)
        return read_lines(
            Header(header.grid, 0, [str(k + 1) for k in range(width)]), options, notes
        )
    if options.layout is None and not order_lines(ExportOptions()).score(header.names):
        _refuse_possible_data(header, wanted)
    return read_lines(header, options, notes)


def _refuse_possible_data(header: Header, wanted: Wanted) -> None:
    """Nothing in this row is a usual name, so it may not be a header at all."""
    asked = (wanted.asked or {}).values()
    if not asked:
        try:
            wanted.positions(header)
        except InputError as error:
            raise InputError(f"{error}. {_OTHER_LAYOUTS}") from error
    if all(map(str.isdecimal, asked)) and any(map(readings, header.names)):
        raise header.error(
            f"row {header.row} may be a header or data; set layout=table or layout=headerless"
        )
