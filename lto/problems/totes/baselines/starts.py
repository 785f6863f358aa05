"""The first plans that a search can start from."""

from lto.problems.totes.annealer.drafts import MakeDraft
from lto.problems.totes.baselines.greedy import draft_greedily
from lto.problems.totes.baselines.rules import draft_by_rules

# By the value of ``start=``.
STARTS: dict[str, MakeDraft] = {"greedy": draft_greedily, "rules": draft_by_rules}
