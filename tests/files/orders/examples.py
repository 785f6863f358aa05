"""A small export, and the orders that it holds."""

TWO_ORDERS = {"1": {"a": 2, "b": 1}, "2": {"a": 3}}
LINES = [["1", "a", "2"], ["1", "b", "1"], ["2", "a", "3"]]
