"""Declaring the CSV files of an instance or a plan, so that one declaration reads and writes each.

A `Table` is a file's name and its columns. Each subclass holds one kind of content:

- `RecordTable`: a sequence of named tuples, such as a plan's picks.
- `IdTable`: named tuples by id, such as stations.
- `UnitsTable`: units by holder and SKU, such as the stock of pods.
- `ListTable`: lists of ids by holder, such as the totes of orders.

A *holder* is whatever has or wants things. In every method, `folder` is that of the instance or
plan. Some columns can only be checked against another file, so a method that reads takes
``stricter`` parsers by column, in place of those that are declared:

>>> stock = INVENTORY.read(folder, pod=PODS.known_ids(pods))
"""

from collections.abc import Collection, Iterable, Iterator, Mapping
from pathlib import Path
from typing import Generic, NamedTuple, TypeVar, cast, get_type_hints

from lto.errors import InputError
from lto.files.tables.column import Column, Parser
from lto.files.tables.ids import KnownIds, identifier, unique_identifier
from lto.files.tables.limits import check_count
from lto.files.tables.numbers import count, whole
from lto.files.tables.table import (
    holder_rows,
    ids_by_holder,
    read_columns,
    read_table,
    units_by_holder,
    write_table,
)

RowT = TypeVar("RowT", bound=tuple[object, ...])
RecordT = TypeVar("RecordT", bound=NamedTuple)

_PARSERS_BY_TYPE: dict[type, Parser] = {str: identifier, int: whole}


class Table(Generic[RowT]):
    """A CSV file in a folder. The type parameter is that of a row, such as ``tuple[str, int]``.

    Parameters
    ----------
    file
        The file's name.
    columns
        The parser of each column by its name, in the order in which they are written.
    optional
        The columns that a user's file may lack.
    """

    def __init__(
        self, file: str, columns: Mapping[str, Parser], optional: Collection[str] = ()
    ) -> None:
        self.file = file
        self.columns = dict(columns)
        self.optional = optional

    def read_rows(self, folder: Path, **stricter: Parser) -> Iterator[RowT]:
        """The values of each row, in the order of the columns."""
        rows = read_table(folder / self.file, self.columns | stricter, self.optional)
        return cast(Iterator[RowT], rows)

    def read_columns(self, folder: Path) -> dict[str, Column]:
        """By name: the columns that the file has, as text, for checks that must name a cell."""
        return read_columns(folder / self.file, self.columns, self.optional)

    def write_rows(self, folder: Path, rows: Iterable[RowT]) -> None:
        """Write the header and the rows."""
        write_table(folder / self.file, self.columns, rows)

    def known_ids(self, ids: Collection[str], unique: bool = False) -> KnownIds:
        """A parser for another table's column that refers to the `ids` that were read from this.

        With `unique`, it also refuses an id that stands in two rows.
        """
        return KnownIds(ids, listed_in=self.file, unique=unique)

    def check_count(self, folder: Path, found: int, things: str, fewest: int, most: int) -> None:
        """Refuse the file unless the number of `things` that were `found` is within the limits."""
        check_count(folder / self.file, found, things, fewest, most)

    def error(self, folder: Path, message: object) -> InputError:
        """An error about the table as a whole, which names its file."""
        return InputError(f"{folder / self.file}: {message}")


class RecordTable(Table[RecordT]):
    """A table with a row for each of some named tuples, whose fields are ids and whole numbers.

    Parameters
    ----------
    file
        The file's name.
    record
        The class of the rows. Each field is a column.
    column_names
        By field: the name of its column, where the two differ.
    """

    def __init__(
        self, file: str, record: type[RecordT], column_names: Mapping[str, str] | None = None
    ) -> None:
        column_names = column_names or {}
        columns = {
            column_names.get(field, field): _PARSERS_BY_TYPE[field_type]
            for field, field_type in get_type_hints(record).items()
        }
        super().__init__(file, columns)
        self._record = record

    def read(self, folder: Path) -> tuple[RecordT, ...]:
        """The records, in the order of the file."""
        return tuple(map(self._record._make, self.read_rows(folder)))

    def write(self, folder: Path, records: Iterable[RecordT]) -> None:
        """Write a row for each record."""
        self.write_rows(folder, records)


class IdTable(Table[tuple[object, ...]], Generic[RecordT]):
    """A table with a row for each thing of a kind: its id, and then the fields of a named tuple.

    Parameters
    ----------
    file
        The file's name.
    thing
        What a row is, such as "station". It names the column of ids.
    record
        The class that describes one thing.
    fields
        The parser of each of the record's fields, by name.
    optional
        The fields whose column a user's file may lack.
    most
        If given, the table must have from one to this many rows.
    """

    def __init__(
        self,
        file: str,
        thing: str,
        record: type[RecordT],
        fields: Mapping[str, Parser],
        optional: Collection[str] = (),
        most: int | None = None,
    ) -> None:
        in_record_order = {field: fields[field] for field in record._fields}
        super().__init__(file, {thing: unique_identifier, **in_record_order}, optional)
        self.thing = thing
        self._record = record
        self._most = most

    def read(self, folder: Path, **stricter: Parser) -> dict[str, RecordT]:
        """The things by id, in the order of the file."""
        rows = self.read_rows(folder, **stricter)
        things = {str(name): self._record._make(fields) for name, *fields in rows}
        if self._most is not None:
            self.check_count(folder, len(things), f"{self.thing}s", fewest=1, most=self._most)
        return things

    def write(self, folder: Path, things: Mapping[str, RecordT]) -> None:
        """Write a row for each of the things, which are by id."""
        self.write_rows(folder, ((name, *fields) for name, fields in things.items()))


class UnitsTable(Table[tuple[str, str, int]]):
    """A table with the columns `holder`, ``sku`` and ``quantity``, whose parser can be given."""

    def __init__(self, file: str, holder: str, quantity: Parser = count) -> None:
        super().__init__(file, {holder: identifier, "sku": identifier, "quantity": quantity})

    def read(self, folder: Path, **stricter: Parser) -> dict[str, dict[str, int]]:
        """Units by holder and then SKU. Repeated rows add up."""
        return units_by_holder(self.read_rows(folder, **stricter))

    def write(self, folder: Path, units: dict[str, dict[str, int]]) -> None:
        """Write a row for each SKU of each holder."""
        self.write_rows(folder, holder_rows(units))


class ListTable(Table[tuple[str, str]]):
    """A table with two columns of ids, which are called `holder` and `item`."""

    def __init__(self, file: str, holder: str, item: str) -> None:
        super().__init__(file, {holder: identifier, item: identifier})

    def read(self, folder: Path, **stricter: Parser) -> dict[str, tuple[str, ...]]:
        """By holder: its items. A repeated row counts once."""
        return ids_by_holder(self.read_rows(folder, **stricter))

    def write(self, folder: Path, lists: Mapping[str, Iterable[str]]) -> None:
        """Write a row for each item of each holder."""
        rows = ((holder, item) for holder, items in lists.items() for item in items)
        self.write_rows(folder, rows)
