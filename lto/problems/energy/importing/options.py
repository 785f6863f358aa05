"""The keys of ``lto import`` for this problem."""

from dataclasses import dataclass
from typing import ClassVar

from pydantic import with_config

from lto.files.documents import STRICT
from lto.files.orders.context import ImportContext
from lto.files.orders.export import TERM_AND_LOCATION_ROLES, ExportOptions
from lto.problems.energy import ImportKeys


@with_config(STRICT)
@dataclass(frozen=True)
class Options(ImportKeys, ExportOptions):
    """The problem's own keys, and those that say how to read an export."""

    unused_roles: ClassVar[tuple[str, ...]] = TERM_AND_LOCATION_ROLES


Context = ImportContext[Options]
