"""The three assignments that make a plan (section 2.2), as parts that every method builds on.

Pieces go to orders, orders go to points, and pieces go to robots. Each has a module with its greedy
procedure. `models` states the first two for CP-SAT.
"""
