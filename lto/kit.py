"""The public names for writing a problem in a package of your own. Start with `Problem`."""

from lto.files.settings import read_settings, write_settings
from lto.files.tables.ids import identifier
from lto.files.tables.numbers import count, number
from lto.files.tables.table import read_table, write_table
from lto.lsns.space import Anchors, Menu, Repair, Size, feature
from lto.problems.base import Problem
from lto.runtime.cp_sat import solve as run_cp_sat
from lto.runtime.effort import Effort
from lto.runtime.job import Job
from lto.runtime.monitor import Monitor

__all__ = [
    "Anchors",
    "Effort",
    "Job",
    "Menu",
    "Monitor",
    "Problem",
    "Repair",
    "Size",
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
