"""The public names for parts of your own.

For a feature or a selector of a problem that ships, start with `own_feature` or `own_selector`.
For a whole problem, start with `Problem`.
"""

from lto.files.settings import read_settings, write_settings
from lto.files.tables.ids import identifier
from lto.files.tables.numbers import count, number
from lto.files.tables.table import read_table, write_table
from lto.lsns.filling import fill_at_random, fill_by_score
from lto.lsns.own_features import View, own_feature
from lto.lsns.own_selectors import own_selector
from lto.lsns.space import Anchors, Menu, Neighbourhood, Repair, Size, feature
from lto.lsns.turns import Turn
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
    "Neighbourhood",
    "Problem",
    "Repair",
    "Size",
    "Turn",
    "View",
    "count",
    "feature",
    "fill_at_random",
    "fill_by_score",
    "identifier",
    "number",
    "own_feature",
    "own_selector",
    "read_settings",
    "read_table",
    "run_cp_sat",
    "write_settings",
    "write_table",
]
