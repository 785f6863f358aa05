"""The keys of ``lto import`` for this problem."""

from dataclasses import dataclass

from pydantic import with_config

from lto.files.documents import STRICT
from lto.files.orders.context import ImportContext
from lto.files.orders.export import ExportOptions
from lto.problems.pods import ImportKeys


@with_config(STRICT)
@dataclass(frozen=True)
class Options(ImportKeys, ExportOptions):
    """The problem's own keys, and those that say how to read an export."""


Context = ImportContext[Options]
