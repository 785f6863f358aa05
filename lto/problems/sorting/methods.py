"""What is done before and after every method."""

from lto.problems.sorting.planning import plan_with as run

__all__ = ["run"]
