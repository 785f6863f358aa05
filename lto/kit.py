"""The public names for writing a problem in a package of your own."""

from lto.files.settings import read_settings, write_settings
from lto.files.tables.ids import identifier
from lto.files.tables.numbers import count, number
from lto.files.tables.table import read_table, write_table
from lto.lsns.space import Anchors, Menu, Repair, feature
from lto.problems.base import Problem
from lto.runtime.cp_sat import solve as run_cp_sat

__all__ = [
    "Anchors",
    "Menu",
    "Problem",
    "Repair",
    "count",
    "feature",
    "identifier",
    "number",
    "read_settings",
    "read_table",
    "run_cp_sat",
    "write_settings",
    "write_table",
]
