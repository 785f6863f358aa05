"""The public names for writing a problem in a package of your own."""

from lto.files.ids import identifier
from lto.files.numbers import count, number
from lto.files.settings import read_settings, write_settings
from lto.files.tables import read_table, write_table
from lto.problems.base import Problem
from lto.search.solver import solve as run_cp_sat
from lto.search.space import Anchors, Menu, Repair, feature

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
