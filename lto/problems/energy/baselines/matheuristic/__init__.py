"""``method=matheuristic``: the paper's local search matheuristic (section 5)."""
